//! glslang's log, and naga's refusals, as diagnostics in the user's own files.

use super::host::builtin_names;
use super::listing::Listing;
use super::names::original_name;
use crate::files::{Diagnostic, Span, closest};
use crate::shader::include::MAX_REPORTED;
use crate::shader::lexer::words;
use crate::shader::validate::without_handles;

/// A shorter name is close to too many others for a suggestion to help.
const SHORTEST_NAME_TO_CORRECT: usize = 3;

/// Never empty.
pub(super) fn explain(log: &str, listing: &Listing) -> Vec<Diagnostic> {
    let mut errors: Vec<LoggedError<'_>> = log
        .lines()
        .filter_map(LoggedError::parse)
        .filter(|error| !error.message.contains("compilation terminated"))
        .collect();
    if errors.is_empty() {
        return vec![linker_error(log, listing)];
    }

    // One slip often gives several messages for its line.
    errors.dedup_by_key(|error| error.line);
    errors.truncate(MAX_REPORTED);
    errors
        .iter()
        .map(|error| error.diagnostic(listing))
        .collect()
}

/// The linker names no line. It lists a function with no body as `name(types`, on the next line.
fn linker_error(log: &str, listing: &Listing) -> Diagnostic {
    let start = listing.whole_line(1);
    if let Some((_, after)) = log.split_once("No function definition (body) found:")
        && let Some((mangled, _)) = after.split_once('(')
    {
        let name = original_name(mangled.trim());
        let place = listing.first_mention(name).unwrap_or(start);
        return Diagnostic::at(&place, format!("`{name}` is called, but has no body"))
            .help("write the function, with the same parameter types as its declaration");
    }
    if let Some((_, after)) = log.split_once("Recursion detected:")
        && let Some((mangled, _)) = after.split_once('(')
    {
        let name = original_name(mangled.trim());
        let place = listing.first_mention(name).unwrap_or(start);
        return Diagnostic::at(&place, format!("`{name}` leads to a call of itself"))
            .help("a GPU has no recursion: use a loop");
    }
    Diagnostic::at(&start, single_spaced(log)).help("undo the last change, or write it another way")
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
        // Its parser has a stack of 10,000 places, and each `else if` takes seven.
        if self.message == "memory exhausted" {
            let message = "statements nest deeper than GLSL's limit, of about 1400 `else` branches";
            return Diagnostic::at(&listing.whole_line(self.line), message)
                .help("use a `switch` or a table");
        }

        let message = if self.word.is_empty() {
            self.message.clone()
        } else {
            format!("`{}`: {}", self.word, self.message)
        };
        let fault = Diagnostic::at(&listing.place(self.line, self.word), message);
        self.with_help(fault, listing)
    }

    fn with_help(&self, fault: Diagnostic, listing: &Listing) -> Diagnostic {
        let is_unknown_name =
            self.message.contains("undeclared") || self.message.contains("no matching overloaded");
        if is_unknown_name && self.word.len() >= SHORTEST_NAME_TO_CORRECT {
            let known = words(&listing.text).chain(builtin_names());
            if let Some(near) = closest(self.word, known) {
                return fault.suggest(self.word, [near], "");
            }
        }

        if self.message.contains("syntax error") {
            fault.help("look for a missing `;`, `,` or bracket at or just before this place")
        } else {
            fault.help("check the names and types on this line")
        }
    }
}

fn single_spaced(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}
