//! The front end for GLSL, as written for Shadertoy or glslViewer.
//!
//! The text is joined with its includes into a `Listing`, preprocessed, rewritten into Vulkan's
//! dialect, compiled to SPIR-V by glslang, and read by naga. Each step keeps every line where it was,
//! so an error in any of them is placed at the user's own line.
//!
//! A GLSL pass is always one full-screen fragment shader: there are no vertex or compute stages.

mod compile;
mod dialect;
mod errors;
mod glslang;
mod host;
mod lexer;
mod listing;
mod names;
mod preprocess;
mod spirv;
#[cfg(test)]
mod tests;

use super::include::Expanded;
use super::language::FrontEnd;
use super::lexer::Token;
use super::{Entries, Shader};
use crate::files::{Diagnostic, Span};

pub(super) use names::users_name;

pub(super) struct Glsl;

impl FrontEnd for Glsl {
    fn extensions(&self) -> &'static [&'static str] {
        &["glsl", "frag", "fs"]
    }

    fn tokens<'a>(&self, text: &'a str) -> Vec<Token<'a>> {
        lexer::tokens(text).collect()
    }

    /// They are the preprocessor's to judge.
    fn check_other_directive(&self, _directive: &Span) -> Result<(), Diagnostic> {
        Ok(())
    }

    fn check_library_include(&self, directive: &Span) -> Result<(), Diagnostic> {
        let fault = Diagnostic::at(directive, "the built-in library is WGSL");
        Err(fault.help("include a GLSL file by its path, in quotes"))
    }

    fn has_conditional_includes(&self) -> bool {
        true
    }

    fn implicit_inputs(&self) -> &'static [&'static str] {
        &host::CHANNELS
    }

    /// A cube is drawn by `mainCubemap`.
    fn depends_on_output_shape(&self) -> bool {
        true
    }

    fn compile(&self, expanded: &Expanded, entries: &Entries) -> Result<Shader, Vec<Diagnostic>> {
        compile::compile(expanded, entries)
    }
}
