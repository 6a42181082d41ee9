//! The thread that waits for changes and builds.
//!
//! There is one, and it always reads the files as they are now. So no event that comes during a
//! build is lost, and an older build can never land after a newer one.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::rebuild::Rebuilder;
use super::watcher::Watcher;
use crate::gpu::{Gpu, Scene};
use crate::project::Loader;
use crate::source::{Diagnostic, FilePath, SourceFile};

/// Network and WSL folders send no events, so sizes and dates are also compared this often.
const POLL: Duration = Duration::from_millis(500);
/// A save is several events; this much silence ends it.
const QUIET: Duration = Duration::from_millis(2);
/// How long a file may stay empty or missing, or events keep coming, before that counts as the edit.
const PATIENCE: Duration = Duration::from_millis(200);

pub(crate) struct Update {
    /// `None` when the running scene stays.
    pub scene: Option<Arc<Scene>>,
    pub diagnostics: Vec<Diagnostic>,
    /// When the change was noticed.
    pub noticed: Instant,
    /// The project's text files as they are stored, whatever drafts hide them.
    pub stored: Vec<Arc<SourceFile>>,
    /// Which call of [`Live::set_drafts`] this was built with.
    pub drafts_serial: u64,
}

enum Request {
    Touched(Vec<PathBuf>),
    Drafts(u64, Vec<Arc<SourceFile>>),
    Stop,
}

pub(crate) struct Live {
    requests: Sender<Request>,
    updates: Receiver<Update>,
    drafts_serial: u64,
    thread: Option<JoinHandle<()>>,
}

impl Live {
    /// `wake` is called on the worker after each update.
    pub fn start(gpu: Gpu, loader: Loader, wake: impl Fn() + Send + 'static) -> Live {
        let ((requests, inbox), (outbox, updates)) = (channel(), channel());
        let events = requests.clone();
        let thread = std::thread::spawn(move || {
            let watcher = Watcher::new(move |files| drop(events.send(Request::Touched(files))));
            let mut worker = Worker {
                rebuilder: Rebuilder::new(gpu, loader),
                watcher,
                inbox,
                touched: HashSet::new(),
                drafts_serial: 0,
                stopped: false,
            };
            let mut noticed = Some(Instant::now());
            while noticed.is_some_and(|noticed| outbox.send(worker.build(noticed)).is_ok()) {
                wake();
                noticed = worker.wait_for_change();
            }
        });
        Live { requests, updates, drafts_serial: 0, thread: Some(thread) }
    }

    /// Builds with this unsaved text in place of the stored files.
    pub fn set_drafts(&mut self, drafts: Vec<Arc<SourceFile>>) -> u64 {
        self.drafts_serial += 1;
        self.requests.send(Request::Drafts(self.drafts_serial, drafts)).ok();
        self.drafts_serial
    }

    /// All updates so far as one, waiting up to `timeout` for the first.
    pub fn next(&self, timeout: Duration) -> Option<Update> {
        let first = self.updates.recv_timeout(timeout).ok()?;
        Some(self.updates.try_iter().fold(first, |older, newer| Update { scene: newer.scene.or(older.scene), ..newer }))
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        self.requests.send(Request::Stop).ok();
        // Drivers crash when a process exits while a thread is still compiling.
        self.thread.take().map(JoinHandle::join);
    }
}

struct Worker {
    rebuilder: Rebuilder,
    watcher: Watcher,
    inbox: Receiver<Request>,
    touched: HashSet<PathBuf>,
    drafts_serial: u64,
    stopped: bool,
}

impl Worker {
    fn build(&mut self, noticed: Instant) -> Update {
        let (scene, diagnostics) = self.rebuilder.rebuild();
        Update {
            scene,
            diagnostics,
            noticed,
            stored: self.rebuilder.loader.files.stored_texts(),
            drafts_serial: self.drafts_serial,
        }
    }

    /// When the change was noticed, or `None` once it is time to stop.
    fn wait_for_change(&mut self) -> Option<Instant> {
        let built_serial = self.drafts_serial;
        // The first round does not wait: a file may have changed between its reading and its watch.
        let (mut timeout, mut watches_are_stale) = (Duration::ZERO, true);
        loop {
            if watches_are_stale {
                self.watcher.watch(self.rebuilder.loader.files.paths().filter_map(FilePath::on_disk));
            }
            watches_are_stale = self.receive(timeout);
            let noticed = Instant::now();
            self.let_saves_finish(noticed);
            let touched = std::mem::take(&mut self.touched);
            let changed = self.rebuilder.loader.files.refresh(|path| touched.contains(path));
            if self.stopped || changed || self.drafts_serial != built_serial {
                return (!self.stopped).then_some(noticed);
            }
            timeout = if watches_are_stale { Duration::ZERO } else { POLL };
        }
    }

    fn let_saves_finish(&mut self, since: Instant) {
        while !self.stopped && since.elapsed() < PATIENCE {
            if self.receive(if self.touched.is_empty() { Duration::ZERO } else { QUIET }) {
                continue;
            }
            if !self.rebuilder.loader.files.any_mid_save() {
                break;
            }
            self.receive(QUIET);
        }
    }

    fn receive(&mut self, timeout: Duration) -> bool {
        match self.inbox.recv_timeout(timeout) {
            Ok(Request::Touched(files)) => self.touched.extend(files),
            Ok(Request::Drafts(serial, drafts)) => {
                self.drafts_serial = serial;
                self.rebuilder.loader.files.replace_drafts(drafts);
            }
            Ok(Request::Stop) => self.stopped = true,
            Err(_) => return false,
        }
        true
    }
}
