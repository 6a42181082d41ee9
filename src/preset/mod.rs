//! The pipeline file: RON into a [`Description`], and edits back into RON.
//!
//! Checks what the file alone can tell. Whether it fits its shaders is the planner's question.

mod description;
mod edit;
mod fields;
mod keywords;
mod layering;
mod read;
mod read_pass;
mod script;
mod splice;
mod syntax;
#[cfg(test)]
mod tests;
mod value;

pub(crate) use description::*;
pub(crate) use edit::{Edit, Owner, quote};
pub(crate) use keywords::*;
pub(crate) use layering::{ENABLED, Patch, split_key};
pub(crate) use read::read;
pub(crate) use script::{Cue, read_script};
pub(crate) use splice::line_end;
pub(crate) use syntax::is_well_formed;
pub(crate) use value::{Value, parse_hex_color};
