//! A check of brackets and nesting that comes before any compiler.
//!
//! It finds unmatched brackets, which a compiler would blame on a later line, and refuses text so
//! deep that naga's recursion would overflow the stack.

use std::sync::Arc;

use super::lexer::{Token, TokenKind, code_tokens};
use crate::files::{Diagnostic, Span, TextFile};

const MAX_NESTING: usize = 100;
const MAX_OPERATORS: usize = 2000;

pub(super) fn check_structure(file: &Arc<TextFile>) -> Result<(), Diagnostic> {
    let mut open_brackets: Vec<Span> = Vec::new();
    // For the top level and each open bracket, the operators since the last comma or statement.
    let mut operators: Vec<usize> = vec![0];

    let mut tokens = code_tokens(&file.text).peekable();
    while let Some(token) = tokens.next() {
        let here = || file.span(token.range());
        match token.text {
            "(" | "[" | "{" => open_brackets.push(here()),
            ")" | "]" | "}" => check_pair(open_brackets.pop(), &here())?,
            _ => {}
        }
        let depth = open_brackets.len();
        if depth > MAX_NESTING {
            return Err(too_deep(&here()));
        }

        operators.resize(depth + 1, 0);
        operators[depth] = count_operators(operators[depth], &token, tokens.peek());
        if operators.iter().sum::<usize>() > MAX_OPERATORS {
            return Err(too_long(&here()));
        }
    }

    match open_brackets.last() {
        Some(opener) => Err(never_closed(opener)),
        None => Ok(()),
    }
}

/// The length of a chain of operators after `token`, given its length before.
fn count_operators(before: usize, token: &Token<'_>, next: Option<&Token<'_>>) -> usize {
    let else_follows = next.is_some_and(|next| next.text == "else");
    match token.text {
        // Each `else if` nests one deeper in the compiler.
        "}" | ";" if else_follows => before + 1,
        "}" | ";" | "," => 0,
        "(" | ")" | "[" | "{" => before,
        _ if token.kind == TokenKind::Symbol => before + 1,
        _ => before,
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

fn too_long(place: &Span) -> Diagnostic {
    let message = format!("this expression is over the limit of {MAX_OPERATORS} operators");
    Diagnostic::at(place, message).help("split it into several statements")
}
