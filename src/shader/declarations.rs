//! A WGSL text's top-level declarations, found from tokens alone.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::lexer::{Token, TokenKind, code_tokens};

pub(super) struct Declaration<'a> {
    /// `None` for a directive or an assertion.
    pub name: Option<Token<'a>>,
    pub tokens: Vec<Token<'a>>,
}

impl Declaration<'_> {
    pub fn range(&self) -> Range<usize> {
        let end = self.tokens.last().map_or(0, |last| last.range().end);
        self.tokens.first().map_or(0, |first| first.start)..end
    }
}

pub(super) fn declarations(text: &str) -> Vec<Declaration<'_>> {
    let (mut found, mut current, mut depth) = (Vec::new(), Vec::new(), 0_usize);
    for token in code_tokens(text) {
        current.push(token);
        match token.text {
            "{" => depth += 1,
            "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth == 0 && matches!(token.text, "}" | ";") {
            let tokens = std::mem::take(&mut current);
            found.push(Declaration {
                name: declared_name(&tokens),
                tokens,
            });
        }
    }
    found
}

fn declared_name<'a>(tokens: &[Token<'a>]) -> Option<Token<'a>> {
    let is_keyword = |token: &Token<'_>| {
        matches!(
            token.text,
            "fn" | "var" | "const" | "override" | "struct" | "alias"
        )
    };
    let mut after = tokens.iter().skip_while(|token| !is_keyword(token)).skip(1);
    match after.next()? {
        open if open.text == "<" => after.skip_while(|token| token.text != ">").nth(1).copied(),
        name => Some(*name),
    }
}

pub(super) fn find<'a, 'b>(
    declarations: &'b [Declaration<'a>],
    name: &str,
) -> Option<&'b Declaration<'a>> {
    declarations
        .iter()
        .find(|declaration| declaration.name.is_some_and(|token| token.text == name))
}

/// The directives, then whatever `roots` can reach, in an order that the roots alone decide.
pub(super) fn reachable<'a, 'b>(
    declarations: &'b [Declaration<'a>],
    roots: &[&str],
) -> Vec<&'b Declaration<'a>> {
    let by_name: HashMap<&str, &Declaration<'a>> = declarations
        .iter()
        .filter_map(|declaration| Some((declaration.name?.text, declaration)))
        .collect();
    let is_directive = |declaration: &&Declaration<'a>| {
        matches!(
            declaration.tokens[0].text,
            "enable" | "requires" | "diagnostic"
        )
    };
    let mut found: Vec<&Declaration<'a>> = declarations.iter().filter(is_directive).collect();
    let mut seen: HashSet<&str> = HashSet::new();
    let mut pending: Vec<&str> = roots.to_vec();
    while let Some(name) = pending.pop() {
        if let Some(declaration) = by_name.get(name).filter(|_| seen.insert(name)) {
            found.push(declaration);
            let words = declaration
                .tokens
                .windows(2)
                .filter(|pair| pair[1].kind == TokenKind::Word && pair[0].text != ".");
            pending.extend(words.map(|pair| pair[1].text));
        }
    }
    found
}
