//! The little that glisten remembers between runs, in `settings.ron`.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::files::{configuration_folder, write_atomically};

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
        Preferences::load_from(&configuration_folder().join("settings.ron"))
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_version_1_file_loads_whole_and_is_stored_in_the_same_form() {
        let frozen = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/version_1/settings.ron");
        let mut preferences = Preferences::load_from(&frozen);
        let recent = ["/tmp/art/marée haute.wgsl", "/tmp/art/rings"];
        assert_eq!(preferences.recent, recent.map(PathBuf::from));
        assert!(preferences.screenshots_without_sources);

        let folder = tempfile::tempdir().unwrap();
        let copy = folder.path().join("settings.ron");
        preferences.file = Some(copy.clone());
        preferences.store();

        // RON ends lines as the system does.
        let text_of = |file: &Path| std::fs::read_to_string(file).unwrap().replace("\r\n", "\n");
        assert_eq!(text_of(&copy), text_of(&frozen));
    }
}
