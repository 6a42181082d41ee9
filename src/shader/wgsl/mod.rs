//! The front end for WGSL, and the way back from a module to WGSL text.
//!
//! A shader's files are `Joined` into one text, which naga parses twice: whole, to check it and find
//! every parameter, and then as an `Excerpt` of the `Declaration`s that the chosen entry points reach.
//! So an edit to unused code leaves the module, and its fingerprint, as they were. If the first parse
//! fails, `errors/` finds and explains all that is wrong.
//!
//! There is no preprocessor: `#include` is the only directive, and order means nothing.

mod compile;
mod declarations;
mod entry_points;
mod errors;
mod excerpt;
mod joined;
mod shadow;
mod temporaries;
mod write;

use super::include::Expanded;
use super::language::FrontEnd;
use super::lexer::{self, Token};
use super::{Entries, Shader};
use crate::files::{Diagnostic, Span};

pub(crate) use write::to_wgsl;

pub(super) struct Wgsl;

impl FrontEnd for Wgsl {
    fn extensions(&self) -> &'static [&'static str] {
        &["wgsl"]
    }

    fn tokens<'a>(&self, text: &'a str) -> Vec<Token<'a>> {
        lexer::tokens(text).collect()
    }

    fn check_other_directive(&self, directive: &Span) -> Result<(), Diagnostic> {
        Err(errors::unknown_directive(directive))
    }

    fn check_library_include(&self, _directive: &Span) -> Result<(), Diagnostic> {
        Ok(())
    }

    fn has_conditional_includes(&self) -> bool {
        false
    }

    /// A shader declares every texture, with its shape.
    fn implicit_inputs(&self) -> &'static [&'static str] {
        &[]
    }

    fn depends_on_output_shape(&self) -> bool {
        false
    }

    fn compile(&self, expanded: &Expanded, entries: &Entries) -> Result<Shader, Vec<Diagnostic>> {
        compile::compile(expanded, entries)
    }
}
