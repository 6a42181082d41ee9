//! Shader text into a validated naga module, with its source map and its reflection.

mod annotations;
mod compile;
mod declarations;
mod errors;
mod fingerprint;
mod glsl;
mod guard;
mod include;
mod ir;
mod isolate;
mod language;
pub(crate) mod lexer;
mod literals;
mod loops;
mod param;
mod reflect;
mod shadow;
mod supplied;
mod tables;
mod temporaries;
#[cfg(test)]
mod tests;
mod to_wgsl;

pub(crate) use compile::{Entries, Shader, Stages, compile, is_valid};
use glsl::is_glsl;
pub(crate) use guard::{ALARM_BINDING, add_guard, blamed_loop};
pub(crate) use include::{expand, includes};
pub(crate) use isolate::{isolated, without_panic};
pub(crate) use language::{Language, is_optional_input};
pub(crate) use literals::{LITERALS_BINDING, hoist_literals};
pub(crate) use param::{Components, Control, NumberKind, Param};
pub(crate) use reflect::{Binding, BindingKind, FieldSource, TexelKind, UniformBlock, Varying};
pub(crate) use supplied::Supplied;
pub(crate) use tables::{FIRST_TABLE_BINDING, move_tables};
pub(crate) use to_wgsl::to_wgsl;
