//! Projects that travel: gathering a project's files, packing them, and writing them to a folder.

mod collect;
mod folder;
mod pack;
mod translate;

pub(crate) use collect::{Library, collect};
pub(crate) use folder::{starter, write_folder};
pub(crate) use pack::{bundle, pack, write_overrides};
pub(crate) use translate::translate;
