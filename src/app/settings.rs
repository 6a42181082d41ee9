//! The little that glisten remembers between runs.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::files::write_atomically;

const MAX_RECENT: usize = 8;

#[derive(Default, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Settings {
    /// The latest first.
    pub recent: Vec<PathBuf>,
    pub screenshots_without_sources: bool,
    #[serde(skip)]
    file: Option<PathBuf>,
}

impl Settings {
    /// A missing or damaged file gives the defaults: nothing here is worth an error.
    pub fn load() -> Settings {
        let folder = std::env::var_os("GLISTEN_CONFIG_DIR")
            .map(PathBuf::from)
            .or_else(|| Some(dirs::config_dir()?.join("glisten")));
        let file = folder.map(|folder| folder.join("settings.ron"));
        let stored: Option<Settings> = file
            .as_ref()
            .and_then(|file| ron::from_str(&std::fs::read_to_string(file).ok()?).ok());
        Settings {
            file,
            ..stored.unwrap_or_default()
        }
    }

    pub fn store(&self) {
        if let (Some(file), Ok(text)) = (
            &self.file,
            ron::ser::to_string_pretty(self, Default::default()),
        ) {
            write_atomically(file, text.as_bytes()).ok();
        }
    }

    pub fn remember(&mut self, project: PathBuf) {
        if self.recent.first() != Some(&project) && project.to_str().is_some() {
            self.recent
                .retain(|known| *known != project && known.exists());
            self.recent.insert(0, project);
            self.recent.truncate(MAX_RECENT);
            self.store();
        }
    }
}
