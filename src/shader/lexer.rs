//! Splits text into rough tokens: enough to find comments, includes and declarations, and to colour
//! text. It accepts anything; judging the text is the parsers' job.
//!
//! The usual rules fit WGSL and RON alike. A language that differs gives [`Tokens`] a rule of its own.

use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum TokenKind {
    Comment,
    /// A line that starts with `#`, up to any comment.
    Directive,
    Word,
    Number,
    Text,
    Symbol,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Token<'a> {
    pub kind: TokenKind,
    pub start: usize,
    pub text: &'a str,
}

impl Token<'_> {
    pub fn range(&self) -> Range<usize> {
        self.start..self.start + self.text.len()
    }

    /// Whether it starts with `#name` or `# name`.
    pub(super) fn is_directive(&self, name: &str) -> bool {
        self.text
            .strip_prefix('#')
            .is_some_and(|rest| rest.trim_start().starts_with(name))
    }
}

/// Gives the kind and the length of the token that a text starts with, unless the text is empty.
pub(super) type Rule = fn(&str) -> Option<(TokenKind, usize)>;

pub(super) struct Tokens<'a> {
    text: &'a str,
    position: usize,
    rule: Rule,
}

impl<'a> Tokens<'a> {
    pub fn new(text: &'a str, rule: Rule) -> Tokens<'a> {
        Tokens {
            text,
            position: 0,
            rule,
        }
    }
}

impl<'a> Iterator for Tokens<'a> {
    type Item = Token<'a>;

    fn next(&mut self) -> Option<Token<'a>> {
        let rest = self.text[self.position..].trim_start();
        let start = self.text.len() - rest.len();
        let (kind, length) = (self.rule)(rest)?;
        self.position = start + length;
        Some(Token {
            kind,
            start,
            text: &rest[..length],
        })
    }
}

pub(crate) fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    Tokens::new(text, usual_token)
}

/// All but the comments.
pub(crate) fn code_tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    tokens(text).filter(|token| token.kind != TokenKind::Comment)
}

/// The names and keywords outside comments.
pub(super) fn words(text: &str) -> impl Iterator<Item = &str> {
    tokens(text)
        .filter(|token| token.kind == TokenKind::Word)
        .map(|token| token.text)
}

pub(super) fn usual_token(rest: &str) -> Option<(TokenKind, usize)> {
    let first = rest.chars().next()?;
    let token = match first {
        '/' if rest.starts_with("//") => (TokenKind::Comment, first_line(rest).len()),
        '/' if rest.starts_with("/*") => (TokenKind::Comment, nested_comment_length(rest)),
        '#' => (TokenKind::Directive, directive_length(first_line(rest))),
        '"' => (TokenKind::Text, text_length(rest)),
        _ if starts_with_number(rest) => (TokenKind::Number, number_length(rest)),
        _ if is_word_character(first) => (TokenKind::Word, word_length(rest)),
        _ => (TokenKind::Symbol, first.len_utf8()),
    };
    Some(token)
}

fn first_line(text: &str) -> &str {
    text.lines().next().unwrap_or(text)
}

fn is_word_character(c: char) -> bool {
    let is_foreign = !c.is_ascii() && !c.is_whitespace();
    c.is_alphanumeric() || c == '_' || is_foreign
}

pub(super) fn word_length(rest: &str) -> usize {
    rest.find(|c| !is_word_character(c)).unwrap_or(rest.len())
}

/// Of the symbols that a text starts with, as many as make one operator: the rough tokens split `+=` in two.
pub(super) fn operator_length(rest: &str) -> usize {
    match rest.as_bytes() {
        [b'<', b'<', b'=', ..] | [b'>', b'>', b'=', ..] => 3,
        [first, b'=', ..] if b"+-*/%&|^<>=!".contains(first) => 2,
        [first, second, ..] if first == second && b"+-&|^<>".contains(first) => 2,
        _ => rest.ceil_char_boundary(1),
    }
}

fn nested_comment_length(rest: &str) -> usize {
    let mut depth = 0;
    let mut at = 0;
    while let Some(pair) = rest.as_bytes().get(at..at + 2) {
        match pair {
            b"/*" => {
                depth += 1;
                at += 2;
            }
            b"*/" => {
                depth -= 1;
                at += 2;
            }
            _ => at += 1,
        }
        if depth == 0 {
            return at;
        }
    }
    rest.len()
}

fn directive_length(line: &str) -> usize {
    let mut in_quotes = false;
    for (at, c) in line.char_indices() {
        if c == '"' {
            in_quotes = !in_quotes;
        }
        let starts_comment = line[at..].starts_with("//") || line[at..].starts_with("/*");
        if starts_comment && !in_quotes {
            return line[..at].trim_end().len();
        }
    }
    line.trim_end().len()
}

/// A string that is never closed ends with its line.
fn text_length(rest: &str) -> usize {
    let mut escaped = false;
    for (at, c) in rest.char_indices().skip(1) {
        match c {
            '"' if !escaped => return at + 1,
            '\r' | '\n' => return at,
            _ => escaped = c == '\\' && !escaped,
        }
    }
    rest.len()
}

fn starts_with_number(text: &str) -> bool {
    let after_point = text.strip_prefix('.').unwrap_or(text);
    after_point.starts_with(|c: char| c.is_ascii_digit())
}

fn number_length(rest: &str) -> usize {
    let is_hexadecimal = rest.starts_with("0x") || rest.starts_with("0X");
    let exponent_letter = if is_hexadecimal { b'p' } else { b'e' };

    let bytes = rest.as_bytes();
    for at in 1..bytes.len() {
        let continues = match bytes[at] {
            b'+' | b'-' => bytes[at - 1].to_ascii_lowercase() == exponent_letter,
            byte => byte.is_ascii_alphanumeric() || byte == b'.',
        };
        if !continues {
            return at;
        }
    }
    bytes.len()
}
