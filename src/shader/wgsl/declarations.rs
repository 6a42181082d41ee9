//! A WGSL text's top-level declarations, found from tokens alone.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use crate::shader::lexer::{Token, TokenKind, code_tokens};

const DECLARING_KEYWORDS: [&str; 6] = ["fn", "var", "const", "override", "struct", "alias"];
const DIRECTIVE_KEYWORDS: [&str; 3] = ["enable", "requires", "diagnostic"];

pub(super) struct Declaration<'a> {
    /// `None` for a directive or an assertion.
    pub name: Option<Token<'a>>,
    /// Never empty.
    tokens: Vec<Token<'a>>,
}

impl<'a> Declaration<'a> {
    fn of(tokens: Vec<Token<'a>>) -> Declaration<'a> {
        Declaration {
            name: declared_name(&tokens),
            tokens,
        }
    }

    pub fn range(&self) -> Range<usize> {
        let first = self.tokens[0];
        let last = self.tokens[self.tokens.len() - 1];
        first.start..last.range().end
    }

    pub fn mentions(&self, word: &str) -> bool {
        self.tokens.iter().any(|token| token.text == word)
    }

    /// In a struct, the names of its members.
    fn members(&self) -> impl Iterator<Item = Token<'a>> {
        let pairs = self.tokens.array_windows();
        pairs
            .filter(|[_, next]| next.text == ":")
            .map(|[name, _]| *name)
    }

    fn is_directive(&self) -> bool {
        DIRECTIVE_KEYWORDS.contains(&self.tokens[0].text)
    }

    /// The words that may name another declaration: all but those after a `.`.
    fn references(&self) -> impl Iterator<Item = &'a str> {
        self.tokens
            .array_windows()
            .filter(|[before, token]| token.kind == TokenKind::Word && before.text != ".")
            .map(|[_, token]| token.text)
    }
}

/// Where each top-level name and each member of a struct is declared.
#[derive(Default)]
pub(super) struct Names<'a> {
    declarations: HashMap<&'a str, Token<'a>>,
    /// By the struct's name and the member's.
    members: HashMap<[&'a str; 2], Token<'a>>,
}

impl<'a> Names<'a> {
    pub fn of(declarations: &[Declaration<'a>]) -> Names<'a> {
        let mut names = Names::default();
        for declaration in declarations {
            let Some(name) = declaration.name else {
                continue;
            };
            names.declarations.insert(name.text, name);
            if declaration.mentions("struct") {
                for member in declaration.members() {
                    names.members.insert([name.text, member.text], member);
                }
            }
        }
        names
    }

    pub fn declaration(&self, name: &str) -> Option<Token<'a>> {
        self.declarations.get(name).copied()
    }

    pub fn member<'b>(&'b self, owner: &'b str, member: &'b str) -> Option<Token<'b>> {
        self.members.get(&[owner, member]).copied()
    }
}

pub(super) fn declarations(text: &str) -> Vec<Declaration<'_>> {
    let mut found = Vec::new();
    let mut current = Vec::new();
    let mut depth = 0_usize;
    for token in code_tokens(text) {
        // These cannot stand in a block, so a `}` is missing. What follows is still worth finding.
        if depth > 0 && matches!(token.text, "fn" | "struct" | "alias") {
            found.push(Declaration::of(std::mem::take(&mut current)));
            depth = 0;
        }
        current.push(token);
        match token.text {
            "{" => depth += 1,
            "}" => depth = depth.saturating_sub(1),
            _ => {}
        }
        if depth == 0 && matches!(token.text, "}" | ";") {
            found.push(Declaration::of(std::mem::take(&mut current)));
        }
    }
    found
}

fn declared_name<'a>(tokens: &[Token<'a>]) -> Option<Token<'a>> {
    let keyword = tokens
        .iter()
        .position(|token| DECLARING_KEYWORDS.contains(&token.text))?;
    let mut rest = &tokens[keyword + 1..];

    // As in `var<uniform> name`.
    if rest.first()?.text == "<" {
        let close = rest.iter().position(|token| token.text == ">")?;
        rest = &rest[close + 1..];
    }
    rest.first().copied()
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
    let mut found = Vec::new();
    let mut by_name = HashMap::new();
    for declaration in declarations {
        if declaration.is_directive() {
            found.push(declaration);
        }
        if let Some(name) = declaration.name {
            by_name.insert(name.text, declaration);
        }
    }

    let mut seen = HashSet::new();
    let mut pending = roots.to_vec();
    while let Some(name) = pending.pop() {
        let Some(&declaration) = by_name.get(name) else {
            continue;
        };
        let is_new = seen.insert(name);
        if is_new {
            found.push(declaration);
            for reference in declaration.references() {
                pending.push(reference);
            }
        }
    }
    found
}
