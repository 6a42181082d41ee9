//! Finds and reads the `#include` lines of one file.

use std::sync::Arc;

use crate::files::{Diagnostic, Files, Span, TextFile};
use crate::shader::Language;
use crate::shader::lexer::TokenKind;

pub(in crate::shader) const INCLUDE_FORMS: &str =
    r#"write #include "file.wgsl" for your own file, or #include <name> for the built-in library"#;

/// The well-formed includes of a file.
pub(crate) fn includes(file: &Arc<TextFile>) -> impl Iterator<Item = Include> {
    let mut found = Vec::new();
    for directive in directives(file, Language::of(&file.path)) {
        if let Ok(Some(include)) = Include::parse(&directive) {
            found.push(include);
        }
    }
    found.into_iter()
}

/// Every line that starts with `#`, outside comments.
pub(super) fn directives(file: &Arc<TextFile>, language: Language) -> Vec<Span> {
    language
        .tokens(&file.text)
        .iter()
        .filter(|token| token.kind == TokenKind::Directive)
        .map(|token| file.span(token.range()))
        .collect()
}

pub(crate) struct Include {
    /// The name, with its quotes or angle brackets.
    pub span: Span,
    name: String,
    pub is_library: bool,
}

impl Include {
    /// `None` if it is another directive.
    pub(super) fn parse(directive: &Span) -> Result<Option<Include>, Diagnostic> {
        let after_hash = directive.text()["#".len()..].trim_start();
        let Some(argument) = after_hash.strip_prefix("include") else {
            return Ok(None);
        };

        let argument = argument.trim_start();
        let Some(name) = enclosed_name(argument) else {
            let message = "`#include` needs a path in quotes or angle brackets";
            return Err(Diagnostic::at(directive, message).help(INCLUDE_FORMS));
        };

        let end = directive.range.end;
        Ok(Some(Include {
            span: directive.file.span(end - argument.len()..end),
            name: name.to_owned(),
            is_library: argument.starts_with('<'),
        }))
    }

    pub fn read(&self, files: &mut Files) -> Result<Arc<TextFile>, Diagnostic> {
        let path = if self.is_library {
            files.library_file(&self.name)
        } else {
            self.span.file.path.sibling(&self.name)
        };
        files.text(&path, Some(&self.span))
    }
}

/// The `name` in `"name"` or `<name>`. A `;` after it does no harm.
fn enclosed_name(argument: &str) -> Option<&str> {
    let argument = argument.trim_end_matches(';');
    match argument.strip_prefix('"') {
        Some(rest) => rest.strip_suffix('"'),
        None => argument.strip_prefix('<')?.strip_suffix('>'),
    }
}
