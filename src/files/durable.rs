//! The last two steps of an atomic write, made to work on the file systems that people have.

use std::fs::File;
use std::io::{self, ErrorKind};
use std::time::Duration;

/// Windows' `ERROR_SHARING_VIOLATION` and `ERROR_LOCK_VIOLATION`.
const WINDOWS_IN_USE: [i32; 2] = [32, 33];
/// They add up to about 1.3 s.
const RETRIES: u32 = 7;
const FIRST_WAIT: Duration = Duration::from_millis(10);

/// Waits for the disk, where it can be waited for.
pub(super) fn sync(file: &File) -> io::Result<()> {
    match file.sync_all() {
        Err(error) if is_unsupported(&error) => plain_sync(file),
        outcome => outcome,
    }
}

/// On macOS, `sync_all` asks for a full flush, which SMB shares refuse.
#[cfg(unix)]
fn plain_sync(file: &File) -> io::Result<()> {
    // SAFETY: the descriptor is open for as long as `file` is borrowed.
    if unsafe { libc::fsync(std::os::fd::AsRawFd::as_raw_fd(file)) } == 0 {
        return Ok(());
    }
    let error = io::Error::last_os_error();
    if is_unsupported(&error) {
        Ok(())
    } else {
        Err(error)
    }
}

#[cfg(not(unix))]
fn plain_sync(_: &File) -> io::Result<()> {
    Ok(())
}

/// Any other error, such as a full disk, means that the data may not be there.
fn is_unsupported(error: &io::Error) -> bool {
    #[cfg(unix)]
    if matches!(error.raw_os_error(), Some(libc::ENOTSUP | libc::ENOTTY)) {
        return true;
    }
    matches!(
        error.kind(),
        ErrorKind::Unsupported | ErrorKind::InvalidInput
    )
}

/// On Windows a file cannot be replaced while a virus scanner, an indexer or a viewer has it open.
/// Most let go within moments.
pub(super) fn is_in_use(error: &io::Error) -> bool {
    let is_locked = error
        .raw_os_error()
        .is_some_and(|code| WINDOWS_IN_USE.contains(&code));
    cfg!(windows) && (is_locked || error.kind() == ErrorKind::PermissionDenied)
}

pub(super) fn retry_while(
    is_passing: impl Fn(&io::Error) -> bool,
    mut attempt: impl FnMut() -> io::Result<()>,
) -> io::Result<()> {
    let mut wait = FIRST_WAIT;
    for _ in 0..RETRIES {
        match attempt() {
            Err(error) if is_passing(&error) => std::thread::sleep(wait),
            outcome => return outcome,
        }
        wait *= 2;
    }
    attempt()
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Whether it succeeded, and after how many attempts.
    fn with_failures(kind: ErrorKind, failures: u32) -> (bool, u32) {
        let mut attempts = 0;
        let is_passing = |error: &io::Error| error.kind() == ErrorKind::PermissionDenied;
        let outcome = retry_while(is_passing, || {
            attempts += 1;
            if attempts > failures {
                Ok(())
            } else {
                Err(kind.into())
            }
        });
        (outcome.is_ok(), attempts)
    }

    #[test]
    fn only_a_passing_failure_is_tried_again_and_not_for_ever() {
        assert_eq!(with_failures(ErrorKind::PermissionDenied, 3), (true, 4));
        assert_eq!(with_failures(ErrorKind::StorageFull, 3), (false, 1));
        assert_eq!(with_failures(ErrorKind::PermissionDenied, 100), (false, 8));
    }

    /// `/dev/null` refuses to be flushed, as some shares do.
    #[cfg(target_os = "linux")]
    #[test]
    fn a_file_that_cannot_be_flushed_is_no_failure_but_a_full_disk_is() {
        let unflushable = File::options().write(true).open("/dev/null").unwrap();
        assert!(unflushable.sync_all().is_err());
        sync(&unflushable).unwrap();
        assert!(!is_unsupported(&io::Error::from_raw_os_error(libc::ENOSPC)));
    }

    #[cfg(windows)]
    #[test]
    fn a_file_is_replaced_once_a_reader_lets_go() {
        use std::os::windows::fs::OpenOptionsExt;
        const SHARE_ONLY_READING: u32 = 1;

        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.png");
        std::fs::write(&path, "old").unwrap();
        let reader = File::options()
            .read(true)
            .share_mode(SHARE_ONLY_READING)
            .open(&path);
        let letting_go = std::thread::spawn(move || {
            std::thread::sleep(Duration::from_millis(100));
            drop(reader.unwrap());
        });
        crate::files::write_atomically(&path, b"new").unwrap();
        letting_go.join().unwrap();
        assert_eq!(std::fs::read(&path).unwrap(), b"new");
    }
}
