//! Finds what dead runs have left.

use std::fs;
use std::path::Path;
use std::time::{Duration, SystemTime};

use super::journal_file::{self, JournalFile};
use super::run_folder::RunFolder;
use super::{Origin, modified, trials};
use crate::files::FilePath;
use crate::workspace::UnsavedFile;

/// A younger folder with nothing in it may belong to a run that is about to take its lock.
const AGE_OF_LITTER: Duration = Duration::from_secs(60);

/// A dead run's journal. It stays on disk unless it is removed or discarded.
pub(crate) struct LeftJournal {
    /// `Err` says why it cannot be read.
    pub files: Result<Vec<UnsavedFile>, String>,
    pub written: SystemTime,
    /// It is removed when this is dropped. Until then, the user can think again.
    pub is_discarded: bool,
    folder: RunFolder,
}

impl LeftJournal {
    pub fn path(&self) -> FilePath {
        FilePath::disk(self.folder.journal_file())
    }

    pub fn remove(mut self) {
        self.is_discarded = true;
    }
}

impl Drop for LeftJournal {
    fn drop(&mut self) {
        if self.is_discarded {
            fs::remove_file(self.folder.journal_file()).ok();
        }
    }
}

/// Another project, with a journal that no window has taken over.
pub(crate) struct LeftElsewhere {
    pub origin: Origin,
    pub written: SystemTime,
}

/// Makes suspects of the dead runs' trials, and gives their journals, the latest first.
pub(super) fn take_over(project: &Path, pipeline: &FilePath) -> Vec<LeftJournal> {
    let mut journals = Vec::new();
    for folder in RunFolder::all_in(project) {
        if folder.is_empty() && is_young(&folder) {
            continue;
        }
        if !folder.claim() {
            continue;
        }
        trials::make_suspects(&folder, project);

        if let Some(written) = modified(&folder.journal_file()) {
            journals.push(LeftJournal {
                files: read(&folder).map(|journal| journal.into_files(pipeline)),
                written,
                is_discarded: false,
                folder,
            });
        }
    }
    journals.sort_by_key(|journal| std::cmp::Reverse(journal.written));
    journals
}

/// Tells of a project's latest journal that can be read, and leaves it for a window on that project.
pub(super) fn peek(project: &Path) -> Option<LeftElsewhere> {
    for folder in RunFolder::all_in(project).iter().rev() {
        let Some(written) = modified(&folder.journal_file()) else {
            continue;
        };
        if !folder.claim() {
            continue;
        }
        folder.release();

        if let Ok(journal) = read(folder) {
            let origin = journal.project;
            return Some(LeftElsewhere { origin, written });
        }
    }
    None
}

fn is_young(folder: &RunFolder) -> bool {
    let age = modified(folder.path()).and_then(|time| time.elapsed().ok());
    age.is_none_or(|age| age < AGE_OF_LITTER)
}

fn read(folder: &RunFolder) -> Result<JournalFile, String> {
    let bytes = fs::read(folder.journal_file()).map_err(|error| error.to_string())?;
    journal_file::decode(&bytes)
}
