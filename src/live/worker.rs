//! The thread that waits for changes and builds.
//!
//! There is one, and it always reads the files as they are now. So no event that comes during a
//! build is lost, saves that were overtaken are never built, and an older build cannot land after
//! a newer one. Work that can wait runs on a second thread, one chore at a time.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::rebuild::Rebuilder;
use super::watcher::Watcher;
use crate::files::{Diagnostic, FilePath, TextFile};
use crate::gpu::{Chore, EndlessLoop, Finished, Gpu, Preparer, Scene};
use crate::preset::Size;
use crate::project::Loader;

/// Network and WSL folders send no events, so sizes and dates are also compared this often.
const POLL: Duration = Duration::from_millis(500);
/// A save is several events; this much silence ends it.
const QUIET: Duration = Duration::from_millis(2);
/// How long a file may stay empty or missing, or events keep coming, before that counts as the edit.
const PATIENCE: Duration = Duration::from_millis(200);
/// Chores start once the edits have paused for this long.
const PAUSE: Duration = Duration::from_millis(400);

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// Edits must show at once and never freeze the picture.
    Window,
    /// Every scene is fully compiled, and nothing is built in advance.
    Export,
}

/// In rising order of how much the user wants to hear of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cause {
    /// A faster pipeline for the same picture.
    FasterPipeline,
    EndlessLoop,
    Drafts,
    Files,
}

pub(crate) struct Update {
    pub cause: Cause,
    /// `None` when the running scene stays.
    pub scene: Option<Arc<Scene>>,
    /// The passes that needed a new pipeline.
    pub rebuilt: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
    /// When the change was noticed.
    pub noticed: Instant,
    /// The project's text files as they are stored, whatever drafts hide them.
    pub stored: Vec<Arc<TextFile>>,
    /// Which call of [`Live::set_drafts`] this was built with.
    pub drafts_serial: u64,
}

impl Update {
    fn then(mut self, newer: Update) -> Update {
        self.rebuilt.retain(|pass| !newer.rebuilt.contains(pass));
        let (rebuilt, cause) = (
            [self.rebuilt, newer.rebuilt].concat(),
            self.cause.max(newer.cause),
        );
        Update {
            scene: newer.scene.or(self.scene),
            rebuilt,
            cause,
            ..newer
        }
    }
}

enum Request {
    Touched(Vec<PathBuf>),
    Drafts(u64, Vec<Arc<TextFile>>),
    Picture(Size),
    EndlessLoop(Box<EndlessLoop>),
    ForgetEndlessLoops,
    Finished(Box<Finished>),
    Stop,
}

pub(crate) struct Live {
    requests: Sender<Request>,
    updates: Receiver<Update>,
    drafts_serial: u64,
    is_building: Arc<AtomicBool>,
    thread: Option<JoinHandle<()>>,
}

impl Live {
    /// `wake` is called on the worker after each update.
    pub fn start(
        gpu: Gpu,
        loader: Loader,
        purpose: Purpose,
        wake: impl Fn() + Send + 'static,
    ) -> Live {
        let ((requests, inbox), (outbox, updates)) = (channel(), channel());
        let (events, to_self) = (requests.clone(), requests.clone());
        let is_building = Arc::<AtomicBool>::default();
        let flag = is_building.clone();
        let thread = std::thread::spawn(move || {
            let preparer = if purpose == Purpose::Window {
                Preparer::for_window(gpu)
            } else {
                Preparer::exact(gpu)
            };
            let worker = Worker {
                rebuilder: Rebuilder::new(preparer, loader),
                watcher: Watcher::new(move |files| drop(events.send(Request::Touched(files)))),
                publish: Box::new(move |update| outbox.send(update).map_or((), |()| wake())),
                touched: HashSet::new(),
                drafts_serial: 0,
                built_serial: 0,
                wanted: Some(Cause::Files),
                diagnostics: Vec::new(),
                last_rebuilt: None,
                chores_due: None,
                chore: None,
                stopped: false,
                is_building: flag,
                purpose,
                inbox,
                to_self,
            };
            worker.run();
        });
        Live {
            requests,
            updates,
            drafts_serial: 0,
            is_building,
            thread: Some(thread),
        }
    }

    /// Builds with this unsaved text in place of the stored files.
    pub fn set_drafts(&mut self, drafts: Vec<Arc<TextFile>>) -> u64 {
        self.drafts_serial += 1;
        self.requests
            .send(Request::Drafts(self.drafts_serial, drafts))
            .ok();
        self.drafts_serial
    }

    pub fn is_building(&self) -> bool {
        self.is_building.load(Ordering::Relaxed)
    }

    pub fn set_picture_size(&self, size: Size) {
        self.requests.send(Request::Picture(size)).ok();
    }

    /// Treats that version of the pass as broken.
    pub fn report_endless_loop(&self, runaway: EndlessLoop) {
        self.requests
            .send(Request::EndlessLoop(Box::new(runaway)))
            .ok();
    }

    /// Lets every version try again, as when time has been set back.
    pub fn forget_endless_loops(&self) {
        self.requests.send(Request::ForgetEndlessLoops).ok();
    }

    /// All updates so far as one, waiting up to `timeout` for the first.
    pub fn next(&self, timeout: Duration) -> Option<Update> {
        let first = self.updates.recv_timeout(timeout).ok()?;
        Some(self.updates.try_iter().fold(first, Update::then))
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
    purpose: Purpose,
    rebuilder: Rebuilder,
    watcher: Watcher,
    inbox: Receiver<Request>,
    to_self: Sender<Request>,
    publish: Box<dyn Fn(Update)>,
    touched: HashSet<PathBuf>,
    /// Of the drafts that were last received, and last built.
    drafts_serial: u64,
    built_serial: u64,
    /// Why a build is due, if one is.
    wanted: Option<Cause>,
    diagnostics: Vec<Diagnostic>,
    last_rebuilt: Option<String>,
    chores_due: Option<Instant>,
    chore: Option<JoinHandle<()>>,
    is_building: Arc<AtomicBool>,
    stopped: bool,
}

impl Worker {
    fn run(mut self) {
        let (mut noticed, mut watches_are_stale) = (Instant::now(), false);
        while !self.stopped {
            if let Some(cause) = self.wanted.take() {
                self.build(cause, noticed);
                watches_are_stale = true;
            }
            if watches_are_stale {
                self.watcher.watch(
                    self.rebuilder
                        .loader
                        .files
                        .paths()
                        .filter_map(FilePath::on_disk),
                );
            }
            // New watches are followed by a look at once: a file may have changed before they were set.
            let timeout = if watches_are_stale {
                Duration::ZERO
            } else {
                self.tend_chores()
            };
            self.receive(timeout);
            noticed = Instant::now();
            self.let_saves_finish(noticed);
            let touched = std::mem::take(&mut self.touched);
            watches_are_stale = !touched.is_empty();
            if self
                .rebuilder
                .loader
                .files
                .refresh(|path| touched.contains(path))
            {
                self.want(Cause::Files);
            }
        }
        self.chore.map(JoinHandle::join);
    }

    fn want(&mut self, cause: Cause) {
        self.wanted = self.wanted.max(Some(cause));
    }

    fn build(&mut self, cause: Cause, noticed: Instant) {
        let running = self.rebuilder.scene.clone();
        self.is_building.store(true, Ordering::Relaxed);
        let (scene, diagnostics) = self.rebuilder.rebuild();
        self.is_building.store(false, Ordering::Relaxed);
        let rebuilt = scene
            .as_ref()
            .map(|scene| scene.rebuilt_since(&running))
            .unwrap_or_default();
        self.last_rebuilt = rebuilt.first().cloned().or(self.last_rebuilt.take());
        (self.diagnostics, self.built_serial) = (diagnostics, self.drafts_serial);
        self.chores_due = (self.purpose == Purpose::Window).then(|| Instant::now() + PAUSE);
        self.send(cause, scene, rebuilt, noticed);
    }

    fn send(
        &self,
        cause: Cause,
        scene: Option<Arc<Scene>>,
        rebuilt: Vec<String>,
        noticed: Instant,
    ) {
        let (diagnostics, stored) = (
            self.diagnostics.clone(),
            self.rebuilder.loader.files.stored_texts(),
        );
        (self.publish)(Update {
            cause,
            scene,
            rebuilt,
            diagnostics,
            noticed,
            stored,
            drafts_serial: self.built_serial,
        });
    }

    /// Starts the next chore if it is time, and gives how long to wait for a request.
    fn tend_chores(&mut self) -> Duration {
        let Some(due) = self.chores_due.filter(|_| self.chore.is_none()) else {
            return POLL;
        };
        if due > Instant::now() {
            return due.saturating_duration_since(Instant::now());
        }
        let (chore, to_self) = (
            self.rebuilder
                .preparer
                .next_chore(&self.rebuilder.scene, self.last_rebuilt.as_deref()),
            self.to_self.clone(),
        );
        self.chores_due = self.chores_due.filter(|_| chore.is_some());
        self.chore = chore.map(|chore: Chore| {
            std::thread::spawn(move || drop(to_self.send(Request::Finished(Box::new(chore.run())))))
        });
        POLL
    }

    fn let_saves_finish(&mut self, since: Instant) {
        while !self.stopped && since.elapsed() < PATIENCE {
            if self.receive(if self.touched.is_empty() {
                Duration::ZERO
            } else {
                QUIET
            }) {
                continue;
            }
            if !self.rebuilder.loader.files.any_mid_save() {
                break;
            }
            self.receive(QUIET);
        }
    }

    fn receive(&mut self, timeout: Duration) -> bool {
        let Ok(request) = self.inbox.recv_timeout(timeout) else {
            return false;
        };
        match request {
            Request::Touched(files) => self.touched.extend(files),
            Request::Drafts(serial, drafts) => {
                self.drafts_serial = serial;
                self.rebuilder.loader.files.replace_drafts(drafts);
                self.want(Cause::Drafts);
            }
            Request::Picture(size) => self.rebuilder.preparer.picture = size,
            Request::EndlessLoop(runaway) => {
                self.wanted = self.wanted.max(
                    self.rebuilder
                        .history
                        .report_endless_loop(*runaway)
                        .then_some(Cause::EndlessLoop),
                )
            }
            Request::ForgetEndlessLoops => {
                self.wanted = self.wanted.max(
                    self.rebuilder
                        .history
                        .forget_endless_loops()
                        .then_some(Cause::EndlessLoop),
                )
            }
            Request::Finished(finished) => {
                self.chore.take().map(JoinHandle::join);
                if let Some(faster) = self
                    .rebuilder
                    .preparer
                    .take_in(*finished, &self.rebuilder.scene)
                {
                    self.rebuilder.scene = Arc::new(faster);
                    self.send(
                        Cause::FasterPipeline,
                        Some(self.rebuilder.scene.clone()),
                        Vec::new(),
                        Instant::now(),
                    );
                }
            }
            Request::Stop => self.stopped = true,
        }
        true
    }
}
