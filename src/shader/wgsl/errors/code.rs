//! The joined text as numbered tokens. Asking for one that does not exist gives an empty text.

use std::ops::Range;

use super::mistake::{Edit, Mistake};
use crate::shader::lexer::{Token, TokenKind, code_tokens, operator_length};

/// A run of tokens, by their numbers.
pub(super) type Tokens = Range<usize>;
/// A range of the joined text.
pub(super) type Bytes = Range<usize>;

pub(super) const KEYWORDS: [&str; 24] = [
    "let",
    "var",
    "const",
    "fn",
    "return",
    "if",
    "else",
    "for",
    "while",
    "loop",
    "break",
    "continue",
    "continuing",
    "discard",
    "switch",
    "case",
    "default",
    "struct",
    "alias",
    "override",
    "enable",
    "const_assert",
    "true",
    "false",
];

/// More than any type's `<…>` holds.
const MAX_TEMPLATE_TOKENS: usize = 64;

pub(super) struct Code<'a> {
    pub text: &'a str,
    tokens: Vec<Token<'a>>,
    partners: Vec<Option<usize>>,
}

pub(super) fn one(token: usize) -> Tokens {
    token..token + 1
}

pub(super) fn is_assignment(operator: &str) -> bool {
    operator.ends_with('=') && !matches!(operator, "==" | "!=" | "<=" | ">=")
}

impl<'a> Code<'a> {
    pub fn new(text: &'a str) -> Code<'a> {
        let tokens = with_whole_operators(text);
        Code {
            text,
            partners: partners(&tokens),
            tokens,
        }
    }

    pub fn all(&self) -> Tokens {
        0..self.tokens.len()
    }

    pub fn at(&self, token: usize) -> &'a str {
        self.tokens.get(token).map_or("", |token| token.text)
    }

    pub fn before(&self, token: usize) -> &'a str {
        token.checked_sub(1).map_or("", |before| self.at(before))
    }

    pub fn is(&self, token: usize, kind: TokenKind) -> bool {
        let token = self.tokens.get(token);
        token.is_some_and(|token| token.kind == kind)
    }

    /// A word that is no keyword.
    pub fn is_name(&self, token: usize) -> bool {
        self.is(token, TokenKind::Word) && !KEYWORDS.contains(&self.at(token))
    }

    /// Whether an operand can end with this token.
    pub fn ends_operand(&self, token: usize) -> bool {
        self.is_name(token)
            || self.is(token, TokenKind::Number)
            || matches!(self.at(token), ")" | "]" | "true" | "false")
    }

    pub fn start(&self, token: usize) -> usize {
        let token = self.tokens.get(token);
        token.map_or(self.text.len(), |token| token.start)
    }

    pub fn end(&self, token: usize) -> usize {
        self.start(token) + self.at(token).len()
    }

    pub fn bytes(&self, tokens: &Tokens) -> Bytes {
        let start = self.start(tokens.start);
        if tokens.is_empty() {
            return start..start;
        }
        start..self.end(tokens.end - 1)
    }

    pub fn source(&self, tokens: &Tokens) -> &'a str {
        &self.text[self.bytes(tokens)]
    }

    /// The token at or after a byte.
    pub fn token_at(&self, byte: usize) -> usize {
        self.tokens
            .partition_point(|token| token.range().end <= byte)
    }

    /// The bracket that matches this one.
    pub fn partner(&self, token: usize) -> Option<usize> {
        *self.partners.get(token)?
    }

    pub fn starts_line(&self, token: usize) -> bool {
        token == 0 || self.text[self.end(token - 1)..self.start(token)].contains('\n')
    }

    /// The white space that starts the token's line.
    pub fn indent(&self, token: usize) -> &'a str {
        let before = &self.text[..self.start(token)];
        let line = &before[before.rfind('\n').map_or(0, |end| end + 1)..];
        &line[..line.len() - line.trim_start().len()]
    }

    /// The token after this one, or after the brackets or the type with `<…>` that it starts.
    pub fn skip(&self, token: usize) -> usize {
        match self.partner(token) {
            Some(closer) if closer > token => closer + 1,
            _ => self.after_template(token).unwrap_or(token + 1),
        }
    }

    fn after_template(&self, name: usize) -> Option<usize> {
        const GENERIC: [&str; 7] = ["array", "ptr", "atomic", "bitcast", "vec2", "vec3", "vec4"];
        if self.at(name + 1) != "<" {
            return None;
        }
        let word = self.at(name);
        let is_matrix = word.starts_with("mat") && word.get(4..5) == Some("x");
        if !(GENERIC.contains(&word) || word == "var" || is_matrix || word.starts_with("texture_"))
        {
            return None;
        }

        let mut depth = 0;
        for token in name + 1..name + MAX_TEMPLATE_TOKENS {
            match self.at(token) {
                "<" => depth += 1,
                ">" | ">=" => depth -= 1,
                ">>" | ">>=" => depth -= 2,
                ";" | "{" | "}" => return None,
                _ => {}
            }
            if depth <= 0 {
                return Some(token + 1);
            }
        }
        None
    }

    /// The token after any attributes that start here.
    pub fn skip_attributes(&self, mut token: usize) -> usize {
        while self.at(token) == "@" {
            token += 2;
            if self.at(token) == "(" {
                token = self.skip(token);
            }
        }
        token
    }

    /// The tokens that stand in no brackets, with the opening brackets themselves.
    pub fn outermost(&self, tokens: &Tokens) -> impl Iterator<Item = usize> + use<'_, 'a> {
        let end = tokens.end;
        std::iter::successors(Some(tokens.start), |&token| Some(self.skip(token)))
            .take_while(move |&token| token < end)
    }

    /// The first of the outermost tokens that is one of `texts`.
    pub fn find(&self, tokens: &Tokens, texts: &[&str]) -> Option<usize> {
        self.outermost(tokens)
            .find(|&token| texts.contains(&self.at(token)))
    }

    /// Empty parts are kept.
    pub fn split(&self, tokens: &Tokens, separator: &str) -> Vec<Tokens> {
        let mut parts = Vec::new();
        let mut start = tokens.start;
        for token in self.outermost(tokens) {
            if self.at(token) == separator {
                parts.push(start..token);
                start = token + 1;
            }
        }
        parts.push(start..tokens.end);
        parts
    }

    /// What stands between an opening bracket and its partner.
    pub fn inside(&self, opener: usize) -> Option<Tokens> {
        let closer = self.partner(opener).filter(|&closer| closer > opener)?;
        Some(opener + 1..closer)
    }

    /// The arguments or parameters after an opening bracket.
    pub fn list(&self, opener: usize) -> Vec<Tokens> {
        let Some(inside) = self.inside(opener) else {
            return Vec::new();
        };
        let mut parts = self.split(&inside, ",");
        parts.retain(|part| !part.is_empty());
        parts
    }

    pub fn mistake(&self, tokens: &Tokens, message: impl Into<String>) -> Mistake {
        Mistake::new(self.bytes(tokens), message)
    }

    pub fn replace(&self, tokens: &Tokens, text: impl Into<String>) -> Edit {
        (self.bytes(tokens), text.into())
    }

    /// With the space after them, unless a comment stands there.
    pub fn remove(&self, tokens: &Tokens) -> Edit {
        let bytes = self.bytes(tokens);
        let rest = self.text[bytes.end..].trim_start_matches(' ');
        (bytes.start..self.text.len() - rest.len(), String::new())
    }

    pub fn insert_before(&self, token: usize, text: impl Into<String>) -> Edit {
        (self.start(token)..self.start(token), text.into())
    }

    pub fn insert_after(&self, token: usize, text: impl Into<String>) -> Edit {
        (self.end(token)..self.end(token), text.into())
    }
}

/// The rough tokens split `+=` and `->` in two.
fn with_whole_operators(text: &str) -> Vec<Token<'_>> {
    let mut tokens = Vec::new();
    let mut end = 0;
    for mut token in code_tokens(text) {
        if token.start < end {
            continue;
        }
        if token.kind == TokenKind::Symbol {
            let rest = &text[token.start..];
            let length = if rest.starts_with("->") {
                2
            } else {
                operator_length(rest)
            };
            token.text = &rest[..length];
        }
        end = token.range().end;
        tokens.push(token);
    }
    tokens
}

/// Right within any run of tokens whose brackets match, whatever stands before it.
fn partners(tokens: &[Token<'_>]) -> Vec<Option<usize>> {
    let mut partners = vec![None; tokens.len()];
    let mut open = Vec::new();
    for (index, token) in tokens.iter().enumerate() {
        if matches!(token.text, "(" | "[" | "{") {
            open.push(index);
        } else if let Some(&opener) = open.last()
            && closer_of(tokens[opener].text) == token.text
        {
            open.pop();
            partners[opener] = Some(index);
            partners[index] = Some(opener);
        }
    }
    partners
}

pub(super) fn closer_of(opener: &str) -> &'static str {
    match opener {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}
