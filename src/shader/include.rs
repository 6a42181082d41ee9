//! `#include`, and the map from the joined text back to the real files.
//!
//! Order means nothing in WGSL, so each file is appended whole, its directives blanked. Offsets
//! within a file never shift, which makes the map exact.

use std::collections::HashSet;
use std::ops::Range;
use std::sync::Arc;

use super::lexer::{TokenKind, code_tokens};
use super::shadow;
use crate::source::{Diagnostic, FilePath, Files, SourceFile, Span};

const MAX_FILES: usize = 256;
const MAX_BYTES: usize = 2 << 20;

/// Stands between two files, so that an unfinished declaration fails in its own file.
pub(super) const END_OF_FILE: &str = "\nalias";

#[derive(Default)]
pub(crate) struct Expanded {
    pub(super) text: String,
    /// Each file, and where it starts in `text`.
    pieces: Vec<(usize, Arc<SourceFile>)>,
}

impl Expanded {
    pub fn files(&self) -> impl Iterator<Item = &Arc<SourceFile>> {
        self.pieces.iter().map(|(_, file)| file)
    }

    /// The real place of a range of the joined text.
    pub(super) fn span(&self, range: Range<usize>) -> Span {
        let index = self.pieces.partition_point(|(start, _)| *start <= range.start).saturating_sub(1);
        let (start, file) = &self.pieces[index];
        let end_of_code = file.text.trim_end().len();
        file.span((range.start - start).min(end_of_code)..(range.end - start).min(end_of_code))
    }

    pub(super) fn append(&mut self, file: Arc<SourceFile>) {
        self.pieces.push((self.text.len(), file.clone()));
        self.text += &file.text;
        self.text += &format!("{END_OF_FILE} glisten_end_of_file_{} = f32;\n", self.pieces.len());
    }
}

/// Joins a shader and everything that it includes, each file once.
pub(crate) fn expand(files: &mut Files, path: &FilePath, asked_at: Option<&Span>) -> Result<Expanded, Vec<Diagnostic>> {
    let mut expanded = Expanded::default();
    let (mut faults, mut library) = (Vec::new(), Vec::new());
    // Each file, and whether it was reached through the library.
    let mut queue = vec![(files.text(path, asked_at)?, false)];
    let mut seen = HashSet::from([path.identity()]);
    while let Some((file, in_library)) = queue.get(expanded.pieces.len()).cloned() {
        let start = expanded.text.len();
        if queue.len() > MAX_FILES || start + file.text.len() > MAX_BYTES {
            let message =
                format!("this shader is over the limit of {MAX_FILES} files or {} MiB of text", MAX_BYTES >> 20);
            return Err(Diagnostic::in_file(path, message).help("move large tables into a texture or a mesh").into());
        }
        expanded.append(file.clone());
        library.extend(in_library.then_some(start..expanded.text.len()));
        for token in code_tokens(&file.text).filter(|token| token.kind == TokenKind::Directive) {
            let range = token.range();
            expanded.text.replace_range(start + range.start..start + range.end, &" ".repeat(range.len()));
            match Include::parse(&file.span(range))
                .and_then(|include| Ok((include.read(files)?, in_library || include.is_library)))
            {
                Ok(included) if seen.insert(included.0.path.identity()) => queue.push(included),
                Ok(_) => {}
                Err(fault) => faults.push(fault),
            }
        }
    }
    shadow::yield_to_user(&mut expanded.text, &library);
    if faults.is_empty() { Ok(expanded) } else { Err(faults) }
}

/// The well-formed includes of a file.
pub(crate) fn includes(file: &Arc<SourceFile>) -> impl Iterator<Item = Include> {
    let directives = code_tokens(&file.text).filter(|token| token.kind == TokenKind::Directive);
    directives.filter_map(|token| Include::parse(&file.span(token.range())).ok())
}

pub(crate) struct Include {
    /// The name, with its quotes or angle brackets.
    pub span: Span,
    name: String,
    pub is_library: bool,
}

impl Include {
    pub fn parse(directive: &Span) -> Result<Include, Diagnostic> {
        const FORMS: &str =
            r#"write #include "file.wgsl" for your own file, or #include <name> for the built-in library"#;
        let Some(argument) = directive.text()[1..].trim_start().strip_prefix("include") else {
            return Err(Diagnostic::at(directive, "unknown directive: WGSL has only `#include` here").help(FORMS));
        };
        let argument = argument.trim_start();
        let span = directive.file.span(directive.range.end - argument.len()..directive.range.end);
        let between = |open: char, close: char| argument.trim_end_matches(';').strip_prefix(open)?.strip_suffix(close);
        match between('"', '"').or(between('<', '>')) {
            Some(name) => Ok(Include { span, name: name.to_owned(), is_library: argument.starts_with('<') }),
            None => Err(Diagnostic::at(directive, "`#include` needs a path in quotes or angle brackets").help(FORMS)),
        }
    }

    pub fn read(&self, files: &mut Files) -> Result<Arc<SourceFile>, Diagnostic> {
        let path =
            if self.is_library { files.library_file(&self.name) } else { self.span.file.path.sibling(&self.name) };
        files.text(&path, Some(&self.span))
    }
}
