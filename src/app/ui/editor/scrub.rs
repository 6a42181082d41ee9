//! Ctrl-dragging a number in the text changes it.

use std::ops::Range;

use egui::{Sense, Stroke, Ui};

use super::marks::Page;
use crate::app::ui::theme;
use crate::shader::lexer::{TokenKind, code_tokens};

/// A decimal literal, with its minus sign if that is not a subtraction.
#[derive(Clone)]
struct Number {
    bytes: Range<usize>,
    value: f64,
    /// `None` for an integer, which must stay one.
    decimals: Option<usize>,
    suffix: String,
}

pub(super) struct Scrub {
    /// As it was when the drag began.
    text: String,
    number: Number,
    dragged: f32,
}

fn number_at(text: &str, byte: usize) -> Option<Number> {
    let token = code_tokens(text)
        .take_while(|token| token.start <= byte)
        .filter(|token| token.kind == TokenKind::Number)
        .last()?;
    let digits = token.text.trim_end_matches(['f', 'i', 'u', 'h']);
    let magnitude: f64 = digits
        .parse()
        .ok()
        .filter(|_| byte <= token.range().end && !digits.contains(['e', 'E']))?;
    let is_sign = |before: &str| {
        before
            .trim_end()
            .ends_with(|c: char| "(,=*/+-<>[:".contains(c))
            || before.trim_end().ends_with("return")
    };
    let is_negative = text[..token.start].strip_suffix('-').is_some_and(is_sign);
    Some(Number {
        bytes: token.start - usize::from(is_negative)..token.range().end,
        value: if is_negative { -magnitude } else { magnitude },
        decimals: digits.split_once('.').map(|(_, fraction)| fraction.len()),
        suffix: token.text[digits.len()..].to_owned(),
    })
}

impl Scrub {
    fn text_now(&self) -> String {
        let Number {
            bytes,
            value,
            decimals,
            suffix,
        } = &self.number;
        // A point of dragging is about a hundredth of the number, so that small and large ones feel alike.
        let step = if *value == 0.0 {
            0.01
        } else {
            10_f64.powf(value.abs().log10().round() - 2.0)
        };
        let (places, moved) = match decimals {
            Some(written) => (
                (*written).max(1).max(-step.log10().round() as usize),
                step * f64::from(self.dragged),
            ),
            None => (0, step.max(0.125) * f64::from(self.dragged)),
        };
        let now = egui::emath::round_to_decimals(value + moved, places.min(15)) + 0.0;
        let literal = format!(
            "{:.places$}{suffix}",
            if suffix == "u" { now.max(0.0) } else { now }
        );
        // `a--1.0` would be a decrement.
        let space = if literal.starts_with('-') && self.text[..bytes.start].ends_with('-') {
            " "
        } else {
            ""
        };
        format!(
            "{}{space}{literal}{}",
            &self.text[..bytes.start],
            &self.text[bytes.end..]
        )
    }
}

/// The whole text with the dragged number changed, while a drag goes on.
pub(super) fn follow(scrub: &mut Option<Scrub>, ui: &Ui, page: &Page<'_>) -> Option<String> {
    let id = ui.scope_id().with("scrub");
    // A quick drag has left the number before the next frame, so the place of the press counts.
    let pointer = ui.input(|input| {
        input
            .pointer
            .press_origin()
            .or(input.pointer.hover_pos())
            .filter(|_| input.modifiers.command)
    });
    let hovered = pointer.and_then(|pointer| {
        number_at(page.text, page.byte_at(pointer)).filter(|number| {
            page.rect(number.bytes.clone())
                .expand(2.0)
                .contains(pointer)
        })
    });
    let number = scrub
        .as_ref()
        .map(|scrub| scrub.number.clone())
        .or(hovered)?;
    let rect = page.rect(number.bytes.clone());
    // It lies over the text field, and so gets the drag in its place.
    let response = ui
        .interact(rect.expand(2.0), id, Sense::CLICK | Sense::DRAG)
        .on_hover_and_drag_cursor(egui::CursorIcon::ResizeHorizontal);
    ui.painter()
        .hline(rect.x_range(), rect.bottom(), Stroke::new(1.0, theme::WARM));
    if !response.dragged() {
        *scrub = None;
        return None;
    }
    let scrub = scrub.get_or_insert_with(|| Scrub {
        text: page.text.to_owned(),
        number,
        dragged: 0.0,
    });
    scrub.dragged += response.drag_delta().x
        * if ui.input(|input| input.modifiers.shift) {
            0.1
        } else {
            1.0
        };
    Some(scrub.text_now())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_dragged_number_stays_a_literal_of_its_type() {
        for (text, dragged, expected) in [
            ("x = 1.0;", 25.0, "x = 1.25;"),
            ("x = -1.0f;", 150.0, "x = 0.50f;"),
            ("x = a-1.0;", -150.0, "x = a- -0.50;"),
            ("x = 0.001;", 10.0, "x = 0.00110;"),
            ("x = 100.0;", 7.0, "x = 107.0;"),
            ("x = 3;", 17.0, "x = 5;"),
            ("x = 1u;", -90.0, "x = 0u;"),
        ] {
            let number = number_at(text, text.len() - 1).unwrap();
            assert_eq!(
                Scrub {
                    text: text.into(),
                    number,
                    dragged
                }
                .text_now(),
                expected
            );
        }
        assert!(
            ["vec3f", "// 12", "0x1f", "1e-4"]
                .iter()
                .all(|text| number_at(text, 3).is_none())
        );
    }
}
