//! RON as a tree that knows the place of every value.
//!
//! The `ron` crate does the parsing. It reports no spans, but it lends out each value's raw text
//! as a slice of the file, and a slice's address is its place.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use ron::value::RawValue;
use serde::de::{self, Deserialize, Deserializer, IgnoredAny};

use crate::files::{Diagnostic, Span, TextFile};

const MAX_BYTES: usize = 1 << 20;
const MAX_DEPTH: usize = 32;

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

    /// A string or a bare word.
    pub fn name(&self) -> Option<&str> {
        match &self.kind {
            Kind::Text(name) | Kind::Word(name) => Some(name),
            _ => None,
        }
    }

    pub fn get(&self, key: &str) -> Option<&Node> {
        self.entries()?
            .iter()
            .find(|(name, _)| name.name() == Some(key))
            .map(|(_, value)| value)
    }

    pub fn describe(&self) -> &'static str {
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

pub(crate) fn is_well_formed(file: &Arc<TextFile>) -> bool {
    parse(file).is_ok()
}

pub(super) fn parse(file: &Arc<TextFile>) -> Result<Node, Diagnostic> {
    let start = file.span(0..0);
    if file.text.trim().is_empty() {
        return Err(Diagnostic::at(&start, "the file is empty").help(
            r#"the least a pipeline needs is (passes: [(name: "main", shader: "main.wgsl")])"#,
        ));
    }
    if file.text.len() > MAX_BYTES {
        return Err(
            Diagnostic::at(&start, "the file is over the limit of 1 MiB for a pipeline")
                .help("split it, or shorten it"),
        );
    }
    // ron refuses a comment on a last line that has no line end.
    let padded = format!("{}\n", file.text);
    let options = ron::Options::default().with_recursion_limit(4 * MAX_DEPTH);
    let failed = |error: ron::error::SpannedError| syntax_error(file, &error);
    options.from_str::<IgnoredAny>(&padded).map_err(failed)?;
    let body = ron::Deserializer::from_str(&padded)
        .map_err(failed)?
        .remainder();
    let raw = RawValue::from_ron(body).map_err(failed)?;
    Builder {
        file,
        text: &padded,
    }
    .node(raw, 0)
}

fn syntax_error(file: &Arc<TextFile>, error: &ron::error::SpannedError) -> Diagnostic {
    use ron::Error as E;
    let end = file.text.trim_end().len();
    let offset = file
        .offset(error.span.end.line, error.span.end.col)
        .min(end);
    let (message, help): (String, &str) = match &error.code {
        E::ExpectedStringEnd => ("this string never ends".into(), "add the closing `\"`"),
        E::UnclosedBlockComment => ("this comment never ends".into(), "add the closing `*/`"),
        _ if offset == end => (
            "the file ends too early".into(),
            "a closing `)`, `]` or `}` is missing",
        ),
        E::ExpectedComma => (
            "expected a comma or a closing bracket".into(),
            "put a `,` after the value before this",
        ),
        E::ExpectedMapColon => ("expected a colon".into(), "write `key: value`"),
        E::InvalidEscape(_) => (
            "unknown escape in a string".into(),
            "write `/` in paths, or double the backslash",
        ),
        E::TrailingCharacters => (
            "text after the end of the pipeline".into(),
            "remove it, or a `)` that comes too early",
        ),
        other => (
            other.to_string(),
            "look for a missing comma, quote or bracket at or just before this place",
        ),
    };
    Diagnostic::at(&file.span(offset..offset + 1), message).help(help)
}

struct Builder<'a> {
    file: &'a Arc<TextFile>,
    text: &'a str,
}

impl<'a> Builder<'a> {
    fn range(&self, slice: &str) -> Range<usize> {
        let start = slice.as_ptr().addr() - self.text.as_ptr().addr();
        start..start + slice.len()
    }

    fn node(&self, raw: &'a RawValue, depth: usize) -> Result<Node, Diagnostic> {
        let text = raw.trim().get_ron();
        let span = self.file.span(self.range(text));
        if depth > MAX_DEPTH {
            return Err(Diagnostic::at(
                &span,
                format!("brackets nest deeper than the limit of {MAX_DEPTH}"),
            ));
        }
        let word_length = text
            .find(|c: char| !c.is_alphanumeric() && c != '_')
            .unwrap_or(text.len());
        let is_word = text.starts_with(char::is_alphabetic)
            && !text[word_length..].starts_with(['"', '#', '\'']);
        let (word, rest) = text.split_at(if is_word { word_length } else { 0 });
        let kind = match (word, rest) {
            ("true" | "false", "") => Kind::Bool(word == "true"),
            (_, "") => Kind::Word(word.to_owned()),
            _ => {
                let unreadable = |error: ron::Error| {
                    Diagnostic::at(&span, format!("cannot read this value: {error}"))
                };
                let mut parser =
                    ron::Deserializer::from_str(rest).map_err(|error| unreadable(error.code))?;
                let shallow = parser
                    .deserialize_any(Shallow {
                        braces: rest.starts_with('{'),
                    })
                    .map_err(unreadable)?;
                self.deepen(shallow, word, rest, depth + 1)?
            }
        };
        match kind {
            Kind::Tuple(Some(name), mut items) if name == "Some" && items.len() == 1 => Ok(Node {
                outer: span.range,
                ..items.remove(0)
            }),
            kind => Ok(Node {
                outer: span.range.clone(),
                span,
                kind,
            }),
        }
    }

    fn deepen(
        &self,
        level: Level<'a>,
        word: &str,
        text: &str,
        depth: usize,
    ) -> Result<Kind, Diagnostic> {
        let node = |raw: &'a RawValue| self.node(raw, depth);
        Ok(match level {
            // ron narrows a float to f32 where it can; the digits as written are more exact.
            Level::Number(number) => Kind::Number(text.parse().unwrap_or(number)),
            Level::Text(text) => Kind::Text(text),
            Level::Items(items) => {
                let items = items.into_iter().map(node).collect::<Result<_, _>>()?;
                match text.starts_with('[') {
                    true => Kind::List(items),
                    false => Kind::Tuple((!word.is_empty()).then(|| word.to_owned()), items),
                }
            }
            Level::Fields(fields) => {
                let key = |name: &str| Node {
                    span: self.file.span(self.range(name)),
                    outer: self.range(name),
                    kind: Kind::Word(name.into()),
                };
                let fields = fields
                    .into_iter()
                    .map(|(name, value)| Ok((key(name), node(value)?)));
                Kind::Struct(fields.collect::<Result<_, Diagnostic>>()?)
            }
            Level::Entries(entries) => {
                let entries = entries
                    .into_iter()
                    .map(|(key, value)| Ok((node(key)?, node(value)?)));
                Kind::Map(entries.collect::<Result<_, Diagnostic>>()?)
            }
        })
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

struct Shallow {
    braces: bool,
}

impl<'de> de::Visitor<'de> for Shallow {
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

    fn visit_seq<A: de::SeqAccess<'de>>(self, mut items: A) -> Result<Level<'de>, A::Error> {
        std::iter::from_fn(|| items.next_element().transpose())
            .collect::<Result<_, _>>()
            .map(Level::Items)
    }

    fn visit_map<A: de::MapAccess<'de>>(self, map: A) -> Result<Level<'de>, A::Error> {
        if self.braces {
            entries(map).map(Level::Entries)
        } else {
            entries(map).map(Level::Fields)
        }
    }
}

fn entries<'de, K: Deserialize<'de>, A: de::MapAccess<'de>>(
    mut map: A,
) -> Result<Vec<(K, &'de RawValue)>, A::Error> {
    std::iter::from_fn(|| map.next_entry().transpose()).collect()
}
