//! Splits WGSL, GLSL or RON into rough tokens: enough to find comments, includes and declarations,
//! and to colour text. It accepts anything; judging the text is the parsers' job.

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
}

pub(crate) fn tokens(source: &str) -> impl Iterator<Item = Token<'_>> {
    tokens_by(source, next_token)
}

/// GLSL's block comments do not nest, and a backslash carries a line comment on.
pub(crate) fn glsl_tokens(source: &str) -> impl Iterator<Item = Token<'_>> {
    tokens_by(source, |rest| match rest.get(..2) {
        Some("/*") => Some((
            TokenKind::Comment,
            rest[2..].find("*/").map_or(rest.len(), |end| end + 4),
        )),
        Some("//") => {
            let end = rest
                .match_indices('\n')
                .map(|(at, _)| at)
                .find(|&at| !rest[..at].trim_end_matches('\r').ends_with('\\'));
            Some((
                TokenKind::Comment,
                rest[..end.unwrap_or(rest.len())]
                    .trim_end_matches('\r')
                    .len(),
            ))
        }
        _ if rest.starts_with('"') => Some((TokenKind::Symbol, 1)),
        _ => next_token(rest),
    })
}

fn tokens_by(
    source: &str,
    next_token: fn(&str) -> Option<(TokenKind, usize)>,
) -> impl Iterator<Item = Token<'_>> {
    let mut rest = source;
    std::iter::from_fn(move || {
        rest = rest.trim_start();
        let start = source.len() - rest.len();
        let (kind, length) = next_token(rest)?;
        let text;
        (text, rest) = rest.split_at(length);
        Some(Token { kind, start, text })
    })
}

pub(crate) fn code_tokens(source: &str) -> impl Iterator<Item = Token<'_>> {
    tokens(source).filter(|token| token.kind != TokenKind::Comment)
}

fn next_token(rest: &str) -> Option<(TokenKind, usize)> {
    let first = rest.chars().next()?;
    let line = || rest.lines().next().unwrap_or(rest);
    Some(match first {
        '/' if rest.starts_with("//") => (TokenKind::Comment, line().len()),
        '/' if rest.starts_with("/*") => (TokenKind::Comment, block_comment_length(rest)),
        '#' => (TokenKind::Directive, directive_length(line())),
        '"' => (TokenKind::Text, text_length(rest)),
        '0'..='9' => (TokenKind::Number, number_length(rest)),
        '.' if rest[1..].starts_with(|c: char| c.is_ascii_digit()) => {
            (TokenKind::Number, number_length(rest))
        }
        _ if is_word_character(first) => (
            TokenKind::Word,
            rest.find(|c| !is_word_character(c)).unwrap_or(rest.len()),
        ),
        _ => (TokenKind::Symbol, first.len_utf8()),
    })
}

fn is_word_character(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || !(c.is_ascii() || c.is_whitespace())
}

fn block_comment_length(rest: &str) -> usize {
    let (mut depth, mut at) = (0, 0);
    while let Some(pair) = rest.as_bytes().get(at..at + 2) {
        (depth, at) = match pair {
            b"/*" => (depth + 1, at + 2),
            b"*/" if depth == 1 => return at + 2,
            b"*/" => (depth - 1, at + 2),
            _ => (depth, at + 1),
        };
    }
    rest.len()
}

fn directive_length(line: &str) -> usize {
    let mut quoted = false;
    let comment = line.char_indices().find(|&(at, c)| {
        quoted ^= c == '"';
        !quoted && (line[at..].starts_with("//") || line[at..].starts_with("/*"))
    });
    line[..comment.map_or(line.len(), |(at, _)| at)]
        .trim_end()
        .len()
}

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

fn number_length(rest: &str) -> usize {
    let bytes = rest.as_bytes();
    let exponent = if rest.starts_with("0x") || rest.starts_with("0X") {
        b'p'
    } else {
        b'e'
    };
    let continues = |at: usize| match bytes[at] {
        b'+' | b'-' => bytes[at - 1].to_ascii_lowercase() == exponent,
        byte => byte.is_ascii_alphanumeric() || byte == b'.',
    };
    (1..bytes.len())
        .find(|&at| !continues(at))
        .unwrap_or(bytes.len())
}
