//! The folder of one run, and the lock that says that the run is alive.

use std::fs::{self, DirBuilder, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicU32, Ordering};
use std::time::SystemTime;

use super::{locked, paths_in, since_1970};

const RUNS_FOLDER: &str = "runs";
const LOCK_FILE: &str = "lock";
const JOURNAL_FILE: &str = "journal.json";
const TRIAL_PREFIX: &str = "trial-";

pub(super) struct RunFolder {
    path: PathBuf,
    lock: Mutex<Option<File>>,
}

impl RunFolder {
    /// For a new run. It is made and locked by [`RunFolder::prepare`].
    pub fn new(project: &Path) -> RunFolder {
        static STARTED: AtomicU32 = AtomicU32::new(0);

        let time = since_1970(SystemTime::now()).as_millis();
        let process = std::process::id();
        let number = STARTED.fetch_add(1, Ordering::Relaxed);
        let name = format!("{time}-{process}-{number}");
        RunFolder::at(project.join(RUNS_FOLDER).join(name))
    }

    /// Those of living runs and of dead ones, the oldest first.
    pub fn all_in(project: &Path) -> Vec<RunFolder> {
        let paths = paths_in(&project.join(RUNS_FOLDER));
        paths.into_iter().map(RunFolder::at).collect()
    }

    fn at(path: PathBuf) -> RunFolder {
        RunFolder {
            path,
            lock: Mutex::new(None),
        }
    }

    pub fn path(&self) -> &Path {
        &self.path
    }

    pub fn journal_file(&self) -> PathBuf {
        self.path.join(JOURNAL_FILE)
    }

    pub fn trial_file(&self, number: u64) -> PathBuf {
        self.path.join(format!("{TRIAL_PREFIX}{number}"))
    }

    pub fn trial_files(&self) -> Vec<PathBuf> {
        let is_trial = |path: &PathBuf| {
            let name = path.file_name().unwrap_or_default();
            name.to_string_lossy().starts_with(TRIAL_PREFIX)
        };
        paths_in(&self.path).into_iter().filter(is_trial).collect()
    }

    pub fn is_empty(&self) -> bool {
        !self.journal_file().exists() && self.trial_files().is_empty()
    }

    /// Call before each write: the disk may have been full, or someone may have cleared it.
    pub fn prepare(&self) -> io::Result<()> {
        let mut lock = locked(&self.lock);
        if lock.is_some() && self.path.join(LOCK_FILE).exists() {
            return Ok(());
        }

        create_private_folder(&self.path)?;
        let file = self.open_lock_file()?;
        // A journal is worth having even where the file system has no locks.
        file.try_lock().ok();
        *lock = Some(file);
        Ok(())
    }

    /// Takes over from a dead run. False if the run is alive, or another has taken over.
    pub fn claim(&self) -> bool {
        let Ok(file) = self.open_lock_file() else {
            return false;
        };
        if matches!(file.try_lock(), Err(TryLockError::WouldBlock)) {
            return false;
        }
        *locked(&self.lock) = Some(file);
        true
    }

    fn open_lock_file(&self) -> io::Result<File> {
        let mut options = File::options();
        options.write(true).create(true).truncate(false);
        options.open(self.path.join(LOCK_FILE))
    }

    /// Lets go of the lock, and removes the folder if nothing in it is worth keeping.
    pub fn release(&self) {
        let Some(file) = locked(&self.lock).take() else {
            return;
        };
        // Closing alone would leave it locked by a child process that is just starting.
        file.unlock().ok();
        drop(file);

        if self.is_empty() {
            fs::remove_dir_all(&self.path).ok();
        }
    }
}

impl Drop for RunFolder {
    fn drop(&mut self) {
        self.release();
    }
}

/// Other users must not read the copies of a private project.
pub(super) fn create_private_folder(path: &Path) -> io::Result<()> {
    let mut builder = DirBuilder::new();
    #[cfg(unix)]
    std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
    builder.recursive(true).create(path)
}
