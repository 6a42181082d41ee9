//! What an editor asks about a place in a shader or a pipeline file. The window and `glisten lsp` both ask here.
//!
//! ```text
//! let mut service = Service::default();
//! service.add_project(project);      // make a new service for another project
//! service.set_drafts(drafts);        // before asking; unchanged drafts cost nothing
//! service.refresh();                 // when stored files may have changed
//! let offered = service.completions(&path, caret);
//! ```
//!
//! - A [`Service`] answers with the plain values of `answers.rs`. Places are byte offsets into a file's
//!   draft, or else its stored text. Any offset is safe, and any text.
//! - `code/` reads WGSL and GLSL, and `pipeline/` reads RON. `program.rs` joins them: which passes use a
//!   file, and so which names it sees. `occurrences.rs` follows one name through both.
//! - A [`Checker`] gives the diagnostics of `glisten check`. It compiles, so it belongs on a thread of its own.
//!
//! The service is quick enough for every keystroke. It works from tokens, since naga gives nothing for
//! half-typed text; it loads no asset, and parses only a file whose text has changed.
//!
//! Nothing here writes a file, or knows of lines, columns or any protocol.

mod answers;
mod check;
mod code;
mod colors;
mod folders;
mod glossary;
mod matching;
mod occurrences;
mod pipeline;
mod program;
mod rename;
mod service;
mod sources;
mod symbols;
#[cfg(test)]
mod tests;

pub(crate) use answers::*;
pub(crate) use check::{Checker, Subject};
pub(crate) use colors::Swatch;
pub(crate) use service::Service;
