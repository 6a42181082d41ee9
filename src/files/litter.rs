//! Temporary files and the folders made for them, and how neither is left behind.

use std::collections::BTreeSet;
use std::fs::{self, File, TryLockError};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use tempfile::NamedTempFile;

const PREFIX: &str = ".glisten-";
const RANDOM_CHARACTERS: usize = 12;
const SUFFIX: &str = ".tmp";
/// A lock may not reach another machine that writes to the same folder, so a file must be old too.
const STALE_AFTER: Duration = Duration::from_secs(60 * 60);

type Paths = Mutex<BTreeSet<PathBuf>>;

/// Each folder is swept once, or a long sequence would list it again for every frame.
static SWEPT: Paths = Mutex::new(BTreeSet::new());
/// Folders that were made for files of which none has arrived yet. Several files may wait on one.
static PROVISIONAL: Paths = Mutex::new(BTreeSet::new());

/// The temporary files that are being written.
static UNFINISHED: Paths = Mutex::new(BTreeSet::new());

/// For a process that is about to end with no clean-up.
pub(crate) fn remove_unfinished_files() {
    for file in lock(&UNFINISHED).iter() {
        fs::remove_file(file).ok();
    }
}

fn lock(paths: &Paths) -> MutexGuard<'_, BTreeSet<PathBuf>> {
    paths.lock().unwrap_or_else(PoisonError::into_inner)
}

/// The folder that a file is being written in. If it had to be made, it goes again unless it is kept.
pub(super) struct Destination {
    folder: PathBuf,
    temporary: Option<PathBuf>,
}

impl Destination {
    pub fn new(folder: &Path) -> Destination {
        Destination {
            folder: folder.to_owned(),
            temporary: None,
        }
    }

    /// Makes missing folders, and removes what a killed glisten left there.
    pub fn temporary_file(&mut self) -> io::Result<NamedTempFile> {
        let is_first_visit = lock(&SWEPT).insert(self.folder.clone());
        if is_first_visit {
            sweep(&self.folder);
        }

        // Held until the file exists, so that no other thread removes the folder as empty.
        let mut provisional = lock(&PROVISIONAL);
        let missing = self
            .folder
            .ancestors()
            .take_while(|folder| !folder.exists());
        provisional.extend(missing.map(Path::to_owned));
        fs::create_dir_all(&self.folder)?;

        // `File::create_new` gives the usual permissions, where tempfile's own are private.
        let temporary = tempfile::Builder::new()
            .prefix(PREFIX)
            .rand_bytes(RANDOM_CHARACTERS)
            .suffix(SUFFIX)
            .make_in(&self.folder, |name| File::create_new(name))?;

        // The lock says that its writer lives. On Windows it would keep ffmpeg from writing.
        if cfg!(unix) {
            temporary.as_file().try_lock().ok();
        }
        lock(&UNFINISHED).insert(temporary.path().to_owned());
        self.temporary = Some(temporary.path().to_owned());
        Ok(temporary)
    }

    pub fn keep(&self) {
        let mut provisional = lock(&PROVISIONAL);
        for folder in self.folder.ancestors() {
            provisional.remove(folder);
        }
    }
}

impl Drop for Destination {
    fn drop(&mut self) {
        if let Some(temporary) = &self.temporary {
            lock(&UNFINISHED).remove(temporary);
        }
        let mut provisional = lock(&PROVISIONAL);
        for folder in self.folder.ancestors() {
            // `remove_dir` refuses a folder that holds anything.
            if provisional.contains(folder) && fs::remove_dir(folder).is_ok() {
                provisional.remove(folder);
            }
        }
    }
}

fn sweep(folder: &Path) {
    let Ok(entries) = fs::read_dir(folder) else {
        return;
    };
    for entry in entries.flatten() {
        let is_ours = entry.file_name().to_str().is_some_and(is_temporary_name);
        if is_ours && is_abandoned(&entry.path()) {
            fs::remove_file(entry.path()).ok();
        }
    }
}

/// Strict, since a user's own file may be called `.glisten-backup`.
fn is_temporary_name(name: &str) -> bool {
    let random = name
        .strip_prefix(PREFIX)
        .and_then(|rest| rest.strip_suffix(SUFFIX));
    random.is_some_and(|random| {
        random.len() == RANDOM_CHARACTERS && random.chars().all(|c| c.is_ascii_alphanumeric())
    })
}

fn is_abandoned(path: &Path) -> bool {
    let Ok(metadata) = path.symlink_metadata() else {
        return false;
    };
    let age = metadata.modified().ok().and_then(|at| at.elapsed().ok());
    let is_old = age.is_some_and(|age| age > STALE_AFTER);
    if !metadata.is_file() || !is_old {
        return false;
    }

    match File::open(path) {
        Ok(file) => !matches!(file.try_lock_shared(), Err(TryLockError::WouldBlock)),
        Err(_) => false,
    }
}

#[cfg(test)]
mod tests {
    use std::time::SystemTime;

    use super::*;
    use crate::files::{Replacement, write_atomically};

    fn make_old(file: &File) {
        let yesterday = SystemTime::now() - Duration::from_secs(24 * 60 * 60);
        file.set_modified(yesterday).unwrap();
    }

    #[test]
    fn a_write_removes_only_our_own_old_temporary_files() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        let stale = ".glisten-a1B2c3D4e5F6.tmp";
        let fresh = ".glisten-z1B2c3D4e5F6.tmp";
        let users_own = [".glisten-backup", ".glisten-notes.tmp", "a1B2c3D4e5F6.tmp"];
        make_old(&File::create(path(stale)).unwrap());
        File::create(path(fresh)).unwrap();
        for name in users_own {
            make_old(&File::create(path(name)).unwrap());
        }

        write_atomically(&path("a.png"), b"new").unwrap();

        assert!(!path(stale).exists());
        assert!(path(fresh).exists());
        assert!(users_own.iter().all(|name| path(name).exists()));
    }

    #[cfg(unix)]
    #[test]
    fn an_old_file_stays_while_its_writer_lives() {
        let folder = tempfile::tempdir().unwrap();
        let temporary = Destination::new(folder.path()).temporary_file().unwrap();
        let name = temporary.path().file_name().unwrap();
        assert!(is_temporary_name(name.to_str().unwrap()));
        make_old(temporary.as_file());

        sweep(folder.path());
        assert!(temporary.path().exists());

        temporary.as_file().unlock().unwrap();
        sweep(folder.path());
        assert!(!temporary.path().exists());
    }

    #[test]
    fn folders_made_for_files_that_never_arrive_are_removed() {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path();
        fs::create_dir(root.join("theirs")).unwrap();

        let begun = ["new/a", "new/deep/b", "new/c", "theirs/d"]
            .map(|name| Replacement::begin(&root.join(name)).unwrap());
        drop(begun);

        assert!(!root.join("new").exists());
        assert!(root.join("theirs").exists());
    }
}
