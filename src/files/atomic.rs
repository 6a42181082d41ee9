//! Writes that leave the old file or the new one, never a part of either.

use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use tempfile::TempPath;

use super::durable;
use super::litter::Destination;
use super::{Diagnostic, FilePath, WatchedFile};

pub(crate) fn write_atomically(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    Replacement::with_contents(path, bytes)?.commit()
}

pub(crate) fn write_atomically_with(
    path: &Path,
    fill: impl FnOnce(&mut WatchedFile) -> io::Result<()>,
) -> Result<(), Diagnostic> {
    let replacement = Replacement::begin(path)?;
    fill(&mut replacement.handle()).map_err(|error| replacement.failure(error))?;
    replacement.commit()
}

/// A temporary file beside a file, which takes its place on `commit` and is deleted otherwise.
pub(crate) struct Replacement {
    path: PathBuf,
    // These three are dropped in order: the file is closed, then deleted, and then its folder can go.
    file: WatchedFile,
    temporary: TempPath,
    folder: Destination,
}

impl Replacement {
    /// Makes missing folders, and follows a symbolic link.
    pub fn begin(path: &Path) -> Result<Replacement, Diagnostic> {
        Replacement::create(path).map_err(|error| failure(path, &error))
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

        let mut folder = Destination::new(path.parent().unwrap_or(&path));
        let (file, temporary) = folder.temporary_file()?.into_parts();
        Ok(Replacement {
            path,
            file: WatchedFile::new(file),
            temporary,
            folder,
        })
    }

    pub fn with_contents(path: &Path, bytes: &[u8]) -> Result<Replacement, Diagnostic> {
        let replacement = Replacement::begin(path)?;
        let written = replacement.handle().write_all(bytes);
        written.map_err(|error| failure(path, &error))?;
        Ok(replacement)
    }

    /// For another program to write to.
    pub fn temporary_path(&self) -> &Path {
        &self.temporary
    }

    /// For an encoder to write to. If one of its writes fails, so does `commit`.
    pub fn handle(&self) -> WatchedFile {
        self.file.clone()
    }

    /// A write that failed is the cause, whatever an encoder has made of it.
    pub fn failure(&self, error: io::Error) -> Diagnostic {
        failure(&self.path, self.file.first_failure().unwrap_or(&error))
    }

    /// Keeps the old file's permissions.
    pub fn commit(mut self) -> Result<(), Diagnostic> {
        if let Some(error) = self.file.first_failure() {
            return Err(failure(&self.path, error));
        }

        let file = self.file.file();
        if let Ok(old) = fs::metadata(&self.path) {
            file.set_permissions(old.permissions()).ok();
        }
        durable::sync(file).map_err(|error| self.failure(error))?;

        durable::retry_while(durable::is_in_use, || {
            fs::rename(&self.temporary, &self.path)
        })
        .map_err(|error| failure(&self.path, &error))?;
        self.temporary.disable_cleanup(true);
        self.folder.keep();
        Ok(())
    }
}

fn failure(path: &Path, error: &io::Error) -> Diagnostic {
    let path = FilePath::disk(path);
    let because = |reason: &str| Diagnostic::new(format!("cannot write {path}: {reason}"));
    let make_room = "free some space there, or write to another disk";

    match error.kind() {
        ErrorKind::StorageFull => because("the disk is full").help(make_room),
        ErrorKind::QuotaExceeded => because("your quota of the disk is full").help(make_room),
        ErrorKind::FileTooLarge => because("there is no room for a file this large")
            .help("write a smaller file, or to another disk; FAT32 and `ulimit -f` limit its size"),
        _ if durable::is_in_use(error) => because(&error.to_string())
            .help("close the program that has it open, or check that its folder is writable"),
        _ => because(&error.to_string()).help("check that the file and its folder are writable"),
    }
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

    #[cfg(target_os = "linux")]
    #[test]
    fn a_full_disk_is_named_even_if_the_encoder_hides_it() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.gif");
        fs::write(&path, "old").unwrap();

        let mut replacement = Replacement::begin(&path).unwrap();
        let always_full = fs::File::options().write(true).open("/dev/full");
        replacement.file = WatchedFile::new(always_full.unwrap());
        replacement.handle().write_all(b";").unwrap_err();

        let reworded = replacement.failure(io::Error::other("cannot encode"));
        assert!(reworded.message.ends_with("a.gif: the disk is full"));
        assert_eq!(replacement.commit(), Err(reworded));
        assert_eq!(fs::read(&path).unwrap(), b"old");
    }
}
