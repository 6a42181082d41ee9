//! Preprocessed GLSL as words that know their lines, the groups that they form, and the way back to text.

use crate::files::Span;
use crate::shader::glsl::listing::Listing;
use crate::shader::lexer::{TokenKind, code_tokens};

const IGNORED_QUALIFIERS: [&str; 4] = ["lowp", "mediump", "highp", "invariant"];

/// A name, a number or a symbol.
#[derive(Clone, Copy)]
pub(super) struct Word<'a> {
    pub text: &'a str,
    pub is_name: bool,
    line: usize,
    /// White space stood before it. The lexer splits `+=` in two, and the halves must stay together.
    is_spaced: bool,
}

impl Word<'_> {
    pub fn place(&self, listing: &Listing) -> Span {
        listing.place(self.line, self.text)
    }

    fn depth_change(&self) -> i32 {
        match self.text {
            "(" | "[" | "{" => 1,
            ")" | "]" | "}" => -1,
            _ => 0,
        }
    }
}

pub(super) fn words_of(text: &str) -> Vec<Word<'_>> {
    let mut words = Vec::new();
    let mut line = 1;
    let mut previous_end = 0;
    for token in code_tokens(text) {
        let gap = &text[previous_end..token.start];
        line += gap.matches('\n').count();
        previous_end = token.range().end;

        if token.kind == TokenKind::Directive || IGNORED_QUALIFIERS.contains(&token.text) {
            continue;
        }
        words.push(Word {
            text: token.text,
            is_name: token.kind == TokenKind::Word,
            line,
            is_spaced: !gap.is_empty(),
        });
    }
    words
}

/// Declarations, each up to its `;`, and functions, each up to its `}`. None is empty.
pub(super) fn top_level_items<'a, 'b>(words: &'b [Word<'a>]) -> Vec<&'b [Word<'a>]> {
    let mut items = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    let mut in_function = false;
    let mut previous = "";
    for (index, word) in words.iter().enumerate() {
        if depth == 0 && previous == ")" && word.text == "{" {
            in_function = true;
        }
        depth += word.depth_change();
        previous = word.text;

        let ends_item = word.text == ";" || (in_function && word.text == "}");
        if depth == 0 && ends_item {
            items.push(&words[start..=index]);
            start = index + 1;
            in_function = false;
        }
    }
    if start < words.len() {
        items.push(&words[start..]);
    }
    items
}

/// Outside all brackets, a name that follows a type or a comma is being declared.
pub(super) fn declared_names<'a>(item: &[Word<'a>]) -> Vec<&'a str> {
    let mut names = Vec::new();
    let mut depth = 0;
    for [before, word] in item.array_windows() {
        depth += before.depth_change();
        let follows_type_or_comma = before.is_name || matches!(before.text, "," | "]" | "}");
        if depth == 0 && word.is_name && follows_type_or_comma {
            names.push(word.text);
        }
    }
    names
}

/// Commas inside brackets do not count.
pub(super) fn split_at_commas<'a, 'b>(words: &'b [Word<'a>]) -> Vec<&'b [Word<'a>]> {
    let mut parts = Vec::new();
    let mut start = 0;
    let mut depth = 0;
    for (index, word) in words.iter().enumerate() {
        depth += word.depth_change();
        if depth == 0 && word.text == "," {
            parts.push(&words[start..index]);
            start = index + 1;
        }
    }
    parts.push(&words[start..]);
    parts
}

/// The user's code as it is rewritten.
pub(super) struct Body {
    pub text: String,
    /// The line on which `text` ends.
    line: usize,
}

impl Body {
    pub fn new() -> Body {
        Body {
            text: String::new(),
            line: 1,
        }
    }

    /// Writes `text` in place of `word`, on that word's line.
    pub fn write(&mut self, word: &Word<'_>, text: &str) {
        while self.line < word.line {
            self.text.push('\n');
            self.line += 1;
        }
        if word.is_spaced {
            self.text.push(' ');
        }
        self.text += text;
    }
}
