//! Cuts text that is not quite RON into tokens. It refuses nothing.

/// What ends a bare word, apart from white space, quotes and comments.
const PUNCTUATION: &str = "()[]{},:;=#，：；（）［］｛｝";
const QUOTES: &str = "\"'`´‘’‚“”„«»";
/// White space and marks that ron does not know.
const INVISIBLE: &str = "\u{ad}\u{200b}\u{200c}\u{200d}\u{2060}\u{feff}";
const RON_WHITE_SPACE: &str = " \t\n\r\x0b\x0c\u{85}\u{200e}\u{200f}\u{2028}\u{2029}";

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Class {
    /// In straight double quotes.
    Text,
    /// `r"…"` or `r#"…"#`.
    RawText,
    /// In any other quotes.
    OddlyQuoted,
    /// A word, a number, or a path with no quotes.
    Bare,
    Punctuation(char),
    Invisible(char),
}

#[derive(Clone, Copy)]
pub(super) struct Token<'a> {
    pub class: Class,
    pub start: usize,
    pub text: &'a str,
}

impl Token<'_> {
    pub fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub fn is(&self, punctuation: char) -> bool {
        self.class == Class::Punctuation(punctuation)
    }
}

/// Without white space, comments and `#![…]` attributes.
pub(super) fn tokens(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        if let Some(length) = ignored_length(rest, first) {
            start += length;
            continue;
        }

        let (class, length) = classify(rest, first);
        let text = &rest[..length];
        tokens.push(Token { class, start, text });
        start += length;
    }
    tokens
}

pub(super) fn is_quote(c: char) -> bool {
    QUOTES.contains(c)
}

fn is_invisible(c: char) -> bool {
    c.is_whitespace() || c.is_control() || INVISIBLE.contains(c)
}

/// The length up to the end of the first `ending` after `from`, or of all the text.
fn length_through(text: &str, from: usize, ending: &str) -> usize {
    match text[from..].find(ending) {
        Some(at) => from + at + ending.len(),
        None => text.len(),
    }
}

fn ignored_length(rest: &str, first: char) -> Option<usize> {
    if RON_WHITE_SPACE.contains(first) {
        Some(first.len_utf8())
    } else if rest.starts_with("//") {
        Some(length_through(rest, 0, "\n"))
    } else if rest.starts_with("/*") {
        Some(block_comment_length(rest))
    } else if rest.starts_with("#![") {
        Some(length_through(rest, 0, "]"))
    } else {
        None
    }
}

/// Block comments nest.
fn block_comment_length(rest: &str) -> usize {
    let mut depth = 0;
    let mut at = 0;
    while at < rest.len() {
        match rest.as_bytes()[at..] {
            [b'/', b'*', ..] => depth += 1,
            [b'*', b'/', ..] => depth -= 1,
            _ => {
                at += 1;
                continue;
            }
        }
        at += 2;
        if depth == 0 {
            break;
        }
    }
    at
}

fn classify(rest: &str, first: char) -> (Class, usize) {
    if first == '"' {
        (Class::Text, string_length(rest))
    } else if let Some(length) = raw_string_length(rest) {
        (Class::RawText, length)
    } else if is_quote(first) {
        (Class::OddlyQuoted, oddly_quoted_length(rest, first))
    } else if PUNCTUATION.contains(first) {
        (Class::Punctuation(first), first.len_utf8())
    } else if is_invisible(first) {
        (Class::Invisible(first), first.len_utf8())
    } else {
        (Class::Bare, bare_length(rest))
    }
}

fn string_length(rest: &str) -> usize {
    let mut is_escaped = false;
    for (at, c) in rest.char_indices().skip(1) {
        if c == '"' && !is_escaped {
            return at + 1;
        }
        is_escaped = c == '\\' && !is_escaped;
    }
    rest.len()
}

fn raw_string_length(rest: &str) -> Option<usize> {
    let after_prefix = rest.strip_prefix('r')?;
    let after_hashes = after_prefix.trim_start_matches('#');
    let contents = after_hashes.strip_prefix('"')?;

    let hashes = &after_prefix[..after_prefix.len() - after_hashes.len()];
    let opening_length = rest.len() - contents.len();
    Some(length_through(rest, opening_length, &format!("\"{hashes}")))
}

/// It ends at a quote on its line that no letter follows, so an apostrophe does not end it.
fn oddly_quoted_length(rest: &str, opening: char) -> usize {
    for (at, c) in rest.char_indices().skip(1) {
        let end = at + c.len_utf8();
        if c == '\n' {
            break;
        }
        if is_quote(c) && !rest[end..].starts_with(char::is_alphanumeric) {
            return end;
        }
    }
    opening.len_utf8()
}

fn bare_length(rest: &str) -> usize {
    for (at, c) in rest.char_indices().skip(1) {
        let starts_comment = rest[at..].starts_with("//") || rest[at..].starts_with("/*");
        if starts_comment || is_invisible(c) || is_quote(c) || PUNCTUATION.contains(c) {
            return at;
        }
    }
    rest.len()
}
