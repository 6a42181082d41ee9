//! Paths into text and bytes, and diagnostics that point back into them.
//!
//! - [`FilePath`] names a file on disk, in the binary or in a bundle, and [`Files`] reads all three.
//! - [`TextFile`] is decoded text, a [`Span`] is a place in it, and a [`Diagnostic`] is a fault there.
//!   Where its mend is mechanical, it carries a [`Fix`].
//! - [`Replacement`] writes a file whole or not at all. [`Archive`] is a zip in memory.
//! - [`escape_controls`] makes a name safe to show. Paths and diagnostics display through it.
//!
//! Every read of a project goes through `Files`, so the watcher knows what to watch and unsaved text
//! can stand in for a stored file. A span shares the text that it points into, so a diagnostic still
//! shows the right line after the file has changed.
//!
//! This folder knows nothing of RON or WGSL, and watches no files itself.

mod archive;
mod atomic;
pub(crate) mod builtin;
mod diagnostic;
mod diagnostic_display;
mod diagnostic_fix;
mod durable;
mod encoding;
mod escape;
mod litter;
mod path;
mod reader;
mod safe_name;
mod span;
mod suggest;
mod typed_path;
mod unreadable;
mod user_folders;
mod watched;
mod windows_path;

pub(crate) use archive::{Archive, MAX_ARCHIVE_BYTES};
pub(crate) use atomic::{Replacement, write_atomically, write_atomically_with};
pub(crate) use diagnostic::{Diagnostic, has_errors};
pub(crate) use diagnostic_fix::{Edit, Fix};
pub(crate) use encoding::Encoding;
pub(crate) use escape::{escape_controls, escape_controls_in_json, escape_controls_keeping_layout};
pub(crate) use litter::remove_unfinished_files;
pub(crate) use path::FilePath;
pub(crate) use reader::{Files, LIBRARY_FOLDER};
pub(crate) use safe_name::is_safe_name;
pub(crate) use span::{Span, Spanned, TextFile};
pub(crate) use suggest::{closest, suggestion};
pub(crate) use typed_path::with_forward_slashes;
pub(crate) use user_folders::{configuration_folder, state_folder};
pub(crate) use watched::WatchedFile;

const MIB: u64 = 1 << 20;
