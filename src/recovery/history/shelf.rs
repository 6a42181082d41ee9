//! The folder of a project's versions. Each file is named after its time, in milliseconds.

use std::collections::HashMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use super::changes::{self, Change};
use super::thinning::{self, Shelved};
use super::version::{Thumbnail, Version};
use crate::files::{Diagnostic, FilePath, write_atomically};
use crate::project::Fingerprint;
use crate::recovery::run_folder::create_private_folder;
use crate::recovery::{paths_in, since_1970};

/// For all projects together. Beyond it, those that were not worked on for longest lose their history.
const MAX_BYTES_OF_ALL: u64 = 256 << 20;

/// What a list shows of a version.
#[derive(Clone)]
pub(crate) struct Entry {
    /// No two entries have the same.
    pub time: SystemTime,
    pub fingerprint: Fingerprint,
    pub thumbnail: Option<Thumbnail>,
    /// Since the entry before it. The oldest has none.
    pub changes: Vec<Change>,
    compared_with: Option<SystemTime>,
}

pub(super) struct Shelf {
    folder: PathBuf,
    pipeline: FilePath,
    listed: HashMap<SystemTime, Entry>,
    has_made_room: bool,
}

impl Shelf {
    pub fn new(folder: PathBuf, pipeline: FilePath) -> Shelf {
        Shelf {
            folder,
            pipeline,
            listed: HashMap::new(),
            has_made_room: false,
        }
    }

    pub fn add(
        &mut self,
        version: &Version,
        mut time: SystemTime,
        thumbnail: Option<Vec<u8>>,
    ) -> Result<(), Diagnostic> {
        if let Some(latest) = contents(&self.folder).pop() {
            if read(&self.folder, latest.time).is_some_and(|(kept, _)| kept == *version) {
                return Ok(());
            }
            // The clock may have been set back.
            time = time.max(latest.time + Duration::from_millis(1));
        }

        let zip = version.to_zip(thumbnail).map_err(Diagnostic::new)?;
        create_private_folder(&self.folder).ok();
        write_atomically(&file_at(&self.folder, time), &zip)?;

        for dropped in thinning::thin(&mut contents(&self.folder)) {
            fs::remove_file(file_at(&self.folder, dropped.time)).ok();
        }
        if !self.has_made_room {
            self.has_made_room = true;
            self.drop_stale_histories(MAX_BYTES_OF_ALL - thinning::MAX_BYTES);
        }
        Ok(())
    }

    pub fn copy_from(&self, other: &Path) {
        create_private_folder(&self.folder).ok();
        for version in contents(other) {
            let copy = file_at(&self.folder, version.time);
            fs::copy(file_at(other, version.time), copy).ok();
        }
    }

    /// The latest first. A damaged version is left out.
    pub fn entries(&mut self) -> Vec<Entry> {
        let mut known = std::mem::take(&mut self.listed);
        let mut entries: Vec<Entry> = Vec::new();
        for Shelved { time, .. } in contents(&self.folder) {
            let previous = entries.last().map(|entry| entry.time);
            let entry = match known.remove(&time) {
                Some(entry) if entry.compared_with == previous => Some(entry),
                _ => self.read_entry(time, previous),
            };
            if let Some(entry) = entry {
                self.listed.insert(time, entry.clone());
                entries.push(entry);
            }
        }
        entries.reverse();
        entries
    }

    fn read_entry(&self, time: SystemTime, previous: Option<SystemTime>) -> Option<Entry> {
        let (version, thumbnail) = read(&self.folder, time)?;
        let changes = match previous.and_then(|previous| read(&self.folder, previous)) {
            Some((older, _)) => {
                changes::between(&older.files(&self.pipeline), &version.files(&self.pipeline))
            }
            None => Vec::new(),
        };
        Some(Entry {
            time,
            fingerprint: version.fingerprint(),
            thumbnail,
            changes,
            compared_with: previous,
        })
    }

    /// Leaves the other projects' histories this much room together.
    pub(super) fn drop_stale_histories(&self, room: u64) {
        let Some(projects) = self.folder.ancestors().nth(2) else {
            return;
        };
        let mut others: Vec<PathBuf> = paths_in(projects)
            .iter()
            .map(|project| project.join(super::FOLDER))
            .filter(|folder| *folder != self.folder)
            .collect();
        others.sort_by_cached_key(|folder| contents(folder).pop().map(|latest| latest.time));

        let mut total = 0;
        for folder in others.iter().rev() {
            total += contents(folder)
                .iter()
                .map(|version| version.bytes)
                .sum::<u64>();
            if total > room {
                fs::remove_dir_all(folder).ok();
            }
        }
    }
}

/// `None` if it is gone or damaged.
pub(super) fn read(folder: &Path, time: SystemTime) -> Option<(Version, Option<Thumbnail>)> {
    Version::from_zip(&fs::read(file_at(folder, time)).ok()?)
}

fn file_at(folder: &Path, time: SystemTime) -> PathBuf {
    folder.join(format!("{}.zip", since_1970(time).as_millis()))
}

/// The oldest first.
fn contents(folder: &Path) -> Vec<Shelved> {
    let mut versions: Vec<Shelved> = paths_in(folder)
        .iter()
        .filter_map(|file| shelved(file))
        .collect();
    versions.sort_by_key(|version| version.time);
    versions
}

fn shelved(file: &Path) -> Option<Shelved> {
    let name = file.file_name()?.to_str()?;
    let milliseconds = name.strip_suffix(".zip")?.parse().ok()?;
    Some(Shelved {
        time: SystemTime::UNIX_EPOCH.checked_add(Duration::from_millis(milliseconds))?,
        bytes: file.metadata().ok()?.len(),
    })
}
