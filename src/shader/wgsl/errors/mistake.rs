//! A diagnostic whose places are still in the joined text.

use super::code::Bytes;
use crate::files::{Diagnostic, Fix, Span};
use crate::shader::includes;
use crate::shader::wgsl::joined::Joined;

/// In characters. Longer code is cut short in a message, though never in an edit.
const MAX_QUOTED: usize = 100;

/// A range, and what replaces it.
pub(super) type Edit = (Bytes, String);

pub(super) struct Mistake {
    pub place: Bytes,
    message: String,
    help: String,
    notes: Vec<(Bytes, String)>,
    mends: Vec<Mend>,
}

struct Mend {
    title: String,
    edits: Vec<Edit>,
    /// An `#include` line to add to the mistake's file.
    include: Option<String>,
}

/// Code in backticks, on one short line.
pub(super) fn quoted(code: &str) -> String {
    let line = code.split_whitespace().collect::<Vec<_>>().join(" ");
    match line.char_indices().nth(MAX_QUOTED) {
        Some((end, _)) => format!("`{}…`", &line[..end]),
        None => format!("`{line}`"),
    }
}

/// "1 argument", "2 arguments".
pub(super) fn counted(count: usize, noun: &str) -> String {
    let ending = if count == 1 { "" } else { "s" };
    format!("{count} {noun}{ending}")
}

impl Mistake {
    pub fn new(place: Bytes, message: impl Into<String>) -> Mistake {
        Mistake {
            place,
            message: message.into(),
            help: String::new(),
            notes: Vec::new(),
            mends: Vec::new(),
        }
    }

    pub fn help(mut self, help: impl Into<String>) -> Mistake {
        self.help = help.into();
        self
    }

    pub fn note(mut self, place: Bytes, note: impl Into<String>) -> Mistake {
        self.notes.push((place, note.into()));
        self
    }

    /// A quick fix that the help speaks of already.
    pub fn offer(mut self, title: impl Into<String>, edits: Vec<Edit>) -> Mistake {
        self.mends.push(Mend {
            title: title.into(),
            edits,
            include: None,
        });
        self
    }

    /// A quick fix, whose title also ends the help.
    pub fn mend(mut self, title: impl Into<String>, edits: Vec<Edit>) -> Mistake {
        let title = title.into();
        if !self.help.is_empty() {
            self.help += if self.mends.is_empty() { ": " } else { ", or " };
        }
        self.help += &title;
        self.offer(title, edits)
    }

    /// A quick fix of one edit, titled by what it writes.
    pub fn write(self, edit: Edit) -> Mistake {
        self.mend(format!("write {}", quoted(&edit.1)), vec![edit])
    }

    /// Types over the mistake's own place.
    pub fn retype(self, text: impl Into<String>) -> Mistake {
        let place = self.place.clone();
        self.write((place, text.into()))
    }

    pub fn did_you_mean(self, meant: &str) -> Mistake {
        let edit = (self.place.clone(), meant.to_owned());
        self.help(format!("did you mean `{meant}`?"))
            .offer(format!("write `{meant}`"), vec![edit])
    }

    /// Makes the last quick fix add this line too.
    pub fn including(mut self, line: &str) -> Mistake {
        if let Some(mend) = self.mends.last_mut() {
            mend.include = Some(line.to_owned());
        }
        self
    }

    pub fn into_diagnostic(self, joined: &Joined) -> Diagnostic {
        let place = joined.span(self.place);
        let mut diagnostic = Diagnostic::at(&place, self.message).help(self.help);
        for (bytes, note) in self.notes {
            diagnostic = diagnostic.note(&joined.span(bytes), note);
        }
        for mend in self.mends {
            let mut fix = Fix::new(mend.title);
            if let Some(line) = mend.include {
                fix = fix.edit(&place_for_include(&place), &format!("{line}\n"));
            }
            for (bytes, text) in mend.edits {
                fix = fix.edit(&joined.span(bytes), &text);
            }
            diagnostic = diagnostic.fix(fix);
        }
        diagnostic
    }
}

/// Above the file's first include, or else at its top.
fn place_for_include(place: &Span) -> Span {
    let file = &place.file;
    let first = includes(file).next();
    let start = first.map_or(0, |include| file.offset(include.span.line(), 1));
    file.span(start..start)
}
