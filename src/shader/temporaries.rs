//! Makes naga's WGSL easier to edit. It gives every read of a variable a line and a name of its own.

use std::collections::HashMap;

use super::lexer::{TokenKind, code_tokens};

/// The lines of `wgsl`, with each such read put back where it is used, if nothing can write in between.
pub(super) fn inline_temporaries(wgsl: &str) -> Vec<String> {
    let lines: Vec<&str> = wgsl.lines().collect();
    lines
        .split_inclusive(|line| *line == "}")
        .flat_map(inline_in_function)
        .collect()
}

fn inline_in_function(lines: &[&str]) -> Vec<String> {
    let mut last_use: HashMap<&str, usize> = HashMap::new();
    for (index, line) in lines.iter().enumerate() {
        last_use.extend(code_tokens(line).map(|token| (token.text, index)));
    }
    let (mut tidied, mut values) = (Vec::new(), HashMap::new());
    for (index, line) in lines.iter().enumerate() {
        let next_statement = || (index..lines.len()).find(|&later| as_read(lines[later]).is_none());
        match as_read(line).filter(|(name, _)| Some(last_use[name]) <= next_statement()) {
            Some((name, value)) => drop(values.insert(name, substituted(value, &values))),
            None => tidied.push(substituted(line, &values)),
        }
    }
    tidied
}

/// The name and value in `let _e1 = value;`, if the value calls nothing.
fn as_read(line: &str) -> Option<(&str, &str)> {
    let (name, value) = line
        .trim_start()
        .strip_prefix("let ")?
        .strip_suffix(';')?
        .split_once(" = ")?;
    let tokens: Vec<_> = code_tokens(value).collect();
    let calls = tokens.windows(2).any(|pair| {
        pair[1].text == "(" && (pair[0].kind == TokenKind::Word || pair[0].text == ">")
    });
    (name.starts_with("_e") && !calls).then_some((name, value))
}

fn substituted(text: &str, values: &HashMap<&str, String>) -> String {
    let (mut result, mut copied) = (String::new(), 0);
    for token in code_tokens(text) {
        if let Some(value) = values.get(token.text) {
            result.extend([&text[copied..token.start], value]);
            copied = token.range().end;
        }
    }
    result + &text[copied..]
}
