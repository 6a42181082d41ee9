//! Lets a user's declaration win over the library's, so that the library can grow without breaking anyone.
//!
//! The library's own is renamed inside the library, where its other functions go on using it.

use std::collections::HashSet;
use std::ops::Range;

use super::declarations::declarations;
use super::lexer::{Token, code_tokens};

/// `library` holds the ranges of `text` that came from the library. No offset changes.
pub(super) fn yield_to_user(text: &mut String, library: &[Range<usize>]) {
    if library.is_empty() {
        return;
    }
    let in_library = |token: &Token<'_>| library.iter().any(|range| range.contains(&token.start));
    let (supplied, own): (Vec<Token<'_>>, Vec<Token<'_>>) = declarations(text)
        .iter()
        .filter_map(|declaration| declaration.name)
        .partition(in_library);
    let mut renames: Vec<(Range<usize>, String)> = Vec::new();
    for clash in supplied
        .iter()
        .filter(|name| name.text.is_ascii() && own.iter().any(|other| other.text == name.text))
    {
        let taken: HashSet<&str> = code_tokens(text)
            .map(|token| token.text)
            .chain(renames.iter().map(|(_, name)| name.as_str()))
            .collect();
        let unused = ('A'..='Z')
            .rev()
            .map(|first| format!("{first}{}", &clash.text[1..]))
            .find(|name| !taken.contains(name.as_str()));
        let uses = code_tokens(text).filter(|token| token.text == clash.text && in_library(token));
        renames.extend(uses.filter_map(|token| Some((token.range(), unused.clone()?))));
    }
    renames
        .into_iter()
        .for_each(|(range, name)| text.replace_range(range, &name));
}
