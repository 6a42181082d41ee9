//! Projects that travel: gathering a project's files, packing them, and writing them to a folder.
//!
//! - [`collect`] gathers exactly the files that a project uses into an `Archive`.
//! - [`bundle`] and [`pack`] make a bundle of them, and [`write_folder`] a folder.
//! - [`write_overrides`] and [`translate`] change a project before it is gathered.
//!
//! Everything reads through a `Loader`, so unsaved drafts travel as they are on screen, and a
//! change for the copy is only another draft: the user's own files are never touched.
//!
//! Opening what was shared is `project/`'s job, and nothing here uses the network.

mod collect;
mod confine;
mod folder;
mod names;
mod overrides;
mod pack;
mod translate;

pub(crate) use collect::{Library, OutsideFile, collect};
pub(crate) use folder::{starter, write_folder};
pub(crate) use overrides::write_overrides;
pub(crate) use pack::{bundle, pack};
pub(crate) use translate::translate;
