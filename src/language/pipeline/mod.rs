//! The pipeline file, read so that half-typed text has a structure too.
//!
//! - `tree.rs` turns any text into brackets and entries. `preset/` cannot, since it has to refuse.
//! - `schema.rs` says what each field holds. A test keeps it equal to what `preset/read/` accepts.
//! - A [`Document`] is one file walked by that schema: what each name in it is, and what each place wants.
//! - A [`Pipeline`] is a document with its bases: its passes and its resources.

mod complete;
mod document;
mod hover;
mod model;
pub(super) mod schema;
mod tokens;
mod tree;

pub(super) use complete::completions;
pub(super) use document::{Context, Document, Mention};
pub(super) use hover::{call, hover, outline};
pub(super) use model::{Pass, Pipeline};
pub(super) use schema::{ResourceKind, Role};

use crate::files::FilePath;

pub(super) fn is_ron(path: &FilePath) -> bool {
    path.extension() == "ron"
}
