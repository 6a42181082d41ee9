//! The values that the service answers with. A bare range lies in the file that was asked about.

use std::ops::Range;

use crate::files::Span;

/// What a name stands for, to choose its icon by.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Function,
    Variable,
    Constant,
    Field,
    Type,
    Keyword,
    /// One of a few words, such as `Nearest` or a parameter's choice.
    Choice,
    Pass,
    Resource,
    File,
    Folder,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Completions {
    /// What has been typed of the word, up to the caret. An item's `insert` takes its place.
    pub range: Range<usize>,
    /// Those that match what has been typed, the best first.
    pub items: Vec<Completion>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Completion {
    pub label: String,
    pub kind: Kind,
    /// One line, such as a type or a signature.
    pub detail: String,
    pub documentation: String,
    pub insert: String,
    /// Where in `insert` the caret belongs, if not at its end.
    pub caret: Option<usize>,
    /// The `#include` line that the name needs. It goes elsewhere in the same file.
    pub include: Option<Edit>,
}

impl Completion {
    pub(super) fn new(label: impl Into<String>, kind: Kind) -> Completion {
        let label = label.into();
        Completion {
            insert: label.clone(),
            label,
            kind,
            detail: String::new(),
            documentation: String::new(),
            caret: None,
            include: None,
        }
    }

    pub(super) fn detail(mut self, detail: impl Into<String>) -> Completion {
        self.detail = detail.into();
        self
    }

    pub(super) fn documentation(mut self, documentation: impl Into<String>) -> Completion {
        self.documentation = documentation.into();
        self
    }

    /// Inserts both texts, and leaves the caret between them.
    pub(super) fn around_caret(mut self, before: &str, after: &str) -> Completion {
        self.insert = format!("{before}{after}");
        self.caret = (!after.is_empty()).then_some(before.len());
        self
    }
}

/// Puts `text` in the place of `span`. The span holds the file's text as it was before any edit.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Edit {
    pub span: Span,
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Hover {
    /// The word that it speaks of.
    pub range: Range<usize>,
    /// A declaration, to show as code.
    pub code: String,
    /// Plain sentences, with `backticks` around code. It may be empty.
    pub documentation: String,
}

/// The call that the caret is in.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Call {
    /// Never empty.
    pub signatures: Vec<Signature>,
    /// The first of them that takes enough arguments.
    pub active: usize,
    /// The argument that the caret is in, from 0. It may lie beyond the last parameter.
    pub argument: usize,
}

impl Call {
    pub(super) fn new(signatures: Vec<Signature>, argument: usize) -> Option<Call> {
        let takes_enough = |signature: &Signature| argument < signature.parameters.len();
        let active = signatures.iter().position(takes_enough).unwrap_or(0);
        (!signatures.is_empty()).then_some(Call {
            signatures,
            active,
            argument,
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Signature {
    pub label: String,
    /// Ranges of `label`.
    pub parameters: Vec<Range<usize>>,
    pub documentation: String,
}

impl Signature {
    /// `head(parameters)tail`.
    pub(super) fn new(head: &str, parameters: &[String], tail: &str) -> Signature {
        let mut label = format!("{head}(");
        let mut ranges = Vec::new();
        for parameter in parameters {
            if !ranges.is_empty() {
                label += ", ";
            }
            ranges.push(label.len()..label.len() + parameter.len());
            label += parameter;
        }
        Signature {
            label: format!("{label}){tail}"),
            parameters: ranges,
            documentation: String::new(),
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Reference {
    pub span: Span,
    pub is_declaration: bool,
}

/// An entry of a file's outline.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Heading {
    pub name: String,
    pub detail: String,
    pub kind: Kind,
    /// All of it, and its name within that.
    pub range: Range<usize>,
    pub name_range: Range<usize>,
    pub children: Vec<Heading>,
}
