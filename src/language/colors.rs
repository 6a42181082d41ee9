//! Colours that are written out: `#427b8a`, `vec3f(0.2, 0.5, 1.0)`, and a colour parameter's numbers.

use std::ops::Range;

use super::code::{Code, annotations_in};
use super::pipeline::{Document, Pipeline};
use super::program::Program;
use crate::preset::parse_hex_color;
use crate::shader::lexer::TokenKind;

const CONSTRUCTORS: [&str; 6] = ["vec3", "vec3f", "vec3h", "vec4", "vec4f", "vec4h"];

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Swatch {
    /// The `#` and its digits, or the numbers between the brackets.
    pub range: Range<usize>,
    /// Red, green, blue and alpha, from 0 to 1, with no sRGB decoding.
    pub color: [f64; 4],
    /// Without it, [`Swatch::written`] leaves alpha out.
    pub has_alpha: bool,
    is_hexadecimal: bool,
}

impl Swatch {
    /// Another colour in the same form, to put in the place of `range`.
    pub fn written(&self, color: [f64; 4]) -> String {
        let count = if self.has_alpha { 4 } else { 3 };
        let channels = color[..count].iter().map(|value| value.clamp(0.0, 1.0));
        if self.is_hexadecimal {
            let bytes = channels.map(|value| format!("{:02x}", (value * 255.0).round() as u8));
            return format!("#{}", bytes.collect::<String>());
        }
        // `{:?}` keeps the point in `1.0`, so the vector stays one of floats.
        let numbers = channels.map(|value| format!("{:?}", (value * 1000.0).round() / 1000.0));
        numbers.collect::<Vec<_>>().join(", ")
    }

    fn of_hexadecimal(text: &str, range: Range<usize>) -> Option<Swatch> {
        Some(Swatch {
            color: parse_hex_color(&text[range.clone()])?,
            has_alpha: matches!(range.len() - "#".len(), 4 | 8),
            range,
            is_hexadecimal: true,
        })
    }

    /// Of three or four numbers from 0 to 1.
    fn of_numbers(text: &str, range: Range<usize>) -> Option<Swatch> {
        let written = text[range.clone()].trim_end().trim_end_matches(',');
        let mut numbers = Vec::new();
        for part in written.split(',') {
            let number: f64 = part.trim().trim_end_matches(['f', 'h']).parse().ok()?;
            numbers.push(Some(number).filter(|number| (0.0..=1.0).contains(number))?);
        }
        let color = match numbers[..] {
            [red, green, blue] => [red, green, blue, 1.0],
            [red, green, blue, alpha] => [red, green, blue, alpha],
            _ => return None,
        };
        let end = range.start + written.len();
        Some(Swatch {
            range: end - written.trim_start().len()..end,
            color,
            has_alpha: numbers.len() == 4,
            is_hexadecimal: false,
        })
    }
}

pub(super) fn in_code(code: &Code) -> Vec<Swatch> {
    let mut swatches = in_annotations(code);
    for token in 0..code.tokens.len() {
        swatches.extend(of_constructor(code, token));
    }
    swatches.sort_by_key(|swatch| swatch.range.start);
    swatches
}

fn of_constructor(code: &Code, token: usize) -> Option<Swatch> {
    if !CONSTRUCTORS.contains(&code.text(token)) {
        return None;
    }
    let is_of_floats = code.text(token + 1) == "<" && code.text(token + 2).starts_with('f');
    let open = if is_of_floats { token + 4 } else { token + 1 };
    if code.text(open) != "(" || !code.is(open + 1, TokenKind::Number) {
        return None;
    }
    let inside = code.range(open).end..code.range(code.brackets.closer(open)?).start;

    // WGSL's `vec3(1, 0, 0)` may be a vector of integers.
    let may_be_whole = !code.is_glsl() && !is_of_floats && code.text(token).len() == "vec3".len();
    if may_be_whole && !code.file.text[inside.clone()].contains('.') {
        return None;
    }
    Swatch::of_numbers(&code.file.text, inside)
}

fn in_annotations(code: &Code) -> Vec<Swatch> {
    let text = &code.file.text;
    let mut swatches = Vec::new();
    for declared in code.declared() {
        let annotations = annotations_in(code, &declared.comments());
        let is_color = annotations.iter().any(|one| one.name == "color");
        for default in annotations.iter().filter(|one| one.name == "default") {
            if let [only] = &default.arguments[..] {
                swatches.extend(Swatch::of_hexadecimal(text, only.clone()));
            } else if is_color && let [first, .., last] = &default.arguments[..] {
                swatches.extend(Swatch::of_numbers(text, first.start..last.end));
            }
        }
    }
    swatches.dedup();
    swatches
}

pub(super) fn in_ron(program: &Program, pipeline: &Pipeline, document: &Document) -> Vec<Swatch> {
    let text = &document.file.text;
    let mut swatches = Vec::new();
    for value in &document.values {
        if !value.is_tuple {
            swatches.extend(Swatch::of_hexadecimal(text, value.range.clone()));
            continue;
        }
        let parameters = pipeline.parameters_set_at(program, &value.context);
        if value.is_clear_color || parameters.iter().any(|parameter| parameter.is_color()) {
            swatches.extend(Swatch::of_numbers(text, value.range.clone()));
        }
    }
    swatches
}
