//! What a `SOURCE` names, and loading all of its files into a plan.

mod assets;
mod loader;
mod locate;
mod overrides;

pub(crate) use loader::{Loader, diagnostics_of};
pub(crate) use locate::Project;
pub(crate) use overrides::Override;
