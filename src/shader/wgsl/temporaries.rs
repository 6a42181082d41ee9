//! Makes naga's WGSL easier to edit. It gives every read of a variable a line and a name of its own.

use std::collections::HashMap;

use crate::shader::lexer::{Token, TokenKind, code_tokens};

/// Starts the names that naga makes up.
const TEMPORARY_PREFIX: &str = "_e";

/// The lines of `wgsl`, with each such read put back where it is used, if nothing can write in between.
pub(super) fn inline_temporaries(wgsl: &str) -> Vec<String> {
    let lines: Vec<&str> = wgsl.lines().collect();
    lines
        .split_inclusive(|line| *line == "}")
        .flat_map(inline_in_function)
        .collect()
}

fn inline_in_function(lines: &[&str]) -> Vec<String> {
    let last_uses = last_uses(lines);
    let mut values = HashMap::new();
    let mut kept = Vec::new();
    for (index, line) in lines.iter().enumerate() {
        if let Some(read) = Read::parse(line)
            && let Some(statement) = next_statement(lines, index)
            && last_uses[read.name] <= statement
        {
            let value = substituted(read.value, &values);
            values.insert(read.name, value);
        } else {
            kept.push(substituted(line, &values));
        }
    }
    kept
}

/// For each token, the index of the last line that has it.
fn last_uses<'a>(lines: &[&'a str]) -> HashMap<&'a str, usize> {
    let mut last_uses = HashMap::new();
    for (index, line) in lines.iter().enumerate() {
        for token in code_tokens(line) {
            last_uses.insert(token.text, index);
        }
    }
    last_uses
}

/// The first line from `start` on that is more than a read, and so might write.
fn next_statement(lines: &[&str], start: usize) -> Option<usize> {
    (start..lines.len()).find(|&index| Read::parse(lines[index]).is_none())
}

/// A line `let _e1 = value;`, whose value calls nothing.
struct Read<'a> {
    name: &'a str,
    value: &'a str,
}

impl<'a> Read<'a> {
    fn parse(line: &'a str) -> Option<Read<'a>> {
        let statement = line.trim_start().strip_suffix(';')?;
        let (name, value) = statement.strip_prefix("let ")?.split_once(" = ")?;
        if !name.starts_with(TEMPORARY_PREFIX) || has_call(value) {
            return None;
        }
        Some(Read { name, value })
    }
}

/// A bracket after a name, as in `f(` or `vec2<f32>(`.
fn has_call(expression: &str) -> bool {
    let tokens: Vec<Token<'_>> = code_tokens(expression).collect();
    tokens.array_windows().any(|[before, token]| {
        token.text == "(" && (before.kind == TokenKind::Word || before.text == ">")
    })
}

fn substituted(text: &str, values: &HashMap<&str, String>) -> String {
    let mut result = String::new();
    let mut copied = 0;
    for token in code_tokens(text) {
        if let Some(value) = values.get(token.text) {
            result += &text[copied..token.start];
            result += value;
            copied = token.range().end;
        }
    }
    result + &text[copied..]
}
