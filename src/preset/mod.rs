//! The pipeline file: RON into a [`Description`], and edits back into RON.
//!
//! Checks what the file alone can tell. Whether it fits its shaders is the planner's question.

mod assign;
mod description;
mod edit;
mod inventory;
mod keywords;
mod parse;
mod read;
mod resources;
mod splice;
mod syntax;
#[cfg(test)]
mod tests;
mod value;
mod variation;

pub(crate) use assign::{ENABLED, split_key};
pub(crate) use description::*;
pub(crate) use edit::{Edit, Owner};
pub(crate) use keywords::*;
pub(crate) use parse::is_well_formed;
pub(crate) use read::{Cue, read, read_script};
pub(crate) use resources::*;
pub(crate) use splice::line_end;
pub(crate) use syntax::quote;
pub(crate) use value::{Value, parse_hex_color};
pub(crate) use variation::Patch;
