//! Writes that leave the old file or the new one, never a part of either.

use std::fmt::Display;
use std::fs::{self, File};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use tempfile::NamedTempFile;

use super::{Diagnostic, FilePath};

pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    Replacement::with_contents(path, bytes)?.commit()
}

pub(crate) fn write_atomically_with(
    path: &Path,
    fill: impl FnOnce(&mut File) -> io::Result<()>,
) -> Result<(), Diagnostic> {
    let mut replacement = Replacement::begin(path)?;
    fill(replacement.temporary.as_file_mut()).map_err(|error| replacement.failure(error))?;
    replacement.commit()
}

/// A temporary file beside a file, which takes its place on `commit` and is deleted otherwise.
pub(crate) struct Replacement {
    path: PathBuf,
    temporary: NamedTempFile,
}

impl Replacement {
    /// Makes missing folders, and follows a symbolic link.
    pub fn begin(path: &Path) -> Result<Replacement, Diagnostic> {
        Replacement::create(path).map_err(|error| failure(path, error))
    }

    fn create(path: &Path) -> io::Result<Replacement> {
        let path = dunce::canonicalize(path).or_else(|_| std::path::absolute(path))?;
        if let Ok(old) = fs::metadata(&path) {
            if !old.is_file() {
                return Err(io::Error::other("it is not a file"));
            }
            if old.permissions().readonly() {
                return Err(io::Error::other("it is read-only"));
            }
        }

        let folder = path.parent().unwrap_or(&path);
        fs::create_dir_all(folder)?;
        // `File::create_new` gives the usual permissions, where tempfile's own are private.
        let temporary = tempfile::Builder::new()
            .prefix(".glisten-")
            .make_in(folder, |name| File::create_new(name))?;
        Ok(Replacement { path, temporary })
    }

    pub fn with_contents(path: &Path, bytes: &[u8]) -> Result<Replacement, Diagnostic> {
        let mut replacement = Replacement::begin(path)?;
        let written = replacement.temporary.write_all(bytes);
        written.map_err(|error| failure(path, error))?;
        Ok(replacement)
    }

    /// For another program to write to.
    pub fn temporary_path(&self) -> &Path {
        self.temporary.path()
    }

    /// For an encoder that must own its file.
    pub fn handle(&self) -> Result<File, Diagnostic> {
        let file = self.temporary.as_file();
        file.try_clone().map_err(|error| self.failure(error))
    }

    pub fn failure(&self, error: impl Display) -> Diagnostic {
        failure(&self.path, error)
    }

    /// Keeps the old file's permissions.
    pub fn commit(self) -> Result<(), Diagnostic> {
        let file = self.temporary.as_file();
        if let Ok(old) = fs::metadata(&self.path) {
            file.set_permissions(old.permissions()).ok();
        }
        file.sync_all().map_err(|error| self.failure(error))?;

        match self.temporary.persist(&self.path) {
            Ok(_) => Ok(()),
            Err(refused) => Err(failure(&self.path, refused.error)),
        }
    }
}

fn failure(path: &Path, error: impl Display) -> Diagnostic {
    Diagnostic::new(format!("cannot write {}: {error}", FilePath::disk(path)))
        .help("check that the file and its folder are writable and that the disk has room")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_no_litter() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.ron");
        write_atomically(&path, b"old").unwrap();
        let result = write_atomically_with(&path, |file| {
            file.write_all(b"ne")?;
            Err(io::Error::other("full"))
        });
        assert!(result.unwrap_err().message.contains("full"));
        assert_eq!(fs::read(&path).unwrap(), b"old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[cfg(unix)]
    #[test]
    fn a_link_stays_a_link() {
        let folder = tempfile::tempdir().unwrap();
        let real = folder.path().join("real");
        let link = folder.path().join("link");
        fs::write(&real, "old").unwrap();
        std::os::unix::fs::symlink(&real, &link).unwrap();
        write_atomically(&link, b"new").unwrap();
        assert!(link.is_symlink());
        assert_eq!(fs::read(&real).unwrap(), b"new");
    }
}
