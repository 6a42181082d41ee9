//! Ctrl-dragging a number in the text changes it.

use std::ops::Range;

use egui::emath::round_to_decimals;
use egui::{CursorIcon, Sense, Stroke, Ui};

use super::marks::Page;
use crate::app::ui::theme;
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

struct Drag {
    /// As it was when the drag began.
    text: String,
    number: Number,
    points: f32,
}

#[derive(Default)]
pub(super) struct Scrubber {
    drag: Option<Drag>,
}

impl Scrubber {
    /// The whole text with the dragged number changed, while a drag goes on.
    pub fn follow(&mut self, ui: &Ui, page: &Page<'_>) -> Option<String> {
        let number = match &self.drag {
            Some(drag) => drag.number.clone(),
            None => number_under_pointer(ui, page)?,
        };
        let rect = page.rect(number.bytes.clone());
        ui.painter()
            .hline(rect.x_range(), rect.bottom(), Stroke::new(1.0, theme::WARM));

        // It lies over the text field, and so gets the drag in its place.
        let id = ui.scope_id().with("scrub");
        let response = ui
            .interact(rect.expand(REACH), id, Sense::CLICK | Sense::DRAG)
            .on_hover_and_drag_cursor(CursorIcon::ResizeHorizontal);
        if !response.dragged() {
            self.drag = None;
            return None;
        }

        let drag = self.drag.get_or_insert_with(|| Drag {
            text: page.text.to_owned(),
            number,
            points: 0.0,
        });
        let is_fine = ui.input(|input| input.modifiers.shift);
        let speed = if is_fine { FINE_SPEED } else { 1.0 };
        drag.points += speed * response.drag_delta().x;
        Some(drag.changed_text())
    }
}

/// Only while Ctrl is held.
fn number_under_pointer(ui: &Ui, page: &Page<'_>) -> Option<Number> {
    if !ui.input(|input| input.modifiers.command) {
        return None;
    }
    // A quick drag has left the number before the next frame, so the place of the press counts.
    let pointer = ui.input(|input| input.pointer.press_origin().or(input.pointer.hover_pos()))?;

    let number = number_at(page.text, page.byte_at(pointer))?;
    let rect = page.rect(number.bytes.clone()).expand(REACH);
    rect.contains(pointer).then_some(number)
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
