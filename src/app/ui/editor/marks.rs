//! What is drawn around and over the text: line numbers and errors.

use std::ops::Range;

use egui::text::CCursor;
use egui::{Align2, Galley, Pos2, Rect, Stroke, TextStyle, Ui, pos2, vec2};

use crate::app::ui::theme;
use crate::files::{Diagnostic, FilePath};

/// Laid-out text and where it is. Lines never wrap, so each row is a line.
pub(super) struct Page<'a> {
    pub galley: &'a Galley,
    pub origin: Pos2,
    pub text: &'a str,
}

impl Page<'_> {
    /// Around some bytes of one line.
    pub fn rect(&self, bytes: Range<usize>) -> Rect {
        let caret = |byte: usize| {
            self.galley.pos_from_cursor(CCursor::new(
                self.text[..self.text.floor_char_boundary(byte)]
                    .chars()
                    .count(),
            ))
        };
        caret(bytes.start)
            .union(caret(bytes.end))
            .translate(self.origin.to_vec2())
    }

    pub fn byte_at(&self, position: Pos2) -> usize {
        super::buffer::byte_of(
            self.text,
            self.galley.cursor_from_pos(position - self.origin).index.0,
        )
    }

    /// They stay at the left edge while the text scrolls sideways under them.
    pub fn number_lines(&self, ui: &Ui, width: f32, cursor: usize) {
        let view = ui.clip_rect();
        let gutter = Rect::from_min_size(view.min, vec2(width, view.height()));
        ui.painter().rect_filled(gutter, 4, theme::WELL);
        let current = self.text[..self.text.floor_char_boundary(cursor)]
            .matches('\n')
            .count();
        for (index, row) in self.galley.rows.iter().enumerate() {
            let at = pos2(gutter.right() - 4.0, self.origin.y + row.pos.y);
            if view.y_range().expand(20.0).contains(at.y) {
                let color = if index == current {
                    theme::TEXT
                } else {
                    theme::FAINT.gamma_multiply(0.6)
                };
                ui.painter().text(
                    at,
                    Align2::RIGHT_TOP,
                    index + 1,
                    TextStyle::Monospace.resolve(ui.style()),
                    color,
                );
            }
        }
    }

    pub fn mark_faults(&self, ui: &Ui, path: &FilePath, diagnostics: &[Diagnostic]) {
        for (diagnostic, span) in diagnostics.iter().filter_map(|fault| {
            Some((
                fault,
                fault.span.as_ref().filter(|span| span.file.path == *path)?,
            ))
        }) {
            let Some(row) = self.galley.rows.get(span.line() - 1) else {
                continue;
            };
            let (row_rect, color) = (
                row.rect().translate(self.origin.to_vec2()),
                if diagnostic.is_error() {
                    theme::ERROR
                } else {
                    theme::WARM
                },
            );
            let x_of = |column: usize| {
                row_rect.left()
                    + row
                        .glyphs
                        .get(column)
                        .map_or(row_rect.width(), |glyph| glyph.pos.x)
            };
            let start = x_of(span.column() - 1);
            let end = x_of(span.column() - 1 + span.text().chars().count()).max(start + 8.0);
            let line = Rect::from_x_y_ranges(ui.clip_rect().x_range(), row_rect.y_range());
            ui.painter().rect_filled(line, 0, color.gamma_multiply(0.1));
            let wave = (0..=((end - start) / 2.0) as u32).map(|step| {
                pos2(
                    start + 2.0 * step as f32,
                    row_rect.bottom() - 1.0 - 2.0 * (step % 2) as f32,
                )
            });
            ui.painter().line(wave.collect(), Stroke::new(1.0, color));
            ui.painter().text(
                row_rect.right_center() + vec2(20.0, 0.0),
                Align2::LEFT_CENTER,
                diagnostic.to_sentence(),
                TextStyle::Small.resolve(ui.style()),
                color,
            );
        }
    }
}
