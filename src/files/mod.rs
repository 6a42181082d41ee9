//! Paths into text and bytes, and diagnostics that point back into them.
//!
//! Knows nothing of RON or WGSL.

mod archive;
mod atomic;
pub(crate) mod builtin;
mod diagnostic;
mod diagnostic_display;
mod encoding;
mod path;
mod reader;
mod safe_name;
mod span;
mod suggest;

pub(crate) use archive::{Archive, MAX_ARCHIVE_BYTES};
pub(crate) use atomic::{Replacement, write_atomically, write_atomically_with};
pub(crate) use diagnostic::{Diagnostic, has_errors};
pub(crate) use encoding::Encoding;
pub(crate) use path::FilePath;
pub(crate) use reader::{Files, LIBRARY_FOLDER};
pub(crate) use safe_name::is_safe_name;
pub(crate) use span::{Span, Spanned, TextFile};
pub(crate) use suggest::{closest, suggestion};

const MIB: u64 = 1 << 20;
