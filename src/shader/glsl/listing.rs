//! A GLSL shader with its includes in place, and the way from each of its lines to the real file.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use super::lexer;
use crate::files::{Diagnostic, Span, TextFile};
use crate::shader::include::Expanded;
use crate::shader::lexer::{Token, TokenKind, code_tokens, words};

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

        let code = Code::of(file, expanded);
        let mut links = expanded.links_from(file).peekable();
        let mut start = 0;
        for line in code.text.split_inclusive('\n') {
            let end = start + line.len();
            let content = line.trim_end_matches(['\r', '\n']);
            let real_line = file.span(start..start + content.len());
            if code.continued_line_ends.contains(&end) {
                self.push_line(&format!("{content} \\"), real_line);
            } else {
                self.push_line(content, real_line);
            }
            while let Some(link) = links.next_if(|link| link.directive.range.start < end) {
                self.append(expanded, &link.included, seen);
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

    /// Lines count from 1.
    pub fn real_line(&self, line: usize) -> &Span {
        &self.lines[line.clamp(1, self.lines.len()) - 1]
    }

    /// The first of `words` on a line, else the whole line.
    fn place_of_any(&self, line: usize, words: &[&str]) -> Span {
        let real_line = self.real_line(line);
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

    /// GLSL declares before it uses, so this is a top-level name's declaration.
    pub fn first_mention(&self, name: &str) -> Option<Span> {
        let mut lines = self.text.lines();
        let index = lines.position(|line| words(line).any(|word| word == name))?;
        Some(self.place(index + 1, name))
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

/// What the preprocessor gets of a file.
struct Code {
    /// Every offset is kept. Comments go, since they may hold anything, and so do the directives
    /// that the host decides.
    text: String,
    /// The offset after each line end that lies in a comment inside a directive, and must not end it.
    continued_line_ends: HashSet<usize>,
}

impl Code {
    fn of(file: &Arc<TextFile>, expanded: &Expanded) -> Code {
        let failed_includes = expanded.failed_offsets(file);
        let mut bytes = file.text.as_bytes().to_vec();
        let mut continued_line_ends = HashSet::new();
        let mut in_directive = false;
        let mut previous_end = 0;
        for token in lexer::tokens(&file.text) {
            if ends_line(&file.text, previous_end..token.start) {
                in_directive = false;
            }
            previous_end = token.range().end;

            if token.kind == TokenKind::Comment {
                blank(&mut bytes[token.range()]);
                if in_directive && token.text.starts_with("/*") {
                    let line_ends = token.text.match_indices('\n');
                    continued_line_ends.extend(line_ends.map(|(at, _)| token.start + at + 1));
                }
            } else if is_host_directive(&token) {
                let directive = &mut bytes[token.range()];
                blank(directive);
                if token.is_directive("include") && failed_includes.contains(&token.start) {
                    directive[..FAILED_INCLUDE.len()].copy_from_slice(FAILED_INCLUDE);
                }
            } else if token.kind == TokenKind::Directive {
                in_directive = true;
            }
        }
        Code {
            text: String::from_utf8_lossy(&bytes).into_owned(),
            continued_line_ends,
        }
    }
}

/// Whether the white space between two tokens ends a line. A backslash before it carries one line on.
fn ends_line(text: &str, gap: Range<usize>) -> bool {
    let carried_on = usize::from(text[..gap.start].ends_with('\\'));
    text[gap].matches('\n').count() > carried_on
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
