//! RON text into a syntax tree.
//!
//! The `ron` crate does the parsing. It reports no spans, but it lends out each value's raw text
//! as a slice of the file, and a slice's address is its place.

use std::fmt;
use std::sync::Arc;

use ron::error::SpannedError;
use ron::value::RawValue;
use serde::de::{self, Deserialize, Deserializer, IgnoredAny};

use super::slips;
use super::syntax::{Kind, Node, word_length};
use crate::files::{Diagnostic, Span, TextFile};

const MAX_BYTES: usize = 1 << 20;
const MAX_DEPTH: usize = 32;
/// Guards the stack. ron counts several levels for one pair of brackets.
const RON_RECURSION_LIMIT: usize = 4 * MAX_DEPTH;

pub(crate) fn is_well_formed(file: &Arc<TextFile>) -> bool {
    parse(file).is_ok()
}

/// What a RON file is for, which its faults speak of.
#[derive(Clone, Copy)]
pub(super) enum Document {
    Pipeline,
    Script,
}

impl Document {
    fn name(self) -> &'static str {
        match self {
            Document::Pipeline => "pipeline",
            Document::Script => "pointer script",
        }
    }

    pub fn example(self) -> &'static str {
        match self {
            Document::Pipeline => r#"(passes: [(name: "main", shader: "main.wgsl")])"#,
            Document::Script => "[(time: 0, at: (0.5, 0.5), left: true), (time: 1, left: false)]",
        }
    }
}

pub(super) fn parse(file: &Arc<TextFile>) -> Result<Node, Diagnostic> {
    parse_as(file, Document::Pipeline)
}

pub(super) fn parse_as(file: &Arc<TextFile>, document: Document) -> Result<Node, Diagnostic> {
    check_length(file, document)?;

    // ron refuses a comment on a last line that has no line end.
    let text = format!("{}\n", file.text);
    let root = root_value(&text).map_err(|error| syntax_error(file, document, &error))?;

    let builder = TreeBuilder { file, text: &text };
    builder.node(root, 0)
}

fn check_length(file: &Arc<TextFile>, document: Document) -> Result<(), Diagnostic> {
    let start = file.span(0..0);
    let name = document.name();
    if file.text.len() > MAX_BYTES {
        let message = format!("the file is over the limit of 1 MiB for a {name}");
        return Err(Diagnostic::at(&start, message).help("split it, or shorten it"));
    }
    if slips::is_blank(&file.text) {
        let help = format!("a small {name} is {}", document.example());
        return Err(Diagnostic::at(&start, "the file is empty").help(help));
    }
    Ok(())
}

/// For RON that has no use here, such as a string of bytes.
fn unreadable(span: &Span, error: &ron::Error) -> Diagnostic {
    Diagnostic::at(span, format!("cannot read this value: {error}"))
        .help("write a number, a string in double quotes, or brackets")
}

fn too_deep(span: &Span) -> Diagnostic {
    let message = format!("brackets nest deeper than the limit of {MAX_DEPTH}");
    Diagnostic::at(span, message).help("look for brackets that are opened and never closed")
}

/// Checks the syntax of the whole text, and gives the value that follows any `#![enable(…)]`.
fn root_value(text: &str) -> Result<&RawValue, SpannedError> {
    let options = ron::Options::default().with_recursion_limit(RON_RECURSION_LIMIT);
    options.from_str::<IgnoredAny>(text)?;

    let after_attributes = ron::Deserializer::from_str(text)?.remainder();
    RawValue::from_ron(after_attributes)
}

fn syntax_error(file: &Arc<TextFile>, document: Document, error: &SpannedError) -> Diagnostic {
    let end_of_file = file.text.trim_end().len();
    let stopped_at = &error.span.end;
    let offset = file
        .offset(stopped_at.line, stopped_at.col)
        .min(end_of_file);
    let span = file.span(offset..offset + 1);
    let fault = |message: &str, help: &str| Diagnostic::at(&span, message).help(help);

    if error.code == ron::Error::ExceededRecursionLimit {
        return too_deep(&span);
    }
    if let Some(slip) = slips::explain(file, document, offset) {
        return slip;
    }
    match &error.code {
        ron::Error::ExpectedStringEnd => fault("this string never ends", "add the closing `\"`"),
        ron::Error::UnclosedBlockComment => {
            fault("this comment never ends", "add the closing `*/`")
        }
        _ if offset == end_of_file => fault(
            "the file ends too early",
            "a closing `)`, `]` or `}` is missing",
        ),
        ron::Error::ExpectedComma => fault(
            "expected a comma or a closing bracket",
            "put a `,` after the value before this",
        ),
        ron::Error::ExpectedMapColon => fault("expected a colon", "write `key: value`"),
        ron::Error::InvalidEscape(_) => fault(
            "unknown escape in a string",
            "write `/` in paths, or double the backslash",
        ),
        ron::Error::TrailingCharacters => {
            let help = match document {
                Document::Pipeline => "remove it, or a `)` that comes too early",
                Document::Script => "put all the cues in one `[ … ]`",
            };
            fault(
                &format!("text after the end of the {}", document.name()),
                help,
            )
        }
        other => fault(
            &other.to_string(),
            "look for a missing comma, quote or bracket at or just before this place",
        ),
    }
}

struct TreeBuilder<'a> {
    file: &'a Arc<TextFile>,
    /// The copy of the file's text that ron lends slices of.
    text: &'a str,
}

impl TreeBuilder<'_> {
    fn span_of(&self, slice: &str) -> Span {
        let start = slice.as_ptr().addr() - self.text.as_ptr().addr();
        self.file.span(start..start + slice.len())
    }

    fn node(&self, raw: &RawValue, depth: usize) -> Result<Node, Diagnostic> {
        let text = raw.trim().get_ron();
        let span = self.span_of(text);
        let has_brackets = text.ends_with([')', ']', '}']);
        if has_brackets && depth >= MAX_DEPTH {
            return Err(too_deep(&span));
        }

        let kind = match split_leading_word(text) {
            ("true", "") => Kind::Bool(true),
            ("false", "") => Kind::Bool(false),
            (word, "") => Kind::Word(word.to_owned()),
            (word, rest) => {
                let level = Level::read(rest).map_err(|error| unreadable(&span, &error))?;
                self.kind_of(level, word, rest, depth + 1)?
            }
        };
        Ok(without_some(Node::new(span, kind)))
    }

    /// `level` was read from `text`, and `word` stands before that, as in `Fixed(1, 2)`.
    fn kind_of(
        &self,
        level: Level<'_>,
        word: &str,
        text: &str,
        depth: usize,
    ) -> Result<Kind, Diagnostic> {
        match level {
            // ron narrows a float to f32 where it can; the digits as written are more exact.
            Level::Number(number) => Ok(Kind::Number(text.parse().unwrap_or(number))),
            Level::Text(text) => Ok(Kind::Text(text)),
            Level::Items(raw_items) => {
                let mut items = Vec::new();
                for item in raw_items {
                    items.push(self.node(item, depth)?);
                }
                if text.starts_with('[') {
                    Ok(Kind::List(items))
                } else if word.is_empty() {
                    Ok(Kind::Tuple(None, items))
                } else {
                    Ok(Kind::Tuple(Some(word.to_owned()), items))
                }
            }
            Level::Fields(raw_fields) => {
                let mut fields = Vec::new();
                for (name, value) in raw_fields {
                    let key = Node::new(self.span_of(name), Kind::Word(name.to_owned()));
                    fields.push((key, self.node(value, depth)?));
                }
                Ok(Kind::Struct(fields))
            }
            Level::Entries(raw_entries) => {
                let mut entries = Vec::new();
                for (key, value) in raw_entries {
                    entries.push((self.node(key, depth)?, self.node(value, depth)?));
                }
                Ok(Kind::Map(entries))
            }
        }
    }
}

/// Parts `Fixed` from `(1, 2)`. The word is empty where the value starts with none.
fn split_leading_word(text: &str) -> (&str, &str) {
    let (word, rest) = text.split_at(word_length(text));
    // The `r` of `r#"…"#` and the `b` of `b'…'` belong to their literal.
    let is_prefix = rest.starts_with(['"', '#', '\'']);
    if word.starts_with(char::is_alphabetic) && !is_prefix {
        (word, rest)
    } else {
        ("", text)
    }
}

/// `Some(value)` means the same as `value`.
fn without_some(node: Node) -> Node {
    match node.kind {
        Kind::Tuple(Some(word), mut items) if word == "Some" && items.len() == 1 => {
            let mut inner = items.remove(0);
            inner.outer = node.outer;
            inner
        }
        _ => node,
    }
}

/// One value, its children still raw.
enum Level<'a> {
    Number(f64),
    Text(String),
    Items(Vec<&'a RawValue>),
    Fields(Vec<(&'a str, &'a RawValue)>),
    Entries(Vec<(&'a RawValue, &'a RawValue)>),
}

impl Level<'_> {
    fn read(text: &str) -> Result<Level<'_>, ron::Error> {
        let mut parser = ron::Deserializer::from_str(text).map_err(|error| error.code)?;
        parser.deserialize_any(LevelVisitor {
            in_braces: text.starts_with('{'),
        })
    }
}

struct LevelVisitor {
    /// serde visits a struct and a map alike.
    in_braces: bool,
}

impl<'de> de::Visitor<'de> for LevelVisitor {
    type Value = Level<'de>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number, a string in double quotes, or brackets")
    }

    fn visit_i64<E>(self, number: i64) -> Result<Level<'de>, E> {
        Ok(Level::Number(number as f64))
    }

    fn visit_u64<E>(self, number: u64) -> Result<Level<'de>, E> {
        Ok(Level::Number(number as f64))
    }

    fn visit_f64<E>(self, number: f64) -> Result<Level<'de>, E> {
        Ok(Level::Number(number))
    }

    fn visit_str<E>(self, text: &str) -> Result<Level<'de>, E> {
        Ok(Level::Text(text.to_owned()))
    }

    fn visit_unit<E>(self) -> Result<Level<'de>, E> {
        Ok(Level::Items(Vec::new()))
    }

    fn visit_seq<A: de::SeqAccess<'de>>(self, mut sequence: A) -> Result<Level<'de>, A::Error> {
        let mut items = Vec::new();
        while let Some(item) = sequence.next_element()? {
            items.push(item);
        }
        Ok(Level::Items(items))
    }

    fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<Level<'de>, A::Error> {
        if self.in_braces {
            Ok(Level::Entries(raw_entries(map)?))
        } else {
            Ok(Level::Fields(raw_entries(map)?))
        }
    }
}

fn raw_entries<'de, K: Deserialize<'de>, A: de::MapAccess<'de>>(
    mut map: A,
) -> Result<Vec<(K, &'de RawValue)>, A::Error> {
    let mut entries = Vec::new();
    while let Some(entry) = map.next_entry()? {
        entries.push(entry);
    }
    Ok(entries)
}
