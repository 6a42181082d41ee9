//! Cuts RON into tokens. In a file that does not parse, a string ends with its line.

use std::ops::Range;
use std::sync::Arc;

use crate::files::TextFile;
use crate::preset::is_well_formed;
use crate::shader::lexer::{self, TokenKind};

#[derive(Clone)]
pub(super) struct Token {
    pub kind: TokenKind,
    pub range: Range<usize>,
    /// The range without a string's quotes.
    pub inner: Range<usize>,
}

/// Comments included.
pub(super) fn tokens(file: &Arc<TextFile>) -> Vec<Token> {
    let text = &file.text;
    let mut parses = None;
    let mut may_span_lines = || *parses.get_or_insert_with(|| is_well_formed(file));

    let mut found = Vec::new();
    let mut position = 0;
    while let Some(token) = lexer::tokens(&text[position..]).next() {
        let start = position + token.start;
        let token = match string(text, start, &mut may_span_lines) {
            Some(string) => string,
            None => {
                // `#![enable(…)]` says nothing here, and `#ff8800` is a slip that must not hide its line.
                let (kind, length) = match token.kind {
                    TokenKind::Directive if token.text.starts_with("#!") => {
                        (TokenKind::Comment, token.text.len())
                    }
                    TokenKind::Directive => (TokenKind::Symbol, 1),
                    kind => (kind, token.text.len()),
                };
                let range = start..start + length;
                let inner = range.clone();
                Token { kind, range, inner }
            }
        };
        position = token.range.end;
        found.push(token);
    }
    found
}

/// `"…"`, `r"…"` or `r#"…"#`, if one starts at `start`.
fn string(text: &str, start: usize, may_span_lines: &mut impl FnMut() -> bool) -> Option<Token> {
    let rest = &text[start..];
    let raw = rest.strip_prefix('r');
    let quoted = raw.map_or(rest, |raw| raw.trim_start_matches('#'));
    let contents = quoted.strip_prefix('"')?;
    let hashes = raw.map_or("", |raw| &raw[..raw.len() - quoted.len()]);

    let first = text.len() - contents.len();
    let token = |length: usize, closing: usize| Token {
        kind: TokenKind::Text,
        range: start..first + length + closing,
        inner: first..first + length,
    };
    let mut is_escaped = false;
    for (at, character) in contents.char_indices() {
        match character {
            '"' if !is_escaped && contents[at + 1..].starts_with(hashes) => {
                return Some(token(at, 1 + hashes.len()));
            }
            '\r' | '\n' if !may_span_lines() => return Some(token(at, 0)),
            _ => is_escaped = raw.is_none() && character == '\\' && !is_escaped,
        }
    }
    Some(token(contents.len(), 0))
}
