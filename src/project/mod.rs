//! What a `SOURCE` names, and loading all of its files into a plan.

mod assets;
mod bundle;
mod faults;
mod layers;
mod loader;
mod locate;
mod overrides;
mod shaders;

pub(crate) use bundle::{
    BUNDLE_VERSION, Bundle, MANIFEST_FILE, Manifest, PRESET_CHUNK, Snapshot, THUMBNAIL_FILE,
};
pub(crate) use faults::diagnostics_of;
pub(crate) use layers::base_path;
pub(crate) use loader::Loader;
pub(crate) use locate::{OpenOptions, PIPELINE_FILE, Project, builtin_presets, shader_titles};
pub(crate) use overrides::{Override, Overrides};
