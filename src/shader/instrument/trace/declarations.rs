//! Finds the declarations in WGSL's functions. naga keeps their values, but not where they stand.

use std::collections::HashMap;
use std::ops::Range;

use crate::shader::lexer::{Token, code_tokens};

/// By the name of the function that they are in.
#[derive(Default)]
pub(super) struct Declarations<'a>(HashMap<&'a str, InFunction<'a>>);

#[derive(Default)]
pub(super) struct InFunction<'a> {
    /// The names before each `:` of its parameters.
    pub parameters: Vec<Token<'a>>,
    pub locals: Vec<Declaration<'a>>,
}

/// A `let`, or a `var` that is given a value.
#[derive(Clone)]
pub(super) struct Declaration<'a> {
    pub name: Token<'a>,
    pub is_variable: bool,
    /// What follows `=`.
    pub value: Range<usize>,
    /// The first statement that starts in this range is the next to run.
    pub followed_by: Range<usize>,
}

impl<'a> Declarations<'a> {
    pub fn find(wgsl: &'a str) -> Declarations<'a> {
        let tokens: Vec<Token<'a>> = code_tokens(wgsl).collect();
        let mut found = Declarations::default();
        for (index, [keyword, name]) in tokens.array_windows().enumerate() {
            if keyword.text == "fn" {
                found.0.insert(name.text, in_function(&tokens[index..]));
            }
        }
        found
    }

    pub fn of(&self, function: &str) -> Option<&InFunction<'a>> {
        self.0.get(function)
    }
}

/// `tokens` start at `fn`.
fn in_function<'a>(tokens: &[Token<'a>]) -> InFunction<'a> {
    let body_start = position_of("{", tokens);
    let mut found = InFunction::default();
    for [name, colon] in tokens[..body_start].array_windows() {
        if colon.text == ":" {
            found.parameters.push(*name);
        }
    }

    // For each open block, the declarations in it.
    let mut open: Vec<Vec<Declaration<'a>>> = Vec::new();
    for (index, token) in tokens.iter().enumerate().skip(body_start) {
        match token.text {
            "{" => open.push(Vec::new()),
            "}" => {
                for mut declaration in open.pop().unwrap_or_default() {
                    declaration.followed_by.end = token.start;
                    found.locals.push(declaration);
                }
            }
            "let" | "var" => {
                if let Some(block) = open.last_mut() {
                    block.extend(declaration_at(index, tokens));
                }
            }
            _ => {}
        }
        if open.is_empty() {
            break;
        }
    }
    found.locals.sort_by_key(|local| local.name.start);
    found
}

fn declaration_at<'a>(index: usize, tokens: &[Token<'a>]) -> Option<Declaration<'a>> {
    let rest = &tokens[index..];
    let semicolon = rest.get(position_of(";", rest))?;
    let statement = &rest[..position_of(";", rest)];
    // A type's `>` and the `=` can make one token.
    let equals = statement.iter().find(|token| token.text.ends_with('='))?;
    let has_address_space = statement.get(1)?.text == "<";
    let name = *statement.get(if has_address_space { 4 } else { 1 })?;

    // The first part of a `for` runs just before the loop, which naga places at the keyword.
    let next = match &tokens[..index] {
        [.., keyword, bracket] if keyword.text == "for" && bracket.text == "(" => keyword.start,
        _ => semicolon.start,
    };
    Some(Declaration {
        name,
        is_variable: rest[0].text == "var",
        value: equals.range().end..semicolon.start,
        followed_by: next..next,
    })
}

/// The length of `tokens` if none has that text.
fn position_of(text: &str, tokens: &[Token<'_>]) -> usize {
    let found = tokens.iter().position(|token| token.text == text);
    found.unwrap_or(tokens.len())
}
