//! Projects that travel: gathering a project's files, packing them, and writing them to a folder.
//!
//! - [`collect`] gathers exactly the files that a project uses into an `Archive`.
//! - [`collect_with_drafts`] also keeps what is broken or unused, and never fails.
//! - [`outside_files`] tells beforehand which of them lie outside the project's folder.
//! - [`bundle`] and [`pack`] make a bundle of them, and [`write_folder`] a folder.
//! - [`write_overrides`] and [`translate`] change a project before it is gathered.
//!
//! Everything reads through a `Loader`, so unsaved drafts travel as they are on screen, and a
//! change for the copy is only another draft: the user's own files are never touched.
//!
//! A stranger may have made the files, so no folder is written whose paths lead out of it.
//!
//! Opening what was shared is `project/`'s job, and nothing here uses the network.

mod budget;
mod collect;
mod confine;
mod drafts;
mod folder;
mod names;
mod overrides;
mod pack;
mod preview;
mod references;
mod translate;

pub(crate) use budget::loop_budget_warnings;
pub(crate) use collect::{Library, OutsideFile, collect, lone_shader_includes, outside_files};
pub(crate) use drafts::collect_with_drafts;
pub(crate) use folder::{starter, write_folder};
pub(crate) use overrides::write_overrides;
pub(crate) use pack::{bundle, pack};
pub(crate) use preview::Preview;
pub(crate) use translate::translate;
