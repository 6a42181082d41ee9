//! glslang's log, and naga's refusals, as diagnostics in the user's own files.

use super::host::builtin_names;
use super::listing::Listing;
use super::names::original_name;
use crate::files::{Diagnostic, Span, closest};
use crate::shader::lexer::words;
use crate::shader::validate::without_handles;

/// A shorter name is close to too many others for a suggestion to help.
const SHORTEST_NAME_TO_CORRECT: usize = 3;

/// Never empty.
pub(super) fn explain(log: &str, listing: &Listing) -> Vec<Diagnostic> {
    let mut faults: Vec<Diagnostic> = log
        .lines()
        .filter_map(LoggedError::parse)
        .filter(|error| !error.message.contains("compilation terminated"))
        .map(|error| error.diagnostic(listing))
        .collect();

    // One slip often gives several messages for its line.
    faults.dedup_by_key(|fault| {
        let span = fault.span.as_ref()?;
        Some((span.file.path.clone(), span.line()))
    });

    // The linker's errors name no line.
    if faults.is_empty() {
        let fault = Diagnostic::at(&listing.whole_line(1), single_spaced(log));
        faults.push(fault.help("give every function that is called a body"));
    }
    faults
}

/// For what glslang accepts and naga does not.
pub(super) fn unsupported(place: &Span, what: &str) -> Diagnostic {
    let message = format!("glisten cannot translate this: {}", without_handles(what));
    Diagnostic::at(place, message)
        .help("it is valid GLSL that WebGPU has no form for: write it another way")
}

/// A line of the log, which looks like `ERROR: 0:12: 'name' : undeclared identifier`.
struct LoggedError<'a> {
    line: usize,
    /// As the user wrote it. It may be empty.
    word: &'a str,
    message: String,
}

impl<'a> LoggedError<'a> {
    fn parse(text: &'a str) -> Option<LoggedError<'a>> {
        let (place, rest) = text.strip_prefix("ERROR: ")?.split_once(": '")?;
        let (word, message) = rest.split_once("' :")?;
        let line = place.split(':').nth(1)?;
        Some(LoggedError {
            line: line.parse().ok()?,
            word: original_name(word),
            message: single_spaced(message),
        })
    }

    fn diagnostic(&self, listing: &Listing) -> Diagnostic {
        let message = if self.word.is_empty() {
            self.message.clone()
        } else {
            format!("`{}`: {}", self.word, self.message)
        };
        Diagnostic::at(&listing.place(self.line, self.word), message).help(self.help(listing))
    }

    fn help(&self, listing: &Listing) -> String {
        let is_unknown_name =
            self.message.contains("undeclared") || self.message.contains("no matching overloaded");
        if is_unknown_name && self.word.len() >= SHORTEST_NAME_TO_CORRECT {
            let known = words(&listing.text).chain(builtin_names());
            if let Some(near) = closest(self.word, known) {
                return format!("did you mean `{near}`?");
            }
        }

        if self.message.contains("syntax error") {
            "look for a missing `;`, `,` or bracket at or just before this place".into()
        } else {
            "check the names and types on this line".into()
        }
    }
}

fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
