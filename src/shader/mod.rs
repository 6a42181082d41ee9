//! Shader text into a validated naga module, with its source map and its reflection.

mod annotations;
mod compile;
mod declarations;
mod errors;
mod fingerprint;
mod include;
mod isolate;
pub(crate) mod lexer;
mod param;
mod reflect;
mod shadow;
mod supplied;
#[cfg(test)]
mod tests;

pub(crate) use compile::{Entries, Shader, Stages, compile};
pub(crate) use include::{expand, includes};
pub(crate) use isolate::{isolated, without_panic};
pub(crate) use param::{Components, Control, NumberKind, Param};
pub(crate) use reflect::{Binding, BindingKind, FieldSource, TexelKind, UniformBlock, Varying};
pub(crate) use supplied::Supplied;
