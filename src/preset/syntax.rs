//! RON as a tree that knows the place of every value.

use std::ops::Range;

use crate::files::{Diagnostic, Span};

/// How other languages say that there is no value.
const WORDS_FOR_NOTHING: [&str; 6] = ["None", "none", "null", "NULL", "nil", "undefined"];

#[derive(Clone, Debug)]
pub(super) struct Node {
    pub span: Span,
    /// The span with any `Some(…)` around it.
    pub outer: Range<usize>,
    pub kind: Kind,
}

#[derive(Clone, Debug)]
pub(super) enum Kind {
    Bool(bool),
    Number(f64),
    Text(String),
    /// A bare name, such as `Nearest`.
    Word(String),
    List(Vec<Node>),
    /// `(1, 2)`, or with a name, `Fixed(1, 2)`. Also `()`.
    Tuple(Option<String>, Vec<Node>),
    /// `(key: value)`; the keys are words.
    Struct(Vec<(Node, Node)>),
    Map(Vec<(Node, Node)>),
}

impl Node {
    pub fn new(span: Span, kind: Kind) -> Node {
        Node {
            outer: span.range.clone(),
            span,
            kind,
        }
    }

    /// The keys and values of a struct or a map.
    pub fn entries(&self) -> Option<&[(Node, Node)]> {
        match &self.kind {
            Kind::Struct(entries) | Kind::Map(entries) => Some(entries),
            Kind::Tuple(None, items) if items.is_empty() => Some(&[]),
            _ => None,
        }
    }

    /// The items of a list or an unnamed tuple.
    pub fn items(&self) -> Option<&[Node]> {
        match &self.kind {
            Kind::List(items) | Kind::Tuple(None, items) => Some(items),
            _ => None,
        }
    }

    /// The items of a list, or this node as the only item.
    pub fn items_or_itself(&self) -> &[Node] {
        self.items().unwrap_or(std::slice::from_ref(self))
    }

    /// A string or a bare word.
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Text(name) | Kind::Word(name) => Some(name),
            _ => None,
        }
    }

    /// Which of the entries has this key.
    pub fn index_of(&self, key: &str) -> Option<usize> {
        let entries = self.entries()?;
        entries.iter().position(|(own, _)| own.name() == Some(key))
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        let (_, value) = &self.entries()?[self.index_of(key)?];
        Some(value)
    }

    pub fn has(&self, key: &str) -> bool {
        self.index_of(key).is_some()
    }

    /// The fault of finding this node where `what` should stand.
    pub fn expected(&self, what: &str, help: &str) -> Diagnostic {
        let message = format!("expected {what}, found {}", self.describe());
        let fault = Diagnostic::at(&self.span, message);
        if matches!(&self.kind, Kind::Word(word) if WORDS_FOR_NOTHING.contains(&word.as_str())) {
            return fault.help(format!("leave the field out for its default, or {help}"));
        }
        fault.help(help)
    }

    fn describe(&self) -> &'static str {
        match self.kind {
            Kind::Bool(_) => "a switch",
            Kind::Number(_) => "a number",
            Kind::Text(_) => "a string",
            Kind::Word(_) => "a bare word",
            Kind::List(_) => "a list",
            Kind::Tuple(..) => "a tuple",
            Kind::Struct(_) => "a `( … )` of fields",
            Kind::Map(_) => "a `{ … }` map",
        }
    }
}

/// A RON string.
pub(crate) fn quote(text: &str) -> String {
    let escaped = text.replace('\\', r"\\").replace('"', r#"\""#);
    format!("\"{escaped}\"")
}

/// How many bytes of letters, digits and underscores a text starts with.
pub(super) fn word_length(text: &str) -> usize {
    text.find(|c: char| !c.is_alphanumeric() && c != '_')
        .unwrap_or(text.len())
}
