//! What naga has against a draft.

use std::collections::HashMap;

use naga::front::wgsl::{ParseError, parse_str};

use super::draft::Draft;
use crate::shader::validate::{assign_bindings, validate};
use crate::shader::wgsl::errors::code::Bytes;
use crate::shader::wgsl::errors::mistake::Mistake;
use crate::shader::wgsl::errors::wording::{self, Words};

/// How naga's errors of syntax start.
const SYNTAX: [&str; 12] = [
    "expected ",
    "name `",
    "invalid numeric literal",
    "numeric literal not",
    "Identifier ",
    "unknown attribute",
    "unknown builtin",
    "repeated attribute",
    "unterminated block comment",
    "workgroup size is missing",
    "input/output binding",
    "invalid address space for local",
];
/// These start alike, but come later, once names are known.
const NOT_SYNTAX: [&str; 3] = [
    "expected an image",
    "expected variable access",
    "expected function name",
];

#[derive(Clone, Copy, PartialEq)]
pub(in crate::shader::wgsl::errors) enum Stage {
    Syntax,
    UnknownName,
    Meaning,
}

pub(in crate::shader::wgsl::errors) struct Failure {
    pub stage: Stage,
    pub item: Option<usize>,
    /// Where the parser points. The validator's places are not used: for a `let`, they lie at its value.
    pub place: Option<Bytes>,
    /// The parser's other places, each with its label.
    pub others: Vec<(Bytes, String)>,
    /// The parser's own message. Empty if it was content.
    pub said: String,
    pub words: Words,
}

impl Failure {
    pub fn of_whole(text: &str) -> Option<Failure> {
        Failure::of(&Draft::whole(text), &HashMap::new())
    }

    pub(super) fn of(draft: &Draft, items: &HashMap<&str, usize>) -> Option<Failure> {
        let mut module = match parse_str(&draft.text) {
            Ok(module) => module,
            Err(error) => return Some(Failure::of_parser(&error, draft)),
        };
        assign_bindings(&mut module);
        let invalid = validate(&module).err()?;

        let by_name = wording::owner(&invalid.error).and_then(|name| items.get(name).copied());
        let by_place = || (!invalid.range.is_empty()).then(|| draft.origin(&invalid.range).item);
        Some(Failure {
            stage: Stage::Meaning,
            item: by_name.or_else(by_place),
            place: None,
            others: Vec::new(),
            said: String::new(),
            words: wording::of_validator(&invalid.error, &module),
        })
    }

    fn of_parser(error: &ParseError, draft: &Draft) -> Failure {
        let mut labels = error
            .labels()
            .filter_map(|(span, label)| Some((span.to_range()?, label)));
        let first = labels.next().map(|(range, _)| range);
        let origin = first.as_ref().map(|range| draft.origin(range));
        let marked = first.map_or("", |range| draft.quotable(range));

        let others = labels.map(|(range, label)| (draft.origin(&range).bytes, label.to_owned()));
        Failure {
            stage: stage_of(error.message()),
            item: origin.as_ref().map(|origin| origin.item),
            place: origin.map(|origin| origin.bytes),
            others: others.collect(),
            said: error.message().to_owned(),
            words: wording::of_parser(error, marked),
        }
    }

    /// In the words for its kind. `otherwise` is its place, if it has none.
    pub fn into_mistake(self, otherwise: Bytes) -> Mistake {
        let place = self.place.unwrap_or(otherwise);
        Mistake::new(place, self.words.message).help(self.words.help)
    }
}

fn stage_of(message: &str) -> Stage {
    let starts_with_any = |starts: &[&str]| starts.iter().any(|start| message.starts_with(start));
    if message.starts_with("no definition in scope") {
        Stage::UnknownName
    } else if starts_with_any(&SYNTAX) && !starts_with_any(&NOT_SYNTAX) {
        Stage::Syntax
    } else {
        Stage::Meaning
    }
}
