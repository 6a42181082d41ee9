//! A shader's files, and how they include each other.

use std::collections::HashSet;
use std::sync::Arc;

use crate::files::{Diagnostic, Span, TextFile};
use crate::shader::Language;

pub(crate) struct Expanded {
    /// That of the shader's own file, which holds for all that it includes.
    pub(in crate::shader) language: Language,
    /// Each file once, in the order in which they were reached. The shader's own is the first.
    pub(in crate::shader) reached: Vec<ReachedFile>,
    pub(super) roots: Vec<Arc<TextFile>>,
    pub(super) links: Vec<Link>,
    /// Empty, unless the language has conditional includes.
    pub(super) failed: Vec<FailedInclude>,
}

#[derive(Clone)]
pub(in crate::shader) struct ReachedFile {
    pub file: Arc<TextFile>,
    /// It was first reached by an `#include <name>`, or from a file that was.
    pub through_library: bool,
}

impl ReachedFile {
    pub(super) fn own(file: Arc<TextFile>) -> ReachedFile {
        ReachedFile {
            file,
            through_library: false,
        }
    }
}

/// An include, and the file that it led to.
pub(in crate::shader) struct Link {
    pub directive: Span,
    pub included: Arc<TextFile>,
}

pub(super) struct FailedInclude {
    pub directive: Span,
    pub fault: Diagnostic,
}

impl Expanded {
    pub(super) fn new(language: Language) -> Expanded {
        Expanded {
            language,
            reached: Vec::new(),
            roots: Vec::new(),
            links: Vec::new(),
            failed: Vec::new(),
        }
    }

    pub fn files(&self) -> impl Iterator<Item = &Arc<TextFile>> {
        self.reached.iter().map(|reached| &reached.file)
    }

    /// The start of the shader's own file, where faults of the whole shader are placed.
    pub(in crate::shader) fn start(&self) -> Span {
        self.reached[0].file.span(0..0)
    }

    /// The pass's own includes, and then its shader.
    pub(in crate::shader) fn roots(&self) -> &[Arc<TextFile>] {
        &self.roots
    }

    /// The includes of one file, from the top down.
    pub(in crate::shader) fn links_from(
        &self,
        file: &Arc<TextFile>,
    ) -> impl Iterator<Item = &Link> {
        self.links
            .iter()
            .filter(|link| Arc::ptr_eq(&link.directive.file, file))
    }

    /// Why the include on this line failed, if there is one that did.
    pub(in crate::shader) fn failed_include_at(&self, place: &Span) -> Option<&Diagnostic> {
        let line = place.line();
        let failed = self
            .failed_includes_in(&place.file)
            .take_while(|failed| failed.directive.range.start <= place.range.end)
            .last()?;
        (failed.directive.line() == line).then_some(&failed.fault)
    }

    /// Where each include that failed starts in its file.
    pub(in crate::shader) fn failed_offsets(&self, file: &Arc<TextFile>) -> HashSet<usize> {
        self.failed_includes_in(file)
            .map(|failed| failed.directive.range.start)
            .collect()
    }

    /// From the top down.
    fn failed_includes_in(&self, file: &Arc<TextFile>) -> impl Iterator<Item = &FailedInclude> {
        self.failed
            .iter()
            .filter(|failed| Arc::ptr_eq(&failed.directive.file, file))
    }
}
