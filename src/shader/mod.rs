//! Shader text into a validated naga module, with its source map and its reflection.

mod annotations;
mod compile;
mod declarations;
mod errors;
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
mod reflect;
mod shadow;
mod supplied;
mod temporaries;
#[cfg(test)]
mod tests;
mod to_wgsl;

pub(crate) use compile::{Entries, Shader, Stages, compile, is_valid};
use glsl::is_glsl;
pub(crate) use include::{expand, includes};
pub(crate) use isolate::{isolated, without_panic};
pub(crate) use language::{Language, is_optional_input};
pub(crate) use param::{Components, Control, NumberKind, Param};
pub(crate) use reflect::{Binding, BindingKind, FieldSource, TexelKind, UniformBlock, Varying};
pub(crate) use supplied::Supplied;
pub(crate) use to_wgsl::to_wgsl;
