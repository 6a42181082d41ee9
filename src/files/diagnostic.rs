//! What went wrong, where, and how to mend it.

use serde_json::{Value, json};

use super::diagnostic_fix::only_place_of;
use super::{FilePath, Fix, Span, TextFile, closest, escape_controls_keeping_layout, suggestion};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Severity {
    Error,
    Warning,
}

impl Severity {
    pub fn name(self) -> &'static str {
        match self {
            Severity::Error => "error",
            Severity::Warning => "warning",
        }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Diagnostic {
    pub severity: Severity,
    pub message: String,
    pub span: Option<Span>,
    pub help: Option<String>,
    /// Further places, each with what it has to do with the fault.
    pub notes: Vec<(Span, String)>,
    /// Ways to mend it, the likeliest first. Boxed, to keep every `Result` small.
    pub fixes: Box<[Fix]>,
}

impl Diagnostic {
    /// A fault that belongs to no file, such as a missing driver.
    pub fn new(message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            message: message.into(),
            span: None,
            help: None,
            notes: Vec::new(),
            fixes: Box::default(),
        }
    }

    pub fn at(span: &Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic {
            span: Some(span.clone()),
            ..Diagnostic::new(message)
        }
    }

    /// A fault of a file as a whole.
    pub fn in_file(path: &FilePath, message: impl Into<String>) -> Diagnostic {
        let without_text = TextFile::new(path.clone(), "");
        Diagnostic::at(&without_text.span(0..0), message)
    }

    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help = Some(help.into());
        self
    }

    pub fn note(mut self, span: &Span, note: impl Into<String>) -> Diagnostic {
        self.notes.push((span.clone(), note.into()));
        self
    }

    pub fn fix(mut self, fix: Fix) -> Diagnostic {
        let mut fixes = self.fixes.into_vec();
        fixes.push(fix);
        self.fixes = fixes.into();
        self
    }

    /// A fix that types `replacement` over the fault's whole place.
    pub fn replace_with(self, replacement: &str) -> Diagnostic {
        match &self.span {
            Some(span) => {
                let fix = Fix::replace(span, replacement);
                self.fix(fix)
            }
            None => self,
        }
    }

    /// A fix that types `meant` over the word `wrong`, if that stands in the fault's place.
    pub fn respell(self, wrong: &str, meant: &str) -> Diagnostic {
        let span = self.span.as_ref();
        match span.and_then(|span| only_place_of(wrong, span)) {
            Some(place) => self.fix(Fix::replace(&place, meant)),
            None => self,
        }
    }

    /// The help of [`suggestion`], with a fix if one name is near.
    pub fn suggest<S: AsRef<str>>(
        self,
        wrong: &str,
        known: impl IntoIterator<Item = S>,
        otherwise: &str,
    ) -> Diagnostic {
        let known: Vec<S> = known.into_iter().collect();
        let helped = self.help(suggestion(wrong, &known, otherwise));
        match closest(wrong, &known) {
            Some(meant) => helped.respell(wrong, meant.as_ref()),
            None => helped,
        }
    }

    pub fn warning(mut self) -> Diagnostic {
        self.severity = Severity::Warning;
        self
    }

    pub fn is_in(&self, path: &FilePath) -> bool {
        self.span
            .as_ref()
            .is_some_and(|span| span.file.path == *path)
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// The message and its help, without the excerpt.
    pub fn to_sentence(&self) -> String {
        let message = capitalised(&self.message);
        let sentence = match &self.help {
            Some(help) => format!("{message}: {help}"),
            None => message,
        };
        escape_controls_keeping_layout(&sentence).into_owned()
    }

    /// The texts are escaped here too, since JSON's own escapes leave DEL and C1 raw.
    pub fn to_json(&self) -> Value {
        let span = self.span.as_ref();
        let fixes: Vec<Value> = self.fixes.iter().map(Fix::to_json).collect();
        json!({
            "file": span.map(|span| span.file.path.to_string()),
            "line": span.map(Span::line),
            "column": span.map(Span::column),
            "message": escape_controls_keeping_layout(&self.message),
            "help": self.help.as_deref().map(escape_controls_keeping_layout),
            "severity": self.severity.name(),
            "fixes": fixes,
        })
    }
}

pub(super) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    match letters.next() {
        Some(first) => format!("{}{}", first.to_uppercase(), letters.as_str()),
        None => String::new(),
    }
}

pub(crate) fn has_errors(diagnostics: &[Diagnostic]) -> bool {
    diagnostics.iter().any(Diagnostic::is_error)
}

impl From<Diagnostic> for Vec<Diagnostic> {
    fn from(diagnostic: Diagnostic) -> Self {
        vec![diagnostic]
    }
}
