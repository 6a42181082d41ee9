//! The text files of a project at one time, and the zip that holds them with a thumbnail.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::files::{Archive, FilePath, TextFile};
use crate::project::Fingerprint;
use crate::recovery::origin::Place;

const TEXTS_FILE: &str = "version.json";
const THUMBNAIL_FILE: &str = "thumbnail.png";

/// The bytes of a PNG.
pub(super) type Thumbnail = Arc<[u8]>;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Version {
    /// In the order of their places.
    files: Vec<KeptFile>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
struct KeptFile {
    file: Place,
    text: String,
}

impl Version {
    pub(super) fn of(files: &[Arc<TextFile>], pipeline: &FilePath) -> Version {
        let keep = |file: &Arc<TextFile>| KeptFile {
            file: Place::of(&file.path, pipeline),
            text: file.text.clone(),
        };
        let mut files: Vec<KeptFile> = files.iter().map(keep).collect();
        files.sort_by(|a, b| a.file.cmp(&b.file));
        Version { files }
    }

    pub(super) fn files(&self, pipeline: &FilePath) -> Vec<Arc<TextFile>> {
        self.files
            .iter()
            .map(|kept| TextFile::new(kept.file.resolve(pipeline), &*kept.text))
            .collect()
    }

    /// Of the texts alone: a file cannot be renamed without a change to one of them.
    pub fn fingerprint(&self) -> Fingerprint {
        Fingerprint::of(self.files.iter().map(|kept| &kept.text))
    }

    pub(super) fn to_zip(&self, thumbnail: Option<Vec<u8>>) -> Result<Vec<u8>, String> {
        let texts = serde_json::to_vec_pretty(self).map_err(|error| error.to_string())?;
        let mut archive = Archive::default();
        archive.0.insert(TEXTS_FILE.into(), texts.into());
        if let Some(png) = thumbnail {
            archive.0.insert(THUMBNAIL_FILE.into(), png.into());
        }
        archive.to_zip()
    }

    /// `None` if it is damaged.
    pub(super) fn from_zip(bytes: &[u8]) -> Option<(Version, Option<Thumbnail>)> {
        let mut archive = Archive::from_zip(bytes).ok()?;
        let version = serde_json::from_slice(archive.0.get(TEXTS_FILE)?).ok()?;
        Some((version, archive.0.remove(THUMBNAIL_FILE)))
    }
}
