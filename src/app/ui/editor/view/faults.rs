//! Errors and warnings in the text.

use std::ops::Range;

use egui::{Color32, FontId, Rect, Stroke, vec2};

use super::Painting;
use crate::app::ui::theme;
use crate::editing::Difference;
use crate::files::{Diagnostic, TextFile};

const LEAST_SQUIGGLE_WIDTH: f32 = 8.0;
/// The width and the height of one stroke of a squiggle.
const SQUIGGLE_STEP: f32 = 2.0;
/// Between the end of a line and its message, which leaves room for a swatch.
const COLUMNS_BEFORE_MESSAGE: f32 = 3.5;

/// With their places in the file as it is now, which may be a few keys ahead of the last build.
pub(in crate::app::ui::editor) fn faults_in<'a>(
    file: &TextFile,
    diagnostics: &'a [Diagnostic],
) -> Vec<(&'a Diagnostic, Range<usize>)> {
    let mut faults = Vec::new();
    for diagnostic in diagnostics {
        if let Some(span) = &diagnostic.span
            && span.file.path == file.path
        {
            let since = Difference::between(&span.file.text, &file.text);
            let carry = |offset| file.text.floor_char_boundary(since.carry(offset));
            let touched = || carry(span.range.start)..carry(span.range.end);
            faults.push((
                diagnostic,
                since.carry_untouched(&span.range).unwrap_or_else(touched),
            ));
        }
    }
    faults
}

impl Painting<'_> {
    /// Tints the line, underlines the place, and writes a line's first message after its end.
    /// A line that is being typed is broken most of the time, and is left alone.
    pub fn faults(&self, file: &TextFile, diagnostics: &[Diagnostic], is_typing: bool) {
        let text = self.document.text();
        let mut marked_lines = Vec::new();
        for (fault, bytes) in faults_in(file, diagnostics) {
            let color = theme::severity_color(fault);
            let line = text.line_at(bytes.start);
            if is_typing && line == text.line_at(self.document.caret()) {
                continue;
            }
            let in_line = text.snap(bytes.start)..bytes.end.min(line.end);
            for rect in self.page.rects(self.document, &in_line) {
                self.squiggle(rect, color);
            }

            if !marked_lines.contains(&line) {
                self.mark_line(&line, fault, color);
                marked_lines.push(line);
            }
        }
    }

    fn mark_line(&self, line: &Range<usize>, fault: &Diagnostic, color: Color32) {
        let rects = self.page.rects(self.document, line);
        let Some(last) = rects.last() else {
            return;
        };
        for rect in &rects {
            let row = Rect::from_x_y_ranges(self.page.view.x_range(), rect.y_range());
            self.painter.rect_filled(row, 0, color.gamma_multiply(0.1));
        }

        let painter = self.body_painter();
        let font = FontId::proportional(0.9 * self.page.font.size);
        let message = fault.to_sentence().replace('\n', " ");
        let galley = painter.layout_no_wrap(message, font, color);
        let gap = COLUMNS_BEFORE_MESSAGE * self.page.cell.x;
        let corner = last.right_center() + vec2(gap, -0.5 * galley.size().y);
        if self.page.is_over_picture {
            let backing = Rect::from_min_size(corner, galley.size()).expand2(vec2(4.0, 1.0));
            painter.rect_filled(backing, 3, theme::WELL);
        }
        painter.galley(corner, galley, color);
    }

    fn squiggle(&self, under: Rect, color: Color32) {
        let under = under.with_max_x(under.right().max(under.left() + LEAST_SQUIGGLE_WIDTH));
        let under = under.intersect(self.page.view);
        let start = under.left_bottom() - vec2(0.0, 1.0);
        let mut points = Vec::new();
        for step in 0..=(under.width() / SQUIGGLE_STEP) as u32 {
            let up = (step % 2) as f32;
            points.push(start + SQUIGGLE_STEP * vec2(step as f32, -up));
        }
        self.body_painter().line(points, Stroke::new(1.0, color));
    }
}
