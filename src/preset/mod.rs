//! The pipeline file: RON into a [`Description`], and edits back into RON.
//!
//! - [`read()`] gives a `Description`: passes, resources and parameter [`Value`]s, defaults filled in.
//! - A variation, a look or `--set` is then laid over it.
//! - An [`Edit`] changes the file's text, and leaves its comments and layout alone.
//!
//! Reading and editing share one syntax tree that knows the place of every value. serde's derive would
//! stop at the first fault and forget the places, which later stages need for their own diagnostics.
//!
//! Wherever a new field of a description could be forgotten, the struct is built or taken apart with no
//! `..`, so the compiler asks about it: in `read/`, `variation/` and `inventory.rs`.
//!
//! This folder checks what the file alone can tell, and opens no other file. Whether a pipeline fits its
//! shaders is the planner's question.

mod assign;
mod description;
mod edit;
mod inventory;
mod keywords;
mod parse;
mod read;
mod resources;
mod slips;
mod syntax;
#[cfg(test)]
mod tests;
mod value;
mod variation;

pub(crate) use assign::{ENABLED, split_key};
pub(crate) use description::*;
pub(crate) use edit::{Edit, Owner, line_end};
pub(crate) use keywords::*;
pub(crate) use parse::is_well_formed;
pub(crate) use read::{Change, Changes, Cue, read, read_script};
pub(crate) use resources::*;
pub(crate) use syntax::quote;
pub(crate) use value::{Value, parse_hex_color};
pub(crate) use variation::Patch;
