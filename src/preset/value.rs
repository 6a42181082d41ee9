//! A parameter's value as it is written, before a shader gives it a type.

use std::fmt;

use super::quote;
use super::syntax::{Kind, Node};
use crate::files::Diagnostic;

/// Written in full, a larger number could be read back as an integer that overflows.
const EXPONENT_FROM: f64 = 1e15;

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Value {
    Switch(bool),
    /// One number, or a vector's components.
    Numbers(Vec<f64>),
    /// A `#rrggbb` colour, or the name of a choice.
    Text(String),
}

impl Value {
    pub(super) fn read(node: &Node) -> Result<Value, Diagnostic> {
        match &node.kind {
            Kind::Bool(on) => Ok(Value::Switch(*on)),
            Kind::Text(text) | Kind::Word(text) => Ok(Value::Text(text.clone())),
            _ => {
                let numbers = node.items_or_itself().iter().map(read_component);
                Ok(Value::Numbers(numbers.collect::<Result<_, _>>()?))
            }
        }
    }

    /// Reads the looser form of `--set` and `@default`, where quotes and brackets are optional.
    pub fn from_loose_text(text: &str) -> Value {
        let text = text.trim();
        if let Ok(on) = text.parse::<bool>() {
            return Value::Switch(on);
        }

        let inside_brackets = text
            .trim_start_matches(['(', '['])
            .trim_end_matches([')', ']']);
        let parts = inside_brackets.split(',').map(str::trim);
        match parts.map(str::parse::<f64>).collect() {
            Ok(numbers) => Value::Numbers(numbers),
            Err(_) => Value::Text(text.trim_matches('"').to_owned()),
        }
    }
}

fn read_component(node: &Node) -> Result<f64, Diagnostic> {
    let help = r##"write a number, a vector such as (1, 0.5), true or false, a colour such as "#427b8a", or a choice's name"##;
    match node.kind {
        Kind::Number(number) => Ok(number),
        _ => Err(node.expected("a parameter's value", help)),
    }
}

/// As RON.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Switch(on) => write!(f, "{on}"),
            Value::Text(text) => f.write_str(&quote(text)),
            Value::Numbers(numbers) => {
                let written: Vec<String> = numbers.iter().copied().map(write_number).collect();
                match written.as_slice() {
                    [single] => f.write_str(single),
                    several => write!(f, "({})", several.join(", ")),
                }
            }
        }
    }
}

fn write_number(number: f64) -> String {
    if number.abs() < EXPONENT_FROM {
        number.to_string()
    } else {
        format!("{number:e}")
    }
}

/// `#rgb`, `#rgba`, `#rrggbb` or `#rrggbbaa`, from 0 to 1, with no sRGB decoding.
pub(crate) fn parse_hex_color(text: &str) -> Option<[f64; 4]> {
    let digits: Vec<u32> = text
        .strip_prefix('#')?
        .chars()
        .map(|c| c.to_digit(16))
        .collect::<Option<_>>()?;

    let byte = |high: u32, low: u32| high * 16 + low;
    let bytes: Vec<u32> = match digits.len() {
        3 | 4 => digits.iter().map(|&digit| byte(digit, digit)).collect(),
        6 | 8 => digits.chunks(2).map(|two| byte(two[0], two[1])).collect(),
        _ => return None,
    };

    // Without an alpha of its own it stays opaque.
    let mut color = [1.0; 4];
    for (channel, byte) in color.iter_mut().zip(bytes) {
        *channel = f64::from(byte) / 255.0;
    }
    Some(color)
}
