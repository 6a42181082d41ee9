//! A GLSL shader with its includes in place, and the way from each of its lines to the real file.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use super::lexer;
use crate::files::{Diagnostic, Span, TextFile};
use crate::shader::include::Expanded;
use crate::shader::lexer::{Token, TokenKind, code_tokens};

/// The host decides these, so glslang never sees them.
const HOST_DIRECTIVES: [&str; 4] = ["version", "extension", "line", "include"];
/// Stands in place of an include that failed, so that it is an error unless an `#if` leaves it out.
/// It is as long as `#include`.
const FAILED_INCLUDE: &[u8] = b"#error 0";

#[derive(Default)]
pub(super) struct Listing {
    pub text: String,
    /// For each line of `text`, the real line. There is always at least one.
    lines: Vec<Span>,
}

impl Listing {
    pub fn of(expanded: &Expanded) -> Result<Listing, Diagnostic> {
        let mut listing = Listing::default();
        let mut seen = HashSet::new();
        for file in expanded.roots() {
            listing.append(expanded, file, &mut seen);
        }

        if listing.text.contains('\0') {
            let fault = Diagnostic::at(&expanded.start(), "this file is not text");
            return Err(fault.help("save it as UTF-8"));
        }
        Ok(listing)
    }

    /// Adds a file, with what it includes after each include's line, unless it is there already.
    fn append(
        &mut self,
        expanded: &Expanded,
        file: &Arc<TextFile>,
        seen: &mut HashSet<*const TextFile>,
    ) {
        let is_new = seen.insert(Arc::as_ptr(file));
        if !is_new {
            return;
        }

        let links: Vec<_> = expanded.links_from(file).collect();
        let mut start = 0;
        for line in code_of(file, expanded).split_inclusive('\n') {
            let end = start + line.len();
            let content = line.trim_end_matches(['\r', '\n']);
            self.push_line(content, file.span(start..start + content.len()));
            for link in &links {
                if (start..end).contains(&link.directive.range.start) {
                    self.append(expanded, &link.included, seen);
                }
            }
            start = end;
        }

        // A backslash at a file's end must not swallow the next file's first line.
        if self.lines.is_empty() || self.text.ends_with("\\\n") {
            self.push_line("", file.span(start..start));
        }
    }

    fn push_line(&mut self, content: &str, real_line: Span) {
        // Web pages turn spaces into no-break spaces.
        self.text += &content.replace(char::is_whitespace, " ");
        self.text.push('\n');
        self.lines.push(real_line);
    }

    /// The first of `words` on a line, else the whole line. Lines count from 1.
    fn place_of_any(&self, line: usize, words: &[&str]) -> Span {
        let real_line = &self.lines[line.clamp(1, self.lines.len()) - 1];
        let text = real_line.text();
        let range = match code_tokens(text).find(|token| words.contains(&token.text)) {
            Some(token) => token.range(),
            None => trimmed_range(text),
        };
        let start = real_line.range.start;
        real_line.file.span(start + range.start..start + range.end)
    }

    pub fn place(&self, line: usize, word: &str) -> Span {
        self.place_of_any(line, &[word])
    }

    pub fn place_of_loop(&self, line: usize) -> Span {
        self.place_of_any(line, &["for", "while", "do"])
    }

    pub fn whole_line(&self, line: usize) -> Span {
        self.place_of_any(line, &[])
    }

    pub fn last_line(&self) -> Span {
        self.whole_line(self.lines.len())
    }

    /// Moves a fault from the preprocessed text to the real one.
    pub fn relocate(&self, mut fault: Diagnostic) -> Diagnostic {
        if let Some(span) = &mut fault.span {
            *span = self.place(span.line(), span.text());
        }
        for (span, _) in &mut fault.notes {
            *span = self.place(span.line(), span.text());
        }
        fault
    }
}

fn trimmed_range(text: &str) -> Range<usize> {
    let indent = text.len() - text.trim_start().len();
    indent..text.trim_end().len()
}

/// A file's text with every offset kept. Comments go, since they may hold anything, and so do the
/// directives that the host decides.
fn code_of(file: &Arc<TextFile>, expanded: &Expanded) -> String {
    let mut code = file.text.as_bytes().to_vec();
    for token in lexer::tokens(&file.text) {
        if token.kind != TokenKind::Comment && !is_host_directive(&token) {
            continue;
        }
        let span = file.span(token.range());
        let bytes = &mut code[token.range()];
        blank(bytes);

        // A comment inside a directive must not end it, however many lines it takes.
        if token.text.starts_with("/*") && span.source_line().trim_start().starts_with('#') {
            continue_lines(bytes);
        }
        if token.is_directive("include") && expanded.failed_include_at(&span).is_some() {
            bytes[..FAILED_INCLUDE.len()].copy_from_slice(FAILED_INCLUDE);
        }
    }
    String::from_utf8_lossy(&code).into_owned()
}

fn is_host_directive(token: &Token<'_>) -> bool {
    HOST_DIRECTIVES.iter().any(|name| token.is_directive(name))
}

/// Line ends stay.
fn blank(bytes: &mut [u8]) {
    for byte in bytes {
        if *byte != b'\n' {
            *byte = b' ';
        }
    }
}

/// Puts a backslash before each line end.
fn continue_lines(bytes: &mut [u8]) {
    for at in 1..bytes.len() {
        if bytes[at] == b'\n' {
            bytes[at - 1] = b'\\';
        }
    }
}
