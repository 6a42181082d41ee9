//! A GLSL shader with its includes in place, and the way from each of its lines to the real file.

use std::collections::HashSet;
use std::sync::Arc;

use super::names::original_name;
use crate::files::{Diagnostic, Span, TextFile, closest};
use crate::shader::include::Expanded;
use crate::shader::lexer::{TokenKind, code_tokens, glsl_tokens};

#[derive(Default)]
pub(super) struct Listing {
    pub text: String,
    /// For each line of `text`, the real line.
    lines: Vec<Span>,
}

impl Listing {
    pub fn of(expanded: &Expanded) -> Result<Listing, Diagnostic> {
        let (mut listing, mut seen) = (Listing::default(), HashSet::new());
        expanded
            .roots()
            .for_each(|file| listing.append(expanded, file, &mut seen));
        match listing.text.contains('\0') {
            true => Err(
                Diagnostic::at(&expanded.span(0..0), "this file is not text")
                    .help("save it as UTF-8"),
            ),
            false => Ok(listing),
        }
    }

    /// Comments go, since they may hold anything, and so do the directives that the host decides.
    fn append(
        &mut self,
        expanded: &Expanded,
        file: &Arc<TextFile>,
        seen: &mut HashSet<*const TextFile>,
    ) {
        if !seen.insert(Arc::as_ptr(file)) {
            return;
        }
        let (mut code, mut includes) = (file.text.clone().into_bytes(), Vec::new());
        for token in glsl_tokens(&file.text) {
            let directive = token.text.strip_prefix('#').unwrap_or("").trim_start();
            if token.kind == TokenKind::Comment
                || ["version", "extension", "line", "include"]
                    .iter()
                    .any(|name| directive.starts_with(name))
            {
                // A comment inside a directive must not end it, however many lines it takes.
                let in_directive = token.text.starts_with("/*")
                    && file
                        .span(token.range())
                        .source_line()
                        .trim_start()
                        .starts_with('#');
                token
                    .range()
                    .filter(|&at| file.text.as_bytes()[at] != b'\n')
                    .for_each(|at| code[at] = b' ');
                token
                    .range()
                    .skip(1)
                    .filter(|&at| in_directive && file.text.as_bytes()[at] == b'\n')
                    .for_each(|at| code[at - 1] = b'\\');
                if directive.starts_with("include")
                    && expanded.unmet_at(&file.span(token.range())).is_some()
                {
                    code[token.start..][..b"#include".len()].copy_from_slice(b"#error 0");
                }
                includes.extend(
                    expanded
                        .included_at(&file.span(token.range()))
                        .map(|included| (token.start, included)),
                );
            }
        }
        let mut start = 0;
        for line in String::from_utf8_lossy(&code).split_inclusive('\n') {
            let (range, content) = (
                start..start + line.len(),
                line.trim_end_matches(['\r', '\n']),
            );
            // Web pages turn spaces into no-break spaces.
            self.text.extend(
                content
                    .chars()
                    .map(|c| if c.is_whitespace() { ' ' } else { c })
                    .chain(['\n']),
            );
            self.lines.push(file.span(start..start + content.len()));
            start = range.end;
            includes
                .iter()
                .filter(|(at, _)| range.contains(at))
                .for_each(|(_, included)| self.append(expanded, included, seen));
        }
        // A backslash at a file's end must not swallow the next file's first line.
        if self.lines.is_empty() || self.text.ends_with("\\\n") {
            self.text.push('\n');
            self.lines.push(file.span(start..start));
        }
    }

    /// The first of `words` on a line, else the whole line. Lines count from 1.
    fn place_of_any(&self, line: usize, words: &[&str]) -> Span {
        let whole = &self.lines[line.clamp(1, self.lines.len()) - 1];
        let text = whole.text();
        let found = code_tokens(text)
            .find(|token| words.contains(&token.text))
            .map(|token| token.range());
        let range = found.unwrap_or(text.len() - text.trim_start().len()..text.trim_end().len());
        whole
            .file
            .span(whole.range.start + range.start..whole.range.start + range.end)
    }

    pub fn place(&self, line: usize, word: &str) -> Span {
        self.place_of_any(line, &[word])
    }

    pub fn place_of_loop(&self, line: usize) -> Span {
        self.place_of_any(line, &["for", "while", "do"])
    }

    /// Moves a fault from the preprocessed text to the real one.
    pub fn relocate(&self, mut fault: Diagnostic) -> Diagnostic {
        for span in fault
            .span
            .iter_mut()
            .chain(fault.notes.iter_mut().map(|(span, _)| span))
        {
            *span = self.place(span.line(), span.text());
        }
        fault
    }

    /// glslang's lines look like `ERROR: 0:12: 'name' : undeclared identifier`.
    pub fn explain(&self, log: &str) -> Vec<Diagnostic> {
        let fault = |line: &str| {
            let (place, rest) = line.strip_prefix("ERROR: ")?.split_once(": '")?;
            let (word, message) = rest.split_once("' :")?;
            let (word, message) = (
                original_name(word),
                message.split_whitespace().collect::<Vec<_>>().join(" "),
            );
            let span = self.place(place.split(':').nth(1)?.parse().ok()?, word);
            let known = code_tokens(&self.text)
                .filter(|token| token.kind == TokenKind::Word)
                .map(|token| token.text)
                .chain(super::host::builtin_names());
            let near = (message.contains("undeclared")
                || message.contains("no matching overloaded"))
            .then(|| closest(word, known))
            .flatten();
            let help = match near {
                Some(near) if word.len() > 2 => format!("did you mean `{near}`?"),
                _ if message.contains("syntax error") => {
                    "look for a missing `;`, `,` or bracket at or just before this place".into()
                }
                _ => "check the names and types on this line".into(),
            };
            let subject = if word.is_empty() {
                String::new()
            } else {
                format!("`{word}`: ")
            };
            (!message.contains("compilation terminated"))
                .then(|| Diagnostic::at(&span, format!("{subject}{message}")).help(help))
        };
        let mut faults: Vec<Diagnostic> = log.lines().filter_map(fault).collect();
        // One slip often gives several messages for its line.
        faults.dedup_by_key(|fault| {
            fault
                .span
                .as_ref()
                .map(|span| (span.file.path.clone(), span.line()))
        });
        if faults.is_empty() {
            faults.push(
                Diagnostic::at(
                    &self.place(1, ""),
                    log.split_whitespace().collect::<Vec<_>>().join(" "),
                )
                .help("give every function that is called a body"),
            );
        }
        faults
    }
}
