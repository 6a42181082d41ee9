//! What is drawn around and over the text: line numbers and errors.

use std::ops::Range;

use egui::text::CCursor;
use egui::{Align2, Color32, Galley, Pos2, Rect, Stroke, TextStyle, Ui, pos2, vec2};

use super::buffer::byte_of;
use crate::app::ui::theme;
use crate::files::{Diagnostic, FilePath, Span};

pub(super) const GUTTER_WIDTH: f32 = 40.0;
const LEAST_SQUIGGLE_WIDTH: f32 = 8.0;
/// The width and the height of one stroke of a squiggle.
const SQUIGGLE_STEP: f32 = 2.0;

/// Laid-out text and where it is. Lines never wrap, so each row is a line.
pub(super) struct Page<'a> {
    pub galley: &'a Galley,
    pub origin: Pos2,
    pub text: &'a str,
}

impl Page<'_> {
    fn text_before(&self, byte: usize) -> &str {
        &self.text[..self.text.floor_char_boundary(byte)]
    }

    fn caret(&self, byte: usize) -> Rect {
        let cursor = CCursor::new(self.text_before(byte).chars().count());
        let in_galley = self.galley.pos_from_cursor(cursor);
        in_galley.translate(self.origin.to_vec2())
    }

    /// Around some bytes of one line.
    pub fn rect(&self, bytes: Range<usize>) -> Rect {
        self.caret(bytes.start).union(self.caret(bytes.end))
    }

    pub fn byte_at(&self, position: Pos2) -> usize {
        let cursor = self.galley.cursor_from_pos(position - self.origin);
        byte_of(self.text, cursor.index.0)
    }

    /// They stay at the left edge while the text scrolls sideways under them.
    pub fn number_lines(&self, ui: &Ui, cursor: usize) {
        let view = ui.clip_rect();
        let gutter = Rect::from_min_size(view.min, vec2(GUTTER_WIDTH, view.height()));
        let painter = ui.painter();
        painter.rect_filled(gutter, 4, theme::WELL);

        let font = TextStyle::Monospace.resolve(ui.style());
        let cursor_row = self.text_before(cursor).matches('\n').count();
        for (index, row) in self.galley.rows.iter().enumerate() {
            let corner = pos2(gutter.right() - 4.0, self.origin.y + row.pos.y);
            if !view.y_range().expand(20.0).contains(corner.y) {
                continue;
            }
            let color = if index == cursor_row {
                theme::TEXT
            } else {
                theme::FAINT.gamma_multiply(0.6)
            };
            painter.text(corner, Align2::RIGHT_TOP, index + 1, font.clone(), color);
        }
    }

    pub fn mark_faults(&self, ui: &Ui, path: &FilePath, diagnostics: &[Diagnostic]) {
        for diagnostic in diagnostics {
            if let Some(span) = &diagnostic.span
                && span.file.path == *path
            {
                self.mark_fault(ui, diagnostic, span);
            }
        }
    }

    /// Tints the line, underlines the span, and writes the message after the line's end.
    fn mark_fault(&self, ui: &Ui, diagnostic: &Diagnostic, span: &Span) {
        let Some(row) = self.galley.rows.get(span.line() - 1) else {
            return;
        };
        let row_rect = row.rect().translate(self.origin.to_vec2());
        let color = theme::severity_color(diagnostic);
        let painter = ui.painter();

        let whole_line = Rect::from_x_y_ranges(ui.clip_rect().x_range(), row_rect.y_range());
        painter.rect_filled(whole_line, 0, color.gamma_multiply(0.1));

        let x_of = |character: usize| match row.glyphs.get(character) {
            Some(glyph) => row_rect.left() + glyph.pos.x,
            None => row_rect.right(),
        };
        let first = span.column() - 1;
        let width = x_of(first + span.text().chars().count()) - x_of(first);
        let start = pos2(x_of(first), row_rect.bottom() - 1.0);
        squiggle(ui, start, width.max(LEAST_SQUIGGLE_WIDTH), color);

        let after_line = row_rect.right_center() + vec2(20.0, 0.0);
        let font = TextStyle::Small.resolve(ui.style());
        painter.text(
            after_line,
            Align2::LEFT_CENTER,
            diagnostic.to_sentence(),
            font,
            color,
        );
    }
}

fn squiggle(ui: &Ui, start: Pos2, width: f32, color: Color32) {
    let steps = (width / SQUIGGLE_STEP) as u32;
    let mut points = Vec::new();
    for step in 0..=steps {
        let up = (step % 2) as f32;
        points.push(start + SQUIGGLE_STEP * vec2(step as f32, -up));
    }
    ui.painter().line(points, Stroke::new(1.0, color));
}
