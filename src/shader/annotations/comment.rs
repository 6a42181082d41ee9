//! Finds a declaration's `///` lines, and splits them into prose and annotations.

use super::ANNOTATIONS;
use crate::files::{Diagnostic, Span, closest};

const DOC_MARK: &str = "///";

#[derive(Default)]
pub(super) struct DocComment {
    /// The words that are no part of an annotation.
    pub prose: Vec<String>,
    pub annotations: Vec<Annotation>,
}

/// `@name` or `@name(argument)`.
pub(super) struct Annotation {
    pub name: String,
    pub argument: Option<String>,
    pub span: Span,
}

impl DocComment {
    /// Reads the lines directly above the line of `declared`, then a comment that ends that line.
    pub fn of(declared: &Span) -> Result<DocComment, Diagnostic> {
        let mut comment = DocComment::default();
        for line in lines_above(declared) {
            comment.add_line(&line)?;
        }
        if let Some(line) = comment_beside(declared) {
            comment.add_line(&line)?;
        }
        Ok(comment)
    }

    fn add_line(&mut self, line: &Span) -> Result<(), Diagnostic> {
        let mut rest = line.text().trim_start();
        while !rest.is_empty() {
            let length;
            if let Some(name) = annotation_name(rest) {
                let start = line.range.end - rest.len();
                let annotation = Annotation::parse(name, &line.file.span(start..line.range.end))?;
                length = annotation.span.range.len();
                self.annotations.push(annotation);
            } else {
                length = rest.find(char::is_whitespace).unwrap_or(rest.len());
                self.prose.push(rest[..length].to_owned());
            }
            rest = rest[length..].trim_start();
        }
        Ok(())
    }
}

impl Annotation {
    /// `rest` runs from the `@` to the end of the line.
    fn parse(name: &str, rest: &Span) -> Result<Annotation, Diagnostic> {
        let mut after = &rest.text()["@".len() + name.len()..];
        let mut argument = None;
        if let Some(inside) = after.trim_start().strip_prefix('(') {
            let Some(close) = closing_bracket(inside) else {
                let fault = Diagnostic::at(rest, format!("`@{name}(` is never closed"));
                return Err(fault.help("add the `)` on this line"));
            };
            argument = Some(inside[..close].to_owned());
            after = &inside[close + 1..];
        }

        let end = rest.range.end - after.len();
        Ok(Annotation {
            name: name.to_owned(),
            argument,
            span: rest.file.span(rest.range.start..end),
        })
    }
}

/// The name after a leading `@`, if it is an annotation's or a likely slip for one.
fn annotation_name(text: &str) -> Option<&str> {
    let after = text.strip_prefix('@')?;
    let name = after.split(|c: char| !c.is_alphanumeric()).next()?;
    let is_meant = ANNOTATIONS.contains(&name) || closest(name, ANNOTATIONS).is_some();
    is_meant.then_some(name)
}

/// Where the bracket that was opened just before `text` closes.
fn closing_bracket(text: &str) -> Option<usize> {
    let mut depth = 0;
    for (at, character) in text.char_indices() {
        match character {
            '(' => depth += 1,
            ')' if depth == 0 => return Some(at),
            ')' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// Each line's text after the `///`, from the top down.
fn lines_above(declared: &Span) -> Vec<Span> {
    let text = &declared.file.text;
    let mut start = line_start(text, declared.range.start);

    // In `struct P { a: f32, b: f32 }`, the lines above speak of the struct.
    if text[start..declared.range.start].contains(['{', ';', ':']) {
        return Vec::new();
    }

    let mut lines = Vec::new();
    while start > 0 {
        let above = line_start(text, start - 1);
        let line = text[above..start].trim_end();
        let end = above + line.len();
        let content = line.trim_start();

        if let Some(doc) = content.strip_prefix(DOC_MARK) {
            lines.push(declared.file.span(end - doc.len()..end));
        } else if !is_comment_or_attribute(content) {
            break;
        }
        start = above;
    }
    lines.reverse();
    lines
}

/// Such a line may stand between a doc comment and its declaration.
fn is_comment_or_attribute(line: &str) -> bool {
    line.starts_with("//") || (line.starts_with('@') && !line.contains(':'))
}

fn comment_beside(declared: &Span) -> Option<Span> {
    let line = declared.source_line();
    let (_, doc) = line.split_once(DOC_MARK)?;
    let end = line_start(&declared.file.text, declared.range.start) + line.len();
    Some(declared.file.span(end - doc.len()..end))
}

fn line_start(text: &str, offset: usize) -> usize {
    text[..offset].rfind('\n').map_or(0, |newline| newline + 1)
}
