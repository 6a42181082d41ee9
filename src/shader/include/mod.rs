//! `#include`: reads a shader and every file that it reaches.
//!
//! [`expand`] follows each [`Include`] and gives an [`Expanded`]: the files, each once, and what each
//! directive led to. It joins no text, since languages differ in whether order matters; each front end
//! does that. Nor does it evaluate `#if`, so it also reads what a preprocessor will leave out.

mod directive;
mod expanded;

use std::collections::HashMap;
use std::sync::Arc;

use super::Language;
use crate::files::{Diagnostic, FilePath, Files, Span, TextFile};
use crate::preset::FileRef;
pub(super) use directive::INCLUDE_FORMS;
pub(crate) use directive::includes;
use directive::{Include, directives};
pub(crate) use expanded::Expanded;
use expanded::{FailedInclude, Link, ReachedFile};

/// Of one shader's errors. Each costs a search of the text, and nobody reads more.
pub(super) const MAX_REPORTED: usize = 50;
const MAX_FILES: usize = 256;
const MAX_MEBIBYTES: usize = 2;
const MAX_BYTES: usize = MAX_MEBIBYTES << 20;

/// Reads a shader and everything that it includes, each file once. `before` are the pass's own includes.
pub(crate) fn expand(
    files: &mut Files,
    path: &FilePath,
    asked_at: Option<&Span>,
    before: &[FileRef],
) -> Result<Expanded, Vec<Diagnostic>> {
    let language = Language::of(path);
    let shader = files.text(path, asked_at)?;
    let mut search = Search {
        files,
        expanded: Expanded::new(language),
        by_identity: HashMap::new(),
    };

    search.reach(ReachedFile::own(shader.clone()));
    for include in before {
        let file = search
            .files
            .text(&include.resolve(), Some(include.span()))?;
        let root = search.reach(ReachedFile::own(file));
        search.expanded.roots.push(root);
    }
    search.expanded.roots.push(shader);

    // The list of files grows as it is worked through.
    let mut next = 0;
    let mut bytes = 0;
    while let Some(reached) = search.expanded.reached.get(next).cloned() {
        bytes += reached.file.text.len();
        if search.expanded.reached.len() > MAX_FILES || bytes > MAX_BYTES {
            return Err(too_large(path).into());
        }
        search.follow_directives(&reached);
        next += 1;
    }

    let expanded = search.expanded;
    if expanded.failed.is_empty() || language.has_conditional_includes() {
        return Ok(expanded);
    }
    let faults = expanded.failed.into_iter().map(|failed| failed.fault);
    Err(faults.take(MAX_REPORTED).collect())
}

struct Search<'a> {
    files: &'a mut Files,
    expanded: Expanded,
    by_identity: HashMap<FilePath, Arc<TextFile>>,
}

impl Search<'_> {
    /// Lists a file if it is new. One file can have several paths, so this gives it as it was first reached.
    fn reach(&mut self, reached: ReachedFile) -> Arc<TextFile> {
        let identity = reached.file.path.identity();
        if let Some(first) = self.by_identity.get(&identity) {
            return first.clone();
        }
        let file = reached.file.clone();
        self.by_identity.insert(identity, file.clone());
        self.expanded.reached.push(reached);
        file
    }

    fn follow_directives(&mut self, from: &ReachedFile) {
        for directive in directives(&from.file, self.expanded.language) {
            if let Err(fault) = self.follow(&directive, from) {
                let failed = FailedInclude { directive, fault };
                self.expanded.failed.push(failed);
            }
        }
    }

    fn follow(&mut self, directive: &Span, from: &ReachedFile) -> Result<(), Diagnostic> {
        let front_end = self.expanded.language.front_end();
        let Some(include) = Include::parse(directive)? else {
            return front_end.check_other_directive(directive);
        };

        let file = include.read(self.files)?;
        if include.is_library {
            front_end.check_library_include(directive)?;
        }

        let included = self.reach(ReachedFile {
            file,
            through_library: from.through_library || include.is_library,
        });
        self.expanded.links.push(Link {
            directive: directive.clone(),
            included,
        });
        Ok(())
    }
}

fn too_large(path: &FilePath) -> Diagnostic {
    let message = format!(
        "this shader is over the limit of {MAX_FILES} files or {MAX_MEBIBYTES} MiB of text"
    );
    Diagnostic::in_file(path, message).help("move large tables into a texture or a mesh")
}
