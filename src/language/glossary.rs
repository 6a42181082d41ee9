//! Short texts on the words that nobody declares: keywords, attributes, annotations and RON's fields.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::LazyLock;

use super::{Completion, Hover, Kind, Signature};

static SECTIONS: LazyLock<BTreeMap<&str, Vec<Term>>> =
    LazyLock::new(|| read(include_str!("reference/glossary.txt")));

pub(super) struct Term {
    pub word: &'static str,
    /// How it is written, which starts with the word.
    pub form: &'static str,
    pub text: &'static str,
}

impl Term {
    pub fn hover(&self, range: Range<usize>) -> Hover {
        Hover {
            range,
            code: self.form.to_owned(),
            documentation: self.text.to_owned(),
        }
    }

    /// Of a form that ends in brackets.
    pub fn signature(&self) -> Option<Signature> {
        let (head, parameters) = self.form.strip_suffix(')')?.split_once('(')?;
        let parameters: Vec<String> = parameters.split(", ").map(String::from).collect();
        Some(Signature {
            documentation: self.text.to_owned(),
            ..Signature::new(head, &parameters, "")
        })
    }
}

/// `[section]` starts a section, and `FORM | TEXT` is a term. Other lines are comments.
fn read(text: &'static str) -> BTreeMap<&'static str, Vec<Term>> {
    let mut sections: BTreeMap<&str, Vec<Term>> = BTreeMap::new();
    let mut section = "";
    for line in text.lines() {
        if let Some(name) = line.strip_prefix('[') {
            section = name.trim_end_matches(']');
        } else if let Some((form, text)) = line.split_once(" | ") {
            let mut words = form.split(|c: char| !c.is_alphanumeric() && c != '_');
            let word = words.find(|word| !word.is_empty()).unwrap_or(form);
            let form = form.trim_end();
            let terms = sections.entry(section).or_default();
            terms.push(Term { word, form, text });
        }
    }
    sections
}

pub(super) fn terms(section: &str) -> &'static [Term] {
    SECTIONS.get(section).map_or(&[], Vec::as_slice)
}

pub(super) fn meaning(section: &str, word: &str) -> Option<&'static Term> {
    terms(section).iter().find(|term| term.word == word)
}

pub(super) fn completions(section: &str, kind: Kind) -> Vec<Completion> {
    let item = |term: &Term| {
        let detail = if term.form == term.word {
            ""
        } else {
            term.form
        };
        Completion::new(term.word, kind)
            .detail(detail)
            .documentation(term.text)
    };
    terms(section).iter().map(item).collect()
}

/// Such as "`a`, `b` and `c`".
pub(super) fn listed<'a>(names: impl IntoIterator<Item = &'a str>) -> String {
    let names: Vec<String> = names.into_iter().map(|name| format!("`{name}`")).collect();
    match names.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} and {last}", others.join(", ")),
        _ => names.concat(),
    }
}
