//! Text into the preprocessor's lines and tokens.

use std::rc::Rc;

use crate::shader::glsl::lexer::comment_length;
use crate::shader::lexer::{operator_length, word_length};

const NUMBER_SUFFIXES: [&str; 8] = ["lf", "LF", "hf", "HF", "f", "F", "u", "U"];

#[derive(Clone, Debug)]
pub(super) struct Token {
    pub text: Rc<str>,
    /// Of the listing, from 1.
    pub line: usize,
    /// White space stood before it.
    pub is_spaced: bool,
    /// It named a macro inside that macro's own expansion, so it is never replaced.
    pub is_final: bool,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        &*self.text == text
    }

    pub fn is_name(&self) -> bool {
        matches!(self.text.as_bytes()[0], b'a'..=b'z' | b'A'..=b'Z' | b'_')
    }

    /// Another token in the same place.
    pub fn with_text(&self, text: &str) -> Token {
        Token {
            text: text.into(),
            line: self.line,
            is_spaced: self.is_spaced,
            is_final: false,
        }
    }
}

/// A line with all that backslashes join to it. It is never empty.
pub(super) type Line = Vec<Token>;

pub(super) fn lines(code: &str) -> Vec<Line> {
    // A backslash can part a line even in the middle of a token, so the lines are joined first.
    let mut joined = String::new();
    let mut line_starts = Vec::new();
    for line in code.split_inclusive('\n') {
        line_starts.push(joined.len());
        joined += line.strip_suffix("\\\n").unwrap_or(line);
    }

    let mut lines = vec![Line::new()];
    let mut position = 0;
    let mut end_of_last_token = 0;
    while let Some(first) = joined[position..].chars().next() {
        let rest = &joined[position..];
        if first == '\n' {
            lines.push(Line::new());
        }
        if first.is_whitespace() {
            position += first.len_utf8();
        } else if let Some(length) = comment_length(rest) {
            position += length;
        } else if let Some(line) = lines.last_mut() {
            let length = token_length(rest);
            line.push(Token {
                text: rest[..length].into(),
                line: line_starts.partition_point(|&start| start <= position),
                is_spaced: position > end_of_last_token,
                is_final: false,
            });
            position += length;
            end_of_last_token = position;
        }
    }
    lines.retain(|line| !line.is_empty());
    lines
}

pub(super) fn token_length(rest: &str) -> usize {
    let after_point = rest.strip_prefix('.').unwrap_or(rest);
    if after_point.starts_with(|first: char| first.is_ascii_digit()) {
        return rest.len() - after_number(rest).len();
    }
    if rest.starts_with("##") {
        return "##".len();
    }
    match word_length(rest) {
        0 => operator_length(rest),
        length => length,
    }
}

/// A number ends where GLSL's grammar says, so that `2.PI` is a number and a macro.
fn after_number(text: &str) -> &str {
    let rest = match text.strip_prefix("0x").or(text.strip_prefix("0X")) {
        Some(digits) => digits.trim_start_matches(|digit: char| digit.is_ascii_hexdigit()),
        None => after_decimal(text),
    };
    NUMBER_SUFFIXES
        .iter()
        .find_map(|suffix| rest.strip_prefix(suffix))
        .unwrap_or(rest)
}

fn after_decimal(text: &str) -> &str {
    let mut rest = after_digits(text);
    if let Some(fraction) = rest.strip_prefix('.') {
        rest = after_digits(fraction);
    }
    if let Some(exponent) = rest.strip_prefix(['e', 'E']) {
        let unsigned = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
        if unsigned.starts_with(|digit: char| digit.is_ascii_digit()) {
            rest = after_digits(unsigned);
        }
    }
    rest
}

fn after_digits(text: &str) -> &str {
    text.trim_start_matches(|digit: char| digit.is_ascii_digit())
}
