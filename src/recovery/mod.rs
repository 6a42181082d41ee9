//! What is kept outside a project so that no work is lost: unsaved changes, versions that ended a
//! run, and a history of versions that compiled.
//!
//! - The [`Store`] is the folder that holds all this, with a folder for each project's [`Origin`].
//! - A [`Run`] is one window's time on one project. It has a [`Journal`] of the unsaved changes,
//!   [`Trials`] of the versions that it has yet to draw, and the project's [`History`].
//! - A [`LeftJournal`] is what a dead run left, for the next one to offer.
//!
//! ```text
//! projects/NAME-HASH/
//!     runs/ID/lock, journal.json, trial-N    one for each run that is alive or left something
//!     suspects/                              the trials that runs died in
//!     history-1/TIME.zip                     one for each version
//! ```
//!
//! A process can die at any instruction, so nothing depends on cleaning up. A run holds a lock that
//! the system lets go of, and whatever lies beside a lock that nobody holds was left by a dead run.
//! The journal and the history have a thread each, so they go on while the window is stuck, and a
//! slow disk never holds up a frame.
//!
//! Nothing here writes a project's files, merges text (`workspace/` does) or needs a window.

mod history;
mod journal;
mod journal_file;
mod left;
mod origin;
mod run;
mod run_folder;
mod store;
#[cfg(test)]
mod tests;
mod trials;

pub(crate) use history::{Change, Entry, History, LineChange, Version};
use journal::Journal;
pub(crate) use left::{LeftElsewhere, LeftJournal};
pub(crate) use origin::{Origin, Source};
pub(crate) use run::Run;
pub(crate) use store::Store;
pub(crate) use trials::Trials;

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, SystemTime};

/// Called on another thread, when there is news for the window.
type Wake = Arc<dyn Fn() + Send + Sync>;

/// A panic elsewhere is the worst time to stop keeping the user's work.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// In the order of their names. A folder that cannot be read is empty.
fn paths_in(folder: &Path) -> Vec<PathBuf> {
    let Ok(entries) = fs::read_dir(folder) else {
        return Vec::new();
    };
    let mut paths: Vec<PathBuf> = entries.flatten().map(|entry| entry.path()).collect();
    paths.sort();
    paths
}

fn since_1970(time: SystemTime) -> Duration {
    time.duration_since(SystemTime::UNIX_EPOCH)
        .unwrap_or_default()
}

/// `None` if the file is missing.
fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata().ok()?.modified().ok()
}
