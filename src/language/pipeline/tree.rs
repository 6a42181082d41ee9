//! Any text as a tree of RON's brackets. Missing commas, values and closing brackets are passed over.

use std::ops::Range;

use super::tokens::Token;
use crate::shader::lexer::TokenKind;

/// Deeper brackets are not entered, which keeps any text off the end of the stack.
const MAX_DEPTH: usize = 24;

pub(super) struct Node {
    pub range: Range<usize>,
    /// Without quotes or brackets.
    pub inner: Range<usize>,
    pub form: Form,
}

pub(super) enum Form {
    /// A string's value.
    Text(String),
    Word(String),
    Number,
    Group(Group),
}

pub(super) struct Group {
    /// `Fixed` in `Fixed(1, 2)`, or nothing.
    pub name: String,
    pub entries: Vec<Entry>,
    pub commas: Vec<usize>,
}

pub(super) struct Entry {
    /// With the place after its colon where a value belongs.
    pub key: Option<(Node, Range<usize>)>,
    pub value: Option<Node>,
}

impl Node {
    /// A string or a bare word.
    pub fn name(&self) -> Option<&str> {
        match &self.form {
            Form::Text(name) | Form::Word(name) => Some(name),
            Form::Number | Form::Group(_) => None,
        }
    }

    pub fn group(&self) -> Option<&Group> {
        match &self.form {
            Form::Group(group) => Some(group),
            _ => None,
        }
    }

    pub fn entries(&self) -> &[Entry] {
        self.group().map_or(&[], |group| &group.entries)
    }

    /// The entries that have a key and a value.
    pub fn pairs(&self) -> impl Iterator<Item = (&Node, &Node)> {
        let entries = self.entries().iter();
        entries.filter_map(|entry| Some((&entry.key.as_ref()?.0, entry.value.as_ref()?)))
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        let entries = self.entries().iter();
        entries.filter_map(|entry| entry.key.as_ref()?.0.name())
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        let (_, value) = self.pairs().find(|(own, _)| own.name() == Some(key))?;
        Some(value)
    }

    pub fn name_in(&self, key: &str) -> Option<&str> {
        self.get(key)?.name()
    }

    /// The items of a list, or else itself.
    pub fn items(&self) -> Vec<&Node> {
        match self.group() {
            Some(list) => list.entries.iter().flat_map(|item| &item.value).collect(),
            None => vec![self],
        }
    }
}

/// `tokens` has no comments.
pub(super) fn parse(text: &str, tokens: &[Token]) -> Option<Node> {
    let mut parser = Parser {
        text,
        tokens,
        next: 0,
        closers: Vec::new(),
    };
    parser.node()
}

struct Parser<'a> {
    text: &'a str,
    tokens: &'a [Token],
    next: usize,
    /// What would close each open bracket.
    closers: Vec<&'static str>,
}

impl<'a> Parser<'a> {
    fn peek(&self, ahead: usize) -> &'a str {
        let token = self.tokens.get(self.next + ahead);
        token.map_or("", |token| &self.text[token.range.clone()])
    }

    fn position(&self) -> usize {
        let token = self.tokens.get(self.next);
        token.map_or(self.text.len(), |token| token.range.start)
    }

    /// Takes nothing if no value starts here.
    fn node(&mut self) -> Option<Node> {
        let token = self.tokens.get(self.next)?;
        let written = &self.text[token.inner.clone()];
        let is_named_group = token.kind == TokenKind::Word
            && self.text[token.range.end..]
                .trim_start_matches(' ')
                .starts_with('(');
        let is_group = is_named_group || matches!(self.peek(0), "(" | "[" | "{");
        if is_group && self.closers.len() < MAX_DEPTH {
            self.next += usize::from(is_named_group);
            let name = if is_named_group { written } else { "" };
            return Some(self.group(token.range.start, name));
        }

        let mut inner = token.inner.clone();
        let form = match token.kind {
            TokenKind::Text if self.peek(0).starts_with('r') => Form::Text(written.into()),
            TokenKind::Text => Form::Text(written.replace(r"\\", r"\").replace(r#"\""#, "\"")),
            TokenKind::Word => Form::Word(written.into()),
            TokenKind::Number => Form::Number,
            _ if written == "-" && self.peek(1).starts_with(|c: char| c.is_ascii_digit()) => {
                self.next += 1;
                inner.end = self.tokens[self.next].range.end;
                Form::Number
            }
            _ => return None,
        };
        let range = token.range.start..self.tokens[self.next].range.end;
        self.next += 1;
        Some(Node { range, inner, form })
    }

    fn group(&mut self, start: usize, name: &str) -> Node {
        let closer = match self.peek(0) {
            "[" => "]",
            "{" => "}",
            _ => ")",
        };
        let mut group = Group {
            name: name.to_owned(),
            entries: Vec::new(),
            commas: Vec::new(),
        };
        let first = self.position() + 1;
        self.next += 1;

        self.closers.push(closer);
        while self.next < self.tokens.len() && !self.closers.contains(&self.peek(0)) {
            if let Some(entry) = self.entry() {
                group.entries.push(entry);
                continue;
            }
            if self.peek(0) == "," {
                group.commas.push(self.position());
            }
            self.next += 1;
        }
        self.closers.pop();

        let inner = first..self.position();
        let is_closed = self.peek(0) == closer;
        self.next += usize::from(is_closed);
        if name == "Some"
            && let Some(value) = group.entries.pop().and_then(|entry| entry.value)
        {
            return value;
        }
        Node {
            range: start..inner.end + usize::from(is_closed),
            inner,
            form: Form::Group(group),
        }
    }

    fn entry(&mut self) -> Option<Entry> {
        let first = self.node()?;
        if self.peek(0) != ":" {
            return Some(Entry {
                key: None,
                value: Some(first),
            });
        }
        let after_colon = self.position() + 1;
        self.next += 1;

        let is_next_key = self.peek(1) == ":";
        let value = if is_next_key { None } else { self.node() };
        let end_of_line = after_colon + self.text[after_colon..].lines().next().map_or(0, str::len);
        let end = match &value {
            Some(value) => value.range.end,
            None => self.position().min(end_of_line),
        };
        Some(Entry {
            key: Some((first, after_colon..end)),
            value,
        })
    }
}
