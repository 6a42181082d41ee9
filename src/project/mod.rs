//! What a `SOURCE` names, and loading all of its files into a plan.
//!
//! - [`Project::locate`] hands a source to the front end of its format, in `format/`.
//! - A [`Project`] is what every front end gives: a pipeline, and where its files are.
//! - A [`Loader`] reads those files into a plan, with the user's [`Overrides`].
//! - A [`Gate`] hears of each version before the loader compiles it, and can refuse it.
//!
//! Every format becomes an ordinary pipeline at the door, so that nothing after it has a special
//! case for one. The loader caches by pointer: an unchanged file gives the same `Arc`, so a save
//! redoes only what read that file.
//!
//! Nothing here watches files (`live/`), writes them (`share/`, `workspace/`) or needs a GPU.

mod assets;
mod faults;
mod format;
mod gate;
mod layers;
mod loader;
mod locate;
mod model;
mod overrides;
mod shaders;

pub(crate) use faults::diagnostics_of;
pub(crate) use format::OpenOptions;
pub(crate) use format::bundle::{
    BUNDLE_ELEMENT, BUNDLE_VERSION, Bundle, MANIFEST_FILE, Manifest, PRESET_CHUNK, THUMBNAIL_FILE,
};
pub(crate) use gate::{Fingerprint, Gate, is_refusal};
pub(crate) use layers::base_path;
pub(crate) use loader::Loader;
pub(crate) use locate::{builtin_presets, shader_titles};
pub(crate) use model::{PIPELINE_FILE, Project, Snapshot};
pub(crate) use overrides::{Override, Overrides};
