//! Checks of a shader's text that come before any compiler, alike for every language.
//!
//! They find unmatched brackets, which a compiler would blame on a later line. They also refuse text
//! that would bring a compiler down, which cannot be stopped once it runs: `chains` what would
//! overflow its stack, and `growth` what would fill the memory.
//!
//! They read tokens, and understand no grammar: judging the code is the compilers' job.

mod chains;
mod growth;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use super::lexer::{Token, TokenKind, code_tokens, operator_length};
use crate::files::{Diagnostic, Span, TextFile};
use chains::Chains;
pub(super) use growth::check_growth;

const MAX_NESTING: usize = 100;

pub(super) fn check_structure(file: &Arc<TextFile>) -> Result<(), Diagnostic> {
    let mut open_brackets: Vec<Span> = Vec::new();
    let mut chains = Chains::default();

    let tokens = with_whole_operators(&file.text);
    for (index, token) in tokens.iter().enumerate() {
        let here = || file.span(token.range());
        match token.text {
            "(" | "[" | "{" => open_brackets.push(here()),
            ")" | "]" | "}" => check_pair(open_brackets.pop(), &here())?,
            _ => {}
        }
        if open_brackets.len() > MAX_NESTING {
            return Err(too_deep(&here()));
        }

        chains.add(&Position::of(&tokens, index));
        chains.check(here)?;
    }

    match open_brackets.last() {
        Some(opener) => Err(never_closed(opener)),
        None => Ok(()),
    }
}

/// The tokens outside comments, with an operator such as `<=` as one.
fn with_whole_operators(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut end = 0;
    for mut token in code_tokens(text) {
        if token.start < end {
            continue;
        }
        if token.kind == TokenKind::Symbol {
            let rest = &text[token.start..];
            token.text = &rest[..operator_length(rest)];
        }
        end = token.range().end;
        tokens.push(token);
    }
    tokens
}

/// A token's text, with that of its neighbours.
struct Position<'a> {
    previous: &'a str,
    text: &'a str,
    next: &'a str,
}

impl<'a> Position<'a> {
    fn of(tokens: &[Token<'a>], index: usize) -> Position<'a> {
        Position {
            previous: tokens[..index].last().map_or("", |token| token.text),
            text: tokens[index].text,
            next: tokens.get(index + 1).map_or("", |token| token.text),
        }
    }
}

fn check_pair(opener: Option<Span>, closer: &Span) -> Result<(), Diagnostic> {
    let found = closer.text();
    let Some(opener) = opener else {
        let fault = Diagnostic::at(closer, format!("this `{found}` closes nothing"));
        return Err(fault.help("remove it, or add its opening bracket"));
    };
    if found != closer_of(opener.text()) {
        return Err(never_closed(&opener).note(closer, format!("`{found}` comes first")));
    }
    Ok(())
}

fn closer_of(opener: &str) -> &'static str {
    match opener {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}

fn never_closed(opener: &Span) -> Diagnostic {
    let bracket = opener.text();
    Diagnostic::at(opener, format!("this `{bracket}` is never closed"))
        .help(format!("add the missing `{}`", closer_of(bracket)))
}

fn too_deep(place: &Span) -> Diagnostic {
    let message = format!("brackets nest deeper than the limit of {MAX_NESTING}");
    Diagnostic::at(place, message).help("move the inner part into a function")
}
