//! Ctrl-dragging a number in the text changes it.

use std::ops::Range;

use egui::emath::round_to_decimals;
use egui::{CursorIcon, Id, Rect, Sense, Stroke, Ui};

use super::Turn;
use super::open_file::Change;
use super::view::{Page, Painting};
use crate::app::ui::theme;
use crate::editing::Document;
use crate::shader::lexer::{TokenKind, code_tokens};

/// How near the pointer must be to a number, in points.
const REACH: f32 = 2.0;
/// The share of a drag that counts while Shift is held.
const FINE_SPEED: f32 = 0.1;
/// An integer moves by at least this much for a point of dragging.
const LEAST_INTEGER_STEP: f64 = 0.125;
/// An f64 has no more.
const MAX_DECIMALS: usize = 15;

/// A decimal literal, with its minus sign if that is not a subtraction.
#[derive(Clone)]
struct Number {
    bytes: Range<usize>,
    value: f64,
    /// `None` for an integer, which must stay one.
    decimals: Option<usize>,
    suffix: String,
}

#[derive(Clone)]
struct Drag {
    line: usize,
    /// Of that line, as it was when the drag began.
    text: String,
    number: Number,
    points: f32,
}

#[derive(Default)]
pub(super) struct Scrubber {
    drag: Option<Drag>,
    /// Around the number that is dragged, or would be.
    rect: Option<Rect>,
}

impl Scrubber {
    pub fn follow(&mut self, ui: &Ui, page: &Page, turn: &mut Turn<'_>) {
        self.rect = None;
        let document = &turn.open.document;
        let is_under_way = self.drag.is_some();
        let drag = self
            .drag
            .take()
            .or_else(|| drag_under_pointer(ui, page, document));
        let can_change =
            |drag: &Drag| turn.open.can_edit && drag.line < document.text().line_count();
        let Some(mut drag) = drag.filter(can_change) else {
            return;
        };
        let rect = drag.rect(page, document);
        self.rect = Some(rect);

        // It lies over the text, and so gets the drag in its place.
        let response = ui
            .interact(
                rect.expand(REACH),
                Id::unique("scrub"),
                Sense::CLICK | Sense::DRAG,
            )
            .on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);
        if !response.dragged() {
            return;
        }
        if !is_under_way {
            turn.open.end_step();
        }

        let is_fine = ui.input(|input| input.modifiers.shift);
        let speed = if is_fine { FINE_SPEED } else { 1.0 };
        drag.points += speed * response.drag_delta().x;
        turn.change(Change::Adjusting, |document| {
            document.rewrite(document.text().line(drag.line), &drag.changed_text());
        });
        self.drag = Some(drag);
    }

    pub fn mark(&self, painting: &Painting<'_>) {
        if let Some(rect) = self.rect {
            let stroke = Stroke::new(1.0, theme::WARM);
            painting
                .body_painter()
                .hline(rect.x_range(), rect.bottom(), stroke);
        }
    }
}

/// Only while Ctrl is held.
fn drag_under_pointer(ui: &Ui, page: &Page, document: &Document) -> Option<Drag> {
    if !ui.input(|input| input.modifiers.command) {
        return None;
    }
    // A quick drag has left the number before the next frame, so the place of the press counts.
    let pointer = ui.input(|input| input.pointer.press_origin().or(input.pointer.hover_pos()))?;

    let text = document.text();
    let offset = page.offset_near(document, pointer);
    let line = text.line_of(offset);
    let drag = Drag {
        line,
        text: text.line_text(line).to_owned(),
        number: number_at(text.line_text(line), text.left_of(offset).len())?,
        points: 0.0,
    };
    let is_on_it = drag.rect(page, document).expand(REACH).contains(pointer);
    (is_on_it && page.body().contains(pointer)).then_some(drag)
}

fn number_at(text: &str, byte: usize) -> Option<Number> {
    let token = code_tokens(text)
        .take_while(|token| token.start <= byte)
        .filter(|token| token.kind == TokenKind::Number)
        .last()?;
    let digits = token.text.trim_end_matches(['f', 'i', 'u', 'h']);
    let has_exponent = digits.contains(['e', 'E']);
    if byte > token.range().end || has_exponent {
        return None;
    }

    let mut number = Number {
        bytes: token.range(),
        value: digits.parse().ok()?,
        decimals: digits.split_once('.').map(|(_, fraction)| fraction.len()),
        suffix: token.text[digits.len()..].to_owned(),
    };
    if ends_with_sign(&text[..token.start]) {
        number.bytes.start -= 1;
        number.value = -number.value;
    }
    Some(number)
}

/// Whether the text ends with a minus that is not a subtraction.
fn ends_with_sign(text: &str) -> bool {
    let Some(before) = text.strip_suffix('-') else {
        return false;
    };
    let before = before.trim_end();
    before.ends_with(|c: char| "(,=*/+-<>[:".contains(c)) || before.ends_with("return")
}

impl Number {
    /// A point of dragging is about a hundredth of the number, so that small and large ones feel alike.
    fn step(&self) -> f64 {
        let magnitude = if self.value == 0.0 {
            0.0
        } else {
            self.value.abs().log10().round()
        };
        let step = 10_f64.powf(magnitude - 2.0);
        match self.decimals {
            Some(_) => step,
            None => step.max(LEAST_INTEGER_STEP),
        }
    }

    fn literal_after_drag(&self, points: f32) -> String {
        let step = self.step();
        let decimals = match self.decimals {
            Some(written) => {
                let of_step = -step.log10().round() as usize;
                written.max(of_step).max(1)
            }
            None => 0,
        };

        let moved = self.value + step * f64::from(points);
        // Adding 0 turns -0 into 0.
        let mut value = round_to_decimals(moved, decimals.min(MAX_DECIMALS)) + 0.0;
        if self.suffix == "u" {
            value = value.max(0.0);
        }
        format!("{value:.decimals$}{}", self.suffix)
    }
}

impl Drag {
    fn rect(&self, page: &Page, document: &Document) -> Rect {
        let text = document.text();
        let edge =
            |in_line| page.caret_rect(document, text.snap(text.line(self.line).start + in_line));
        edge(self.number.bytes.start).union(edge(self.number.bytes.end))
    }

    fn changed_text(&self) -> String {
        let before = &self.text[..self.number.bytes.start];
        let after = &self.text[self.number.bytes.end..];
        let literal = self.number.literal_after_drag(self.points);

        // `a--1.0` would be a decrement.
        let needs_space = before.ends_with('-') && literal.starts_with('-');
        let space = if needs_space { " " } else { "" };
        format!("{before}{space}{literal}{after}")
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Drags the number at the end of a statement.
    fn dragged(text: &str, points: f32) -> String {
        let drag = Drag {
            line: 0,
            text: text.into(),
            number: number_at(text, text.len() - 1).unwrap(),
            points,
        };
        drag.changed_text()
    }

    #[test]
    fn a_dragged_number_stays_a_literal_of_its_type() {
        assert_eq!(dragged("x = 1.0;", 25.0), "x = 1.25;");
        assert_eq!(dragged("x = -1.0f;", 150.0), "x = 0.50f;");
        assert_eq!(dragged("x = a-1.0;", -150.0), "x = a- -0.50;");
        assert_eq!(dragged("x = 0.001;", 10.0), "x = 0.00110;");
        assert_eq!(dragged("x = 100.0;", 7.0), "x = 107.0;");
        assert_eq!(dragged("x = 3;", 17.0), "x = 5;");
        assert_eq!(dragged("x = 1u;", -90.0), "x = 0u;");

        for text in ["vec3f", "// 12", "0x1f", "1e-4"] {
            assert!(number_at(text, 3).is_none(), "{text}");
        }
    }
}
