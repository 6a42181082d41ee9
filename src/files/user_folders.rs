//! Where glisten keeps things of its own, outside any project.

use std::path::PathBuf;

/// Names one folder for all of it.
const OVERRIDE_VARIABLE: &str = "GLISTEN_CONFIG_DIR";

/// For the window's settings.
pub(crate) fn configuration_folder() -> PathBuf {
    within(dirs::config_dir())
}

/// For unsaved changes and the history of versions.
pub(crate) fn state_folder() -> PathBuf {
    within(dirs::state_dir().or_else(dirs::data_local_dir))
}

fn within(systems_folder: Option<PathBuf>) -> PathBuf {
    match std::env::var_os(OVERRIDE_VARIABLE) {
        Some(folder) => folder.into(),
        None => systems_folder
            .unwrap_or_else(std::env::temp_dir)
            .join("glisten"),
    }
}
