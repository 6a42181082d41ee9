//! WGSL and GLSL, read from tokens, so that half-typed text has a structure too.
//!
//! - [`Code`] is one file: its tokens, its brackets and its [`Declaration`]s. `wgsl.rs` and `glsl.rs` find those.
//! - A [`Unit`] is the files of one pass, in which a name is looked up.
//! - `infer.rs` gives an expression its [`types::Type`], which tells what may follow a `.`.
//!
//! The built-in functions and the supplied values are declarations too, in `../reference/`.
//!
//! Nothing here judges the text, and no macro is expanded.

mod brackets;
mod comments;
mod complete;
mod complete_outside;
mod declaration;
mod file;
mod glsl;
mod hover;
mod infer;
mod results;
mod signature;
mod syntax;
mod types;
mod unit;
mod wgsl;

pub(super) use comments::annotations_in;
pub(super) use complete::completions;
pub(super) use declaration::{Declaration, Declared, Form};
pub(super) use file::Code;
pub(super) use hover::{describe, hover, outline};
pub(super) use infer::{Meaning, Resolver};
pub(super) use signature::call;
pub(super) use unit::{Origin, Unit};
