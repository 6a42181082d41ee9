//! A file that remembers its first failed write.
//!
//! Encoders cannot be trusted with that: OpenEXR's turns the error into words, and GIF's writes its last
//! byte when it is dropped, and ignores the result.

use std::fs::File;
use std::io::{self, ErrorKind, Seek, SeekFrom, Write};
use std::sync::{Arc, OnceLock};

/// Its clones share the file, the position in it, and the failure.
#[derive(Clone)]
pub(crate) struct WatchedFile {
    file: Arc<File>,
    first_failure: Arc<OnceLock<io::Error>>,
}

impl WatchedFile {
    pub(super) fn new(file: File) -> WatchedFile {
        WatchedFile {
            file: Arc::new(file),
            first_failure: Arc::default(),
        }
    }

    pub(super) fn file(&self) -> &File {
        &self.file
    }

    pub(super) fn first_failure(&self) -> Option<&io::Error> {
        self.first_failure.get()
    }
}

impl Write for WatchedFile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let written = self.file.write(bytes);
        if let Err(error) = &written
            && error.kind() != ErrorKind::Interrupted
        {
            let copy = io::Error::new(error.kind(), error.to_string());
            self.first_failure.set(copy).ok();
        }
        written
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

impl Seek for WatchedFile {
    fn seek(&mut self, position: SeekFrom) -> io::Result<u64> {
        self.file.seek(position)
    }
}
