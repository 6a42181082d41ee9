//! What went wrong, where, and how to mend it, in rustc's layout.

use std::fmt;

use serde_json::{Value, json};

use super::{FilePath, Span, TextFile};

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
        Diagnostic::at(&TextFile::new(path.clone(), "").span(0..0), message)
    }

    pub fn help(mut self, help: impl Into<String>) -> Diagnostic {
        self.help = Some(help.into());
        self
    }

    pub fn note(mut self, span: &Span, note: impl Into<String>) -> Diagnostic {
        self.notes.push((span.clone(), note.into()));
        self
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
        let mut letters = self.message.chars();
        let message: String = letters
            .next()
            .into_iter()
            .flat_map(char::to_uppercase)
            .chain(letters)
            .collect();
        self.help
            .as_ref()
            .map_or(message.clone(), |help| format!("{message}: {help}"))
    }

    pub fn to_json(&self) -> Value {
        let span = self.span.as_ref();
        json!({
            "file": span.map(|span| span.file.path.to_string()),
            "line": span.map(Span::line),
            "column": span.map(Span::column),
            "message": self.message,
            "help": self.help,
            "severity": self.severity.name(),
        })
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

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let spans = self
            .span
            .iter()
            .chain(self.notes.iter().map(|(span, _)| span));
        let gutter = spans
            .map(|span| span.line().to_string().len())
            .max()
            .unwrap_or(1);
        write!(f, "{}: {}", self.severity.name(), self.message)?;
        if let Some(span) = &self.span {
            write_excerpt(f, span, gutter, "-->", '^', "")?;
        }
        for (span, note) in &self.notes {
            write_excerpt(f, span, gutter, ":::", '-', note)?;
        }
        match &self.help {
            Some(help) => write!(f, "\n{:gutter$} = help: {help}", ""),
            None => Ok(()),
        }
    }
}

fn write_excerpt(
    f: &mut fmt::Formatter<'_>,
    span: &Span,
    gutter: usize,
    arrow: &str,
    mark: char,
    label: &str,
) -> fmt::Result {
    /// Generated or minified files can have lines of any length.
    const WINDOW: usize = 160;
    write!(f, "\n{:gutter$}{arrow} {span:?}", "")?;
    if span.file.text.is_empty() {
        return Ok(());
    }
    let column = span.column() - 1;
    let skipped = if column < WINDOW * 3 / 4 {
        0
    } else {
        column - WINDOW / 2
    };
    let printable = |c: char| if c.is_control() { ' ' } else { c };
    let line: String = span
        .source_line()
        .chars()
        .skip(skipped)
        .take(WINDOW)
        .map(printable)
        .collect();
    let indent = column - skipped;
    let room = line.chars().count().saturating_sub(indent);
    let marks = mark
        .to_string()
        .repeat(span.text().chars().count().min(room).max(1));
    write!(f, "\n{:gutter$} |\n{:gutter$} | {line}", "", span.line())?;
    write!(
        f,
        "\n{:gutter$} | {:indent$}{}",
        "",
        "",
        format!("{marks} {label}").trim_end()
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn reads_like_rustc_and_counts_columns_in_characters() {
        let file = TextFile::new(FilePath::Builtin("a.wgsl".into()), "one\r\né = colr;\r\n");
        let start = file.text.find("colr").unwrap();
        let diagnostic = Diagnostic::at(&file.span(start..start + 4), "unknown name")
            .help("did you mean `color`?");
        let expected = "error: unknown name\n --> <built-in>/a.wgsl:2:5\n  |\n2 | é = colr;\n  |     ^^^^\n  = help: did you mean `color`?";
        assert_eq!(diagnostic.to_string(), expected);
    }
}
