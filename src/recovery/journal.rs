//! Keeps the latest unsaved changes in a file, on a thread of its own.

use std::fs;
use std::sync::mpsc::{Receiver, RecvTimeoutError, Sender, channel};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::run_folder::RunFolder;
use super::{LeftJournal, Origin, Wake, journal_file, locked};
use crate::files::{Diagnostic, FilePath, write_atomically};
use crate::workspace::Unsaved;

/// The first change after a rest is written at once, and later ones this often.
const BETWEEN_WRITES: Duration = Duration::from_millis(200);
const BETWEEN_RETRIES: Duration = Duration::from_secs(1);
/// A disk that hangs must not keep the process from ending.
const FLUSH_PATIENCE: Duration = Duration::from_millis(if cfg!(test) { 60_000 } else { 700 });

#[derive(Clone)]
pub(crate) struct Journal {
    requests: Sender<Request>,
    fault: Arc<Mutex<Option<Diagnostic>>>,
}

enum Request {
    Note(Unsaved),
    Supersede(LeftJournal),
    /// The answer is whether the file holds changes, and the latest ones.
    Flush(Sender<bool>),
    Close(Sender<bool>),
}

impl Journal {
    pub(super) fn start(
        folder: Arc<RunFolder>,
        origin: Origin,
        pipeline: FilePath,
        wake: Wake,
    ) -> Journal {
        let (requests, inbox) = channel();
        let fault = Arc::default();
        let writer = Writer {
            folder,
            origin,
            pipeline,
            unwritten: None,
            superseded: Vec::new(),
            next_write: Instant::now(),
            fault: Arc::clone(&fault),
            wake,
        };
        std::thread::spawn(move || writer.run(&inbox));
        Journal { requests, fault }
    }

    /// Returns at once. With no changes, the file is removed.
    pub fn note(&self, unsaved: Unsaved) {
        self.requests.send(Request::Note(unsaved)).ok();
    }

    /// Removes a dead run's journal, once all that was noted before is safe in this one.
    pub fn supersede(&self, left: LeftJournal) {
        self.requests.send(Request::Supersede(left)).ok();
    }

    /// Why the last write failed, if it did. It is tried again until it works.
    pub fn fault(&self) -> Option<Diagnostic> {
        locked(&self.fault).clone()
    }

    /// Waits until all that was noted is written.
    pub fn flush(&self) {
        self.ask(Request::Flush);
    }

    /// Flushes, and writes no more. True if the file holds unsaved changes, and the latest ones.
    pub(super) fn close(&self) -> bool {
        self.ask(Request::Close)
    }

    fn ask(&self, request: fn(Sender<bool>) -> Request) -> bool {
        let (reply, answer) = channel();
        self.requests.send(request(reply)).ok();
        answer.recv_timeout(FLUSH_PATIENCE).unwrap_or(false)
    }
}

struct Writer {
    folder: Arc<RunFolder>,
    origin: Origin,
    pipeline: FilePath,
    unwritten: Option<Unsaved>,
    superseded: Vec<LeftJournal>,
    next_write: Instant,
    fault: Arc<Mutex<Option<Diagnostic>>>,
    wake: Wake,
}

impl Writer {
    fn run(mut self, inbox: &Receiver<Request>) {
        loop {
            match inbox.recv_timeout(self.time_to_next_write()) {
                Ok(Request::Note(unsaved)) => self.unwritten = Some(unsaved),
                Ok(Request::Supersede(left)) => {
                    self.superseded.push(left);
                    self.catch_up();
                }
                Ok(Request::Flush(reply)) => {
                    self.catch_up();
                    reply.send(self.holds_latest_changes()).ok();
                }
                Ok(Request::Close(reply)) => {
                    self.catch_up();
                    self.superseded.clear();
                    self.folder.release();
                    reply.send(self.holds_latest_changes()).ok();
                    return;
                }
                Err(RecvTimeoutError::Timeout) => self.catch_up(),
                Err(RecvTimeoutError::Disconnected) => return,
            }
        }
    }

    fn time_to_next_write(&self) -> Duration {
        match self.unwritten {
            Some(_) => self.next_write.saturating_duration_since(Instant::now()),
            None => Duration::MAX,
        }
    }

    fn holds_latest_changes(&self) -> bool {
        self.unwritten.is_none() && self.folder.journal_file().exists()
    }

    fn catch_up(&mut self) {
        if let Some(unsaved) = &self.unwritten {
            let started = Instant::now();
            if let Err(fault) = self.write(unsaved) {
                self.next_write = started + BETWEEN_RETRIES;
                self.report(Some(fault));
                return;
            }
            self.next_write = started + BETWEEN_WRITES;
            self.unwritten = None;
            self.report(None);
        }

        for left in self.superseded.drain(..) {
            left.remove();
        }
    }

    fn write(&self, unsaved: &Unsaved) -> Result<(), Diagnostic> {
        let path = self.folder.journal_file();
        let files = unsaved.files();
        if files.is_empty() {
            fs::remove_file(path).ok();
            return Ok(());
        }

        let cannot_write = |why: &dyn std::fmt::Display| {
            Diagnostic::new(format!("cannot write {}: {why}", FilePath::disk(&path)))
        };
        self.folder.prepare().map_err(|why| cannot_write(&why))?;
        let bytes = journal_file::encode(&self.origin, &files, &self.pipeline)
            .map_err(|why| cannot_write(&why))?;
        write_atomically(&path, &bytes)
    }

    fn report(&self, fault: Option<Diagnostic>) {
        let is_failing = fault.is_some();
        let was_failing = std::mem::replace(&mut *locked(&self.fault), fault).is_some();
        if is_failing != was_failing {
            (self.wake)();
        }
    }
}
