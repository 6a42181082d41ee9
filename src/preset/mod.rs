//! The pipeline file: RON into a [`Description`], and edits back into RON.
//!
//! Checks what the file alone can tell. Whether it fits its shaders is the planner's question.

mod assign;
mod description;
mod edit;
mod fields;
mod inventory;
mod keywords;
mod read;
mod read_pass;
mod resources;
mod script;
mod splice;
mod syntax;
#[cfg(test)]
mod tests;
mod value;
mod variation;

pub(crate) use assign::{ENABLED, split_key};
pub(crate) use description::*;
pub(crate) use edit::{Edit, Owner, quote};
pub(crate) use keywords::*;
pub(crate) use read::read;
pub(crate) use resources::*;
pub(crate) use script::{Cue, read_script};
pub(crate) use splice::line_end;
pub(crate) use syntax::is_well_formed;
pub(crate) use value::{Value, parse_hex_color};
pub(crate) use variation::Patch;
