//! Shader text into a validated naga module, with its source map and its reflection.
//!
//! [`expand`] reads a shader's file and all that it includes. [`compile()`] turns those, and the
//! [`Entries`] that a pass asks for, into a [`Shader`]: a module that holds only what will run, its
//! [`Binding`]s and [`Param`]s, and hashes that tell whether an edit changed anything.
//!
//! Each [`Language`] has a front end in a folder of its own, `wgsl/` or `glsl/`, which ends in naga's
//! IR. All else here is shared and works on that IR, so reflection and the rewrites in `instrument/`
//! are written once. Compilers run [`isolated`], since half-typed text must never bring the program down.
//!
//! Nothing here touches a GPU, caches a result, or decides what a variable is bound to.

mod annotations;
mod browser;
mod compile;
mod entries;
mod fingerprint;
mod floats;
mod glsl;
mod include;
pub(crate) mod instrument;
mod ir;
mod isolate;
mod language;
pub(crate) mod lexer;
mod loops;
mod param;
mod places;
mod reflect;
mod size;
mod structure;
mod supplied;
#[cfg(test)]
mod tests;
mod validate;
mod wgsl;

pub(crate) use browser::{has_barrier, obstacles, to_browser_wgsl};
pub(crate) use compile::{Shader, Stages, compile};
pub(crate) use entries::Entries;
pub(crate) use include::{expand, includes};
pub(crate) use isolate::{isolated, without_panic};
pub(crate) use language::{Language, is_optional_input};
pub(crate) use param::{Components, Control, NumberKind, Param};
pub(crate) use reflect::{Binding, BindingKind, FieldSource, TexelKind, UniformBlock, Varying};
pub(crate) use supplied::Supplied;
pub(crate) use validate::is_valid;
pub(crate) use wgsl::to_wgsl;
