//! Draws the rows in view, with their selections, carets and numbers.

use std::ops::Range;

use egui::text::LayoutJob;
use egui::{Align2, Color32, Painter, Rect, Stroke, StrokeKind, TextFormat, pos2, vec2};

use super::{Page, highlight};
use crate::app::ui::theme;
use crate::editing::{Document, Row};
use crate::shader::lexer::Token;

/// Behind each row over the picture. The dimmest colour of the code still reads on it, over pure white.
const BACKING: Color32 = Color32::from_black_alpha(222);
const CARET_ROW: Color32 = Color32::from_rgb(27, 30, 35);
const GUIDE: Color32 = Color32::from_rgb(40, 44, 50);
/// How many lines away a bracket's partner is sought in each frame.
const BRACKET_REACH: usize = 150;

pub(in crate::app::ui::editor) struct Painting<'a> {
    pub painter: Painter,
    pub page: &'a Page,
    pub document: &'a Document,
    pub has_focus: bool,
}

impl Painting<'_> {
    /// It leaves the gutter alone, which the text scrolls under.
    pub fn body_painter(&self) -> Painter {
        self.painter.with_clip_rect(self.page.body())
    }

    pub fn text(&self, matches: &[Range<usize>]) {
        let indices = self.page.rows_in_view(self.document);
        let rows: Vec<(usize, Row)> = indices
            .map(|index| (index, self.document.row(index)))
            .collect();
        if self.page.is_over_picture {
            self.backings(&rows);
        } else {
            self.painter.rect_filled(self.page.view, 4, theme::WELL);
            self.caret_row();
            self.indent_guides(&rows);
        }
        self.selections();
        self.matches(matches);
        self.bracket_pair();

        let painter = self.body_painter();
        let mut tokens = (usize::MAX, Vec::new());
        for (index, row) in &rows {
            if tokens.0 != row.line {
                tokens = (row.line, self.document.text().tokens(row.line));
            }
            self.row(&painter, *index, row, &tokens.1);
        }
    }

    fn backings(&self, rows: &[(usize, Row)]) {
        for (index, row) in rows {
            let ink = self
                .page
                .rect_in_row(self.document, *index, row, &row.bytes);
            let right = (ink.right() + self.page.cell.x).max(self.page.gutter().right());
            let rect = Rect::from_x_y_ranges(self.page.view.left()..=right.round(), ink.y_range());
            self.painter.rect_filled(rect, 0, BACKING);
        }
    }

    fn caret_row(&self) {
        if self.has_focus && self.document.selection().is_empty() {
            let caret = self.page.caret_rect(self.document, self.document.caret());
            let row = Rect::from_x_y_ranges(self.page.view.x_range(), caret.y_range());
            self.painter.rect_filled(row, 0, CARET_ROW);
        }
    }

    fn indent_guides(&self, rows: &[(usize, Row)]) {
        let painter = self.body_painter();
        let text = self.document.text();
        let in_view = self.page.columns_in_view();
        for (index, row) in rows.iter().filter(|(_, row)| row.starts_line) {
            let depth = row.column_of(text, row.bytes.start + text.indentation(row.line).len());
            let top = self.page.y(*index);
            for column in (0..depth.min(in_view.end)).step_by(self.document.indent_width()) {
                let x = self.page.x(column).round() + 0.5;
                painter.vline(x, top..=top + self.page.cell.y, Stroke::new(1.0, GUIDE));
            }
        }
    }

    fn selections(&self) {
        let painter = self.body_painter();
        let color = theme::SELECTED.gamma_multiply(if self.has_focus { 1.0 } else { 0.6 });
        for selection in self.document.selections() {
            if !selection.is_empty() {
                for rect in self.page.rects(self.document, &selection.range()) {
                    painter.rect_filled(rect, 0, color);
                }
            }
        }
    }

    fn matches(&self, matches: &[Range<usize>]) {
        let painter = self.body_painter();
        let in_view = self.page.bytes_in_view(self.document);
        let first = matches.partition_point(|found| found.end < in_view.start);
        for found in matches[first..]
            .iter()
            .take_while(|found| found.start <= in_view.end)
        {
            let is_current = *found == self.document.selection().range();
            let color = theme::WARM.gamma_multiply(if is_current { 0.35 } else { 0.16 });
            for rect in self.page.rects(self.document, found) {
                painter.rect_filled(rect, 2, color);
            }
        }
    }

    fn bracket_pair(&self) {
        if !self.has_focus {
            return;
        }
        let pair = self
            .document
            .text()
            .bracket_pair(self.document.caret(), BRACKET_REACH);
        for offset in pair.into_iter().flatten() {
            if let Some(&rect) = self
                .page
                .rects(self.document, &(offset..offset + 1))
                .first()
            {
                let stroke = Stroke::new(1.0, theme::FAINT);
                self.body_painter()
                    .rect(rect, 2, theme::RAISED, stroke, StrokeKind::Inside);
            }
        }
    }

    fn row(&self, painter: &Painter, index: usize, row: &Row, tokens: &[Token<'_>]) {
        for piece in row.pieces(self.document.text(), self.page.columns_in_view()) {
            if piece.bytes.is_empty() {
                continue;
            }
            let galley = painter.layout_job(self.coloured(piece.bytes, tokens));
            let top = self.page.y(index) + 0.5 * (self.page.cell.y - galley.size().y);
            painter.galley(pos2(self.page.x(piece.column), top), galley, theme::TEXT);
        }
    }

    /// Each token takes the space before it along.
    fn coloured(&self, bytes: Range<usize>, tokens: &[Token<'_>]) -> LayoutJob {
        let text = self.document.text();
        let mut job = LayoutJob::default();
        let mut append = |part: Range<usize>, color| {
            let format = TextFormat::simple(self.page.font.clone(), color);
            job.append(&text[part].replace(char::is_control, "?"), 0.0, format);
        };

        let mut done = bytes.start;
        for token in tokens.iter().take_while(|token| token.start < bytes.end) {
            let end = token.range().end.min(bytes.end);
            if end > done {
                append(done..end, highlight::color(text.as_str(), token));
                done = end;
            }
        }
        if done < bytes.end {
            append(done..bytes.end, theme::TEXT);
        }
        job
    }

    /// What an input method is composing lies over the text, until it is done.
    pub fn carets(&self, composition: &str) {
        if !self.has_focus {
            return;
        }
        let painter = self.body_painter();
        let stroke = Stroke::new(2.0, theme::ACCENT);
        for selection in self.document.selections() {
            let mut caret = self.page.caret_rect(self.document, selection.caret);
            if !composition.is_empty() {
                let font = self.page.font.clone();
                let galley = painter.layout_no_wrap(composition.to_owned(), font, Color32::WHITE);
                caret.max.x += galley.size().x;
                painter.rect_filled(caret, 0, theme::RAISED);
                painter.hline(caret.x_range(), caret.bottom(), stroke);
                painter.galley(
                    caret.left_center() - vec2(0.0, 0.5 * galley.size().y),
                    galley,
                    Color32::WHITE,
                );
            }
            painter.vline(caret.right().round(), caret.y_range(), stroke);
        }
    }

    pub fn gutter(&self) {
        let caret_line = self.document.text().line_of(self.document.caret());
        let right = self.page.margin().left();
        for index in self.page.rows_in_view(self.document) {
            let row = self.document.row(index);
            if !row.starts_line {
                continue;
            }
            let color = if row.line == caret_line {
                theme::TEXT
            } else {
                theme::FAINT.gamma_multiply(0.7)
            };
            let position = pos2(right, self.page.y(index) + 0.5 * self.page.cell.y);
            let font = self.page.font.clone();
            self.painter
                .text(position, Align2::RIGHT_CENTER, row.line + 1, font, color);
        }
    }
}
