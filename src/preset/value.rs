//! A parameter's value as it is written, before a shader gives it a type.

use std::fmt;

use super::quote;
use super::syntax::{Kind, Node};
use crate::files::Diagnostic;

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
        let number = |node: &Node| {
            match node.kind {
            Kind::Number(number) => Ok(number),
            _ => Err(Diagnostic::at(&node.span, format!("expected a parameter's value, found {}", node.describe()))
                .help(r##"write a number, a vector such as (1, 0.5), true or false, a colour such as "#427b8a", or a choice's name"##)),
        }
        };
        match (&node.kind, node.items()) {
            (Kind::Bool(on), _) => Ok(Value::Switch(*on)),
            (Kind::Text(text) | Kind::Word(text), _) => Ok(Value::Text(text.clone())),
            (_, Some(items)) => items
                .iter()
                .map(number)
                .collect::<Result<_, _>>()
                .map(Value::Numbers),
            _ => Ok(Value::Numbers(vec![number(node)?])),
        }
    }

    /// Reads the looser form of `--set` and `@default`, where quotes and brackets are optional.
    pub fn from_loose_text(text: &str) -> Value {
        let text = text.trim();
        let inner = text
            .trim_start_matches(['(', '['])
            .trim_end_matches([')', ']']);
        let numbers: Result<Vec<f64>, _> =
            inner.split(',').map(|part| part.trim().parse()).collect();
        match (text.parse(), numbers) {
            (Ok(on), _) => Value::Switch(on),
            (_, Ok(numbers)) => Value::Numbers(numbers),
            _ => Value::Text(text.trim_matches('"').to_owned()),
        }
    }
}

/// As RON.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Value::Switch(on) => write!(f, "{on}"),
            Value::Text(text) => f.write_str(&quote(text)),
            Value::Numbers(numbers) => {
                // Written in full, a huge number would be read back as an integer that overflows.
                let write = |n: &f64| {
                    if n.abs() < 1e15 {
                        n.to_string()
                    } else {
                        format!("{n:e}")
                    }
                };
                match numbers.iter().map(write).collect::<Vec<_>>().as_slice() {
                    [single] => f.write_str(single),
                    several => write!(f, "({})", several.join(", ")),
                }
            }
        }
    }
}

/// `#rgb`, `#rgba`, `#rrggbb` or `#rrggbbaa`, from 0 to 1, with no sRGB decoding.
pub(crate) fn parse_hex_color(text: &str) -> Option<[f64; 4]> {
    let digits: Vec<u32> = text
        .strip_prefix('#')?
        .chars()
        .map(|c| c.to_digit(16))
        .collect::<Option<_>>()?;
    let bytes: Vec<u32> = match digits.len() {
        3 | 4 => digits.iter().map(|digit| digit * 17).collect(),
        6 | 8 => digits
            .chunks(2)
            .map(|pair| pair[0] * 16 + pair[1])
            .collect(),
        _ => return None,
    };
    Some(std::array::from_fn(|channel| {
        f64::from(*bytes.get(channel).unwrap_or(&255)) / 255.0
    }))
}
