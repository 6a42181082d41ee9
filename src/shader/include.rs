//! `#include`, and the map from the joined text back to the real files.
//!
//! Order means nothing in WGSL, so each file is appended whole, its directives blanked. Offsets
//! within a file never shift, which makes the map exact.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use super::lexer::{Token, TokenKind, code_tokens, glsl_tokens};
use super::{is_glsl, shadow};
use crate::files::{Diagnostic, FilePath, Files, Span, TextFile};
use crate::preset::FileRef;

const MAX_FILES: usize = 256;
const MAX_BYTES: usize = 2 << 20;

/// Stands between two files, so that an unfinished declaration fails in its own file.
pub(super) const END_OF_FILE: &str = "\nalias";

#[derive(Default)]
pub(crate) struct Expanded {
    pub(super) text: String,
    /// Each file, and where it starts in `text`.
    pieces: Vec<(usize, Arc<TextFile>)>,
    /// For GLSL, where order matters: the pass's own includes and then its shader, and what each directive led to.
    roots: Vec<Arc<TextFile>>,
    links: Vec<(Span, Arc<TextFile>)>,
    /// The includes that failed. In GLSL, that is an error only where no `#if` leaves them out.
    unmet: Vec<(Span, Diagnostic)>,
}

impl Expanded {
    pub fn files(&self) -> impl Iterator<Item = &Arc<TextFile>> {
        self.pieces.iter().map(|(_, file)| file)
    }

    pub(super) fn roots(&self) -> impl Iterator<Item = &Arc<TextFile>> {
        self.roots.iter()
    }

    pub(super) fn included_at(&self, directive: &Span) -> Option<&Arc<TextFile>> {
        let is_here =
            |span: &Span| span.range == directive.range && Arc::ptr_eq(&span.file, &directive.file);
        self.links
            .iter()
            .find(|(span, _)| is_here(span))
            .map(|(_, file)| file)
    }

    /// Why the include on this line failed, if there is one that did.
    pub(super) fn unmet_at(&self, place: &Span) -> Option<&Diagnostic> {
        let is_here =
            |span: &Span| Arc::ptr_eq(&span.file, &place.file) && span.line() == place.line();
        self.unmet
            .iter()
            .find(|(span, _)| is_here(span))
            .map(|(_, fault)| fault)
    }

    /// The real place of a range of the joined text.
    pub(super) fn span(&self, range: Range<usize>) -> Span {
        let index = self
            .pieces
            .partition_point(|(start, _)| *start <= range.start)
            .saturating_sub(1);
        let (start, file) = &self.pieces[index];
        let end_of_code = file.text.trim_end().len();
        file.span((range.start - start).min(end_of_code)..(range.end - start).min(end_of_code))
    }

    pub(super) fn append(&mut self, file: Arc<TextFile>) {
        self.pieces.push((self.text.len(), file.clone()));
        // Web pages turn spaces into no-break spaces. Two bytes for two keeps every offset.
        self.text += &file.text.replace('\u{a0}', "  ");
        self.text += &format!(
            "{END_OF_FILE} glisten_end_of_file_{} = f32;\n",
            self.pieces.len()
        );
    }
}

/// Joins a shader and everything that it includes, each file once. `before` are the pass's own includes.
pub(crate) fn expand(
    files: &mut Files,
    path: &FilePath,
    asked_at: Option<&Span>,
    before: &[FileRef],
) -> Result<Expanded, Vec<Diagnostic>> {
    let mut expanded = Expanded::default();
    let mut library = Vec::new();
    // Each file, and whether it was reached through the library.
    let mut queue = vec![(files.text(path, asked_at)?, false)];
    let mut seen = HashMap::from([(path.identity(), queue[0].0.clone())]);
    let mut enqueue = |queue: &mut Vec<_>, file: Arc<TextFile>, in_library: bool| {
        let first = seen.entry(file.path.identity()).or_insert_with(|| {
            queue.push((file.clone(), in_library));
            file
        });
        first.clone()
    };
    for include in before {
        expanded.roots.push(enqueue(
            &mut queue,
            files.text(&include.resolve(), Some(include.span()))?,
            false,
        ));
    }
    expanded.roots.push(queue[0].0.clone());
    while let Some((file, in_library)) = queue.get(expanded.pieces.len()).cloned() {
        let start = expanded.text.len();
        if queue.len() > MAX_FILES || start + file.text.len() > MAX_BYTES {
            let message = format!(
                "this shader is over the limit of {MAX_FILES} files or {} MiB of text",
                MAX_BYTES >> 20
            );
            return Err(Diagnostic::in_file(path, message)
                .help("move large tables into a texture or a mesh")
                .into());
        }
        expanded.append(file.clone());
        library.extend(in_library.then_some(start..expanded.text.len()));
        for directive in directives(&file, is_glsl(path)) {
            expanded.text.replace_range(
                start + directive.range.start..start + directive.range.end,
                &" ".repeat(directive.range.len()),
            );
            match Include::parse(&directive)
                .and_then(|include| Ok((include.read(files)?, include.is_library)))
            {
                Ok((_, true)) if is_glsl(path) => {
                    let fault = Diagnostic::at(&directive, "the built-in library is WGSL");
                    expanded.unmet.push((
                        directive,
                        fault.help("include a GLSL file by its path, in quotes"),
                    ));
                }
                Ok((included, is_library)) => expanded.links.push((
                    directive,
                    enqueue(&mut queue, included, in_library || is_library),
                )),
                Err(fault) => expanded.unmet.push((directive, fault)),
            }
        }
    }
    shadow::yield_to_user(&mut expanded.text, &library);
    match expanded.unmet.is_empty() || is_glsl(path) {
        true => Ok(expanded),
        false => Err(expanded.unmet.into_iter().map(|(_, fault)| fault).collect()),
    }
}

/// In GLSL, every directive but `#include` is the preprocessor's.
fn directives(file: &Arc<TextFile>, in_glsl: bool) -> Vec<Span> {
    let tokens: Vec<Token<'_>> = if in_glsl {
        glsl_tokens(&file.text).collect()
    } else {
        code_tokens(&file.text).collect()
    };
    let is_ours = |token: &&Token<'_>| {
        token.kind == TokenKind::Directive
            && (!in_glsl || token.text[1..].trim_start().starts_with("include"))
    };
    tokens
        .iter()
        .filter(is_ours)
        .map(|token| file.span(token.range()))
        .collect()
}

/// The well-formed includes of a file.
pub(crate) fn includes(file: &Arc<TextFile>) -> impl Iterator<Item = Include> {
    directives(file, is_glsl(&file.path))
        .into_iter()
        .filter_map(|directive| Include::parse(&directive).ok())
}

pub(crate) struct Include {
    /// The name, with its quotes or angle brackets.
    pub span: Span,
    name: String,
    pub is_library: bool,
}

impl Include {
    pub fn parse(directive: &Span) -> Result<Include, Diagnostic> {
        const FORMS: &str = r#"write #include "file.wgsl" for your own file, or #include <name> for the built-in library"#;
        let Some(argument) = directive.text()[1..].trim_start().strip_prefix("include") else {
            return Err(Diagnostic::at(
                directive,
                "unknown directive: WGSL has only `#include` here",
            )
            .help(FORMS));
        };
        let argument = argument.trim_start();
        let span = directive
            .file
            .span(directive.range.end - argument.len()..directive.range.end);
        let between = |open: char, close: char| {
            argument
                .trim_end_matches(';')
                .strip_prefix(open)?
                .strip_suffix(close)
        };
        match between('"', '"').or(between('<', '>')) {
            Some(name) => Ok(Include {
                span,
                name: name.to_owned(),
                is_library: argument.starts_with('<'),
            }),
            None => Err(Diagnostic::at(
                directive,
                "`#include` needs a path in quotes or angle brackets",
            )
            .help(FORMS)),
        }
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
