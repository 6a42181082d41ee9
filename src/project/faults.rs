//! Turns the faults of a project into the diagnostics that its user sees.

use std::sync::Arc;

use super::{Project, overrides};
use crate::files::{Diagnostic, FilePath, Span, TextFile};
use crate::plan::Fault;

/// Each fault once, though several passes share it, and none placed in an implied pipeline.
pub(crate) fn diagnostics_of(faults: &[Fault], project: &Project) -> Vec<Diagnostic> {
    let implied = project.implied_pipeline();
    let mut diagnostics = Vec::new();
    for fault in faults {
        let mut diagnostic = fault.diagnostic.clone();
        if let Some(implied) = &implied {
            move_out_of(implied, &mut diagnostic, project.main_file());
        }
        if overrides::is_in_option(&diagnostic) {
            diagnostic.fixes = Box::default();
        }
        add_once(&mut diagnostics, diagnostic);
    }
    diagnostics
}

/// The user cannot open an implied pipeline, so a fault there moves to its last note's place,
/// or else to the main file.
fn move_out_of(implied: &Arc<TextFile>, diagnostic: &mut Diagnostic, main_file: &FilePath) {
    let is_implied = |span: &Span| span.file == *implied;

    diagnostic.notes.retain(|(span, _)| !is_implied(span));
    if diagnostic.span.as_ref().is_some_and(is_implied) {
        diagnostic.fixes = Box::default();
        diagnostic.span = match diagnostic.notes.pop() {
            Some((span, _)) => Some(span),
            None => Diagnostic::in_file(main_file, "").span,
        };
    }
}

/// What is a warning for one pass and an error for another is an error.
fn add_once(diagnostics: &mut Vec<Diagnostic>, new: Diagnostic) {
    let same = diagnostics
        .iter_mut()
        .find(|known| known.message == new.message && known.span == new.span);
    let Some(known) = same else {
        diagnostics.push(new);
        return;
    };
    if new.is_error() {
        known.severity = new.severity;
    }
}
