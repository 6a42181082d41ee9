//! Lets a user's declaration win over the library's, so that the library can grow without breaking anyone.
//!
//! The library's own is renamed inside the library, where its other functions go on using it.

use std::collections::HashSet;
use std::ops::Range;

use super::declarations::declarations;
use crate::shader::lexer::{Token, code_tokens};

struct Rename {
    range: Range<usize>,
    new_name: String,
}

/// `library` holds the ranges of `text` that came from the library. No offset changes.
pub(super) fn yield_to_user(text: &mut String, library: &[Range<usize>]) {
    if library.is_empty() {
        return;
    }
    for rename in renames(text, library) {
        text.replace_range(rename.range, &rename.new_name);
    }
}

fn renames(text: &str, library: &[Range<usize>]) -> Vec<Rename> {
    let clashes = clashing_names(text, library);
    if clashes.is_empty() {
        return Vec::new();
    }

    let mut taken: HashSet<String> = code_tokens(text).map(|token| token.text.into()).collect();
    let mut renames = Vec::new();
    for name in clashes {
        let Some(new_name) = unused_name_like(name, &taken) else {
            continue;
        };
        for token in code_tokens(text) {
            if token.text == name && is_within(&token, library) {
                renames.push(Rename {
                    range: token.range(),
                    new_name: new_name.clone(),
                });
            }
        }
        taken.insert(new_name);
    }
    renames
}

/// The names that both the library and the user declare. Only ASCII ones can be renamed.
fn clashing_names<'a>(text: &'a str, library: &[Range<usize>]) -> Vec<&'a str> {
    let (in_library, own): (Vec<Token<'a>>, Vec<Token<'a>>) = declarations(text)
        .iter()
        .filter_map(|declaration| declaration.name)
        .partition(|name| is_within(name, library));
    in_library
        .iter()
        .map(|name| name.text)
        .filter(|name| name.is_ascii() && own.iter().any(|other| other.text == *name))
        .collect()
}

/// Only the first letter changes, which keeps the length.
fn unused_name_like(name: &str, taken: &HashSet<String>) -> Option<String> {
    ('A'..='Z')
        .rev()
        .map(|first| format!("{first}{}", &name[1..]))
        .find(|candidate| !taken.contains(candidate))
}

fn is_within(token: &Token<'_>, ranges: &[Range<usize>]) -> bool {
    ranges.iter().any(|range| range.contains(&token.start))
}
