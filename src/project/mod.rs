//! What a `SOURCE` names, and loading all of its files into a plan.

mod assets;
mod bundle;
mod loader;
mod locate;
mod overrides;

pub(crate) use bundle::{
    BUNDLE_VERSION, Bundle, MANIFEST_FILE, Manifest, PRESET_CHUNK, Snapshot, THUMBNAIL_FILE,
};
pub(crate) use loader::{Loader, base_path, diagnostics_of};
pub(crate) use locate::{OpenOptions, PIPELINE_FILE, Project, builtin_presets, shader_titles};
pub(crate) use overrides::{Override, Overrides};
