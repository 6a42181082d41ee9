//! The little that glisten remembers between runs, in `settings.ron`.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::files::write_atomically;

const MAX_RECENT: usize = 8;

#[derive(Default, Serialize, Deserialize)]
// RON lets a file name its struct, and this is the name in the file's format.
#[serde(default, rename = "Settings")]
pub(in crate::app) struct Preferences {
    /// The latest first.
    pub recent: Vec<PathBuf>,
    pub screenshots_without_sources: bool,
    /// Where changes are stored. With `None`, they last for this run only.
    #[serde(skip)]
    file: Option<PathBuf>,
}

impl Preferences {
    pub fn load() -> Preferences {
        match configuration_folder() {
            Some(folder) => Preferences::load_from(&folder.join("settings.ron")),
            None => Preferences::default(),
        }
    }

    /// A missing or damaged file gives the defaults: nothing here is worth an error.
    fn load_from(file: &Path) -> Preferences {
        let text = std::fs::read_to_string(file).unwrap_or_default();
        let stored: Preferences = ron::from_str(&text).unwrap_or_default();
        Preferences {
            file: Some(file.to_owned()),
            ..stored
        }
    }

    fn store(&self) {
        let Some(file) = &self.file else {
            return;
        };
        if let Ok(text) = ron::ser::to_string_pretty(self, Default::default()) {
            write_atomically(file, text.as_bytes()).ok();
        }
    }

    pub fn include_sources_in_screenshots(&mut self, include: bool) {
        self.screenshots_without_sources = !include;
        self.store();
    }

    pub fn add_recent(&mut self, project: PathBuf) {
        let is_latest = self.recent.first() == Some(&project);
        let fits_in_ron = project.to_str().is_some();
        if is_latest || !fits_in_ron {
            return;
        }

        self.recent
            .retain(|known| *known != project && known.exists());
        self.recent.insert(0, project);
        self.recent.truncate(MAX_RECENT);
        self.store();
    }
}

fn configuration_folder() -> Option<PathBuf> {
    match std::env::var_os("GLISTEN_CONFIG_DIR") {
        Some(folder) => Some(folder.into()),
        None => Some(dirs::config_dir()?.join("glisten")),
    }
}
