//! The thread that waits for changes and builds. Work that can wait runs on a second thread, one
//! job at a time.

use std::collections::HashSet;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::last_good::{Outcome, Rebuilder};
use super::scenes::Scenes;
use super::watcher::Watcher;
use super::{Cause, Purpose, Update};
use crate::files::{Diagnostic, FilePath, TextFile};
use crate::frame::{Capabilities, EndlessLoop};
use crate::gpu::{FinishedJob, Gpu, Preparer};
use crate::preset::Size;
use crate::project::Loader;

/// Network and WSL folders send no events, so sizes and dates are also compared this often.
const POLL: Duration = Duration::from_millis(500);
/// A save is several events; this much silence ends it.
const QUIET: Duration = Duration::from_millis(2);
/// How long a file may stay empty or missing, or events keep coming, before that counts as the edit.
const PATIENCE: Duration = Duration::from_millis(200);
/// Background jobs start once the edits have paused for this long.
const PAUSE: Duration = Duration::from_millis(400);

pub(super) enum Request {
    Touched(Vec<PathBuf>),
    Drafts {
        serial: u64,
        drafts: Vec<Arc<TextFile>>,
    },
    PictureSize(Size),
    EndlessLoop(Box<EndlessLoop>),
    ForgetEndlessLoops,
    BuildEnded,
    BackgroundJobEnded(Box<FinishedJob>),
    Stop,
}

/// The worker's ends of what it shares with its handle.
pub(super) struct Links {
    pub inbox: Receiver<Request>,
    pub to_self: Sender<Request>,
    pub outbox: Sender<Update>,
    pub wake: Box<dyn Fn() + Send>,
    pub is_building: Arc<AtomicBool>,
}

#[derive(Clone, Copy)]
struct Change {
    cause: Cause,
    noticed: Instant,
}

/// What every update repeats until the next build.
#[derive(Default)]
struct LastBuild {
    drafts_serial: u64,
    diagnostics: Vec<Diagnostic>,
}

#[derive(Default)]
struct Background {
    /// `None` when there is nothing left to do.
    due: Option<Instant>,
    running: Option<JoinHandle<()>>,
    /// The pass that the user last changed, and is likely to change again.
    edited_pass: Option<String>,
}

impl Background {
    fn join(&mut self) {
        if let Some(thread) = self.running.take() {
            thread.join().ok();
        }
    }
}

pub(super) struct Worker {
    purpose: Purpose,
    capabilities: Capabilities,
    links: Links,
    rebuilder: Rebuilder,
    scenes: Scenes,
    watcher: Watcher,
    touched: HashSet<PathBuf>,
    /// Of the drafts that were last received.
    drafts_serial: u64,
    /// Why a build is due, if one is.
    wanted: Option<Cause>,
    /// The change that a slow build keeps from showing.
    unfinished: Option<Change>,
    /// A build has ended since then.
    can_resume: bool,
    last_build: LastBuild,
    background: Background,
    is_stopped: bool,
}

impl Worker {
    pub fn new(gpu: Gpu, loader: Loader, purpose: Purpose, links: Links) -> Worker {
        let events = links.to_self.clone();
        let builds = links.to_self.clone();
        let on_finish = Arc::new(move || {
            builds.send(Request::BuildEnded).ok();
        });
        Worker {
            purpose,
            capabilities: gpu.capabilities,
            links,
            rebuilder: Rebuilder::new(loader),
            scenes: Scenes::new(Preparer::precompiling(gpu, on_finish)),
            watcher: Watcher::new(move |files| {
                events.send(Request::Touched(files)).ok();
            }),
            touched: HashSet::new(),
            drafts_serial: 0,
            wanted: Some(Cause::Files),
            unfinished: None,
            can_resume: false,
            last_build: LastBuild::default(),
            background: Background::default(),
            is_stopped: false,
        }
    }

    pub fn run(mut self) {
        let mut noticed = Instant::now();
        let mut watches_are_stale = false;
        while !self.is_stopped {
            if let Some(cause) = self.wanted.take() {
                self.build_change(Change { cause, noticed });
                watches_are_stale = true;
            } else if self.can_resume {
                self.resume_unfinished();
                watches_are_stale = true;
            }
            if watches_are_stale {
                self.watch_files();
                // No waiting: a file may have changed before its watch was set.
                self.receive(Duration::ZERO);
            } else {
                let timeout = self.tend_background();
                self.receive(timeout);
            }

            noticed = Instant::now();
            self.let_saves_finish(noticed);
            watches_are_stale = !self.touched.is_empty();
            self.refresh_files();
        }
        self.background.join();
    }

    fn want(&mut self, cause: Cause) {
        self.wanted = self.wanted.max(Some(cause));
    }

    fn watch_files(&mut self) {
        let files = &self.rebuilder.loader.files;
        self.watcher
            .watch(files.paths().filter_map(FilePath::on_disk));
    }

    fn refresh_files(&mut self) {
        let touched = std::mem::take(&mut self.touched);
        let has_changed = self
            .rebuilder
            .loader
            .files
            .refresh(|path| touched.contains(path));
        if has_changed {
            self.want(Cause::Files);
        }
    }

    fn let_saves_finish(&mut self, since: Instant) {
        while !self.is_stopped && since.elapsed() < PATIENCE {
            let silence = if self.touched.is_empty() {
                Duration::ZERO
            } else {
                QUIET
            };
            if self.receive(silence) {
                continue;
            }
            if !self.rebuilder.loader.files.any_mid_save() {
                break;
            }
            self.receive(QUIET);
        }
    }

    fn build_change(&mut self, mut change: Change) {
        if change.cause >= Cause::Drafts {
            self.scenes.last_edit = change.noticed;
        }
        if let Some(unfinished) = self.unfinished {
            change.cause = change.cause.max(unfinished.cause);
        }
        let update = self.build(change);
        self.publish(update);
    }

    fn resume_unfinished(&mut self) {
        let Some(change) = self.unfinished else {
            return;
        };
        let mut update = self.build(change);
        let is_still_waiting = self.unfinished.is_some() && update.scene.is_none();
        if is_still_waiting {
            update.cause = Cause::SlowBuild;
        }
        self.publish(update);
    }

    fn build(&mut self, change: Change) -> Update {
        let earlier = self.scenes.running.clone();
        self.scenes.compiling.clear();
        self.links.is_building.store(true, Ordering::Relaxed);
        let (outcome, mut diagnostics) = self.rebuilder.rebuild(&mut self.scenes);
        self.links.is_building.store(false, Ordering::Relaxed);

        self.can_resume = false;
        self.unfinished = None;
        if !self.scenes.compiling.is_empty() {
            self.unfinished = Some(change);
        }
        if outcome == Outcome::Pending {
            return self.update(Cause::SlowBuild, change.noticed);
        }

        if let Some(warning) = self.capabilities.warning(&self.scenes.running.plan) {
            diagnostics.push(warning);
        }
        self.last_build = LastBuild {
            drafts_serial: self.drafts_serial,
            diagnostics,
        };
        let mut update = self.update(change.cause, change.noticed);
        if outcome == Outcome::Loaded {
            update.rebuilt = self.scenes.running.rebuilt_since(&earlier);
            update.scene = Some(self.scenes.running.clone());
        }
        if let Some(pass) = update.rebuilt.first() {
            self.background.edited_pass = Some(pass.clone());
        }
        if self.purpose == Purpose::Window {
            self.background.due = Some(Instant::now() + PAUSE);
        }
        update
    }

    /// One that keeps the running scene.
    fn update(&self, cause: Cause, noticed: Instant) -> Update {
        Update {
            cause,
            scene: None,
            rebuilt: Vec::new(),
            compiling: self.scenes.compiling.clone(),
            diagnostics: self.last_build.diagnostics.clone(),
            noticed,
            stored: self.rebuilder.loader.files.stored_texts(),
            drafts_serial: self.last_build.drafts_serial,
        }
    }

    fn publish(&self, update: Update) {
        if self.links.outbox.send(update).is_ok() {
            (self.links.wake)();
        }
    }

    /// Starts the next job if it is time, and gives how long to wait for a request.
    fn tend_background(&mut self) -> Duration {
        let Some(due) = self.background.due else {
            return POLL;
        };
        if self.background.running.is_some() || self.unfinished.is_some() {
            return POLL;
        }
        if due > Instant::now() {
            return due.saturating_duration_since(Instant::now());
        }

        let edited = self.background.edited_pass.as_deref();
        match self.scenes.next_background_job(edited) {
            Some(job) => {
                let to_self = self.links.to_self.clone();
                self.background.running = Some(std::thread::spawn(move || {
                    to_self
                        .send(Request::BackgroundJobEnded(Box::new(job.run())))
                        .ok();
                }));
            }
            None => self.background.due = None,
        }
        POLL
    }

    fn take_in(&mut self, finished: FinishedJob) {
        self.background.join();
        if self.scenes.take_in(finished) {
            let mut update = self.update(Cause::FasterPipeline, Instant::now());
            update.scene = Some(self.scenes.running.clone());
            self.publish(update);
        }
    }

    /// False if no request came in time.
    fn receive(&mut self, timeout: Duration) -> bool {
        let Ok(request) = self.links.inbox.recv_timeout(timeout) else {
            return false;
        };
        match request {
            Request::Touched(files) => self.touched.extend(files),
            Request::Drafts { serial, drafts } => {
                self.drafts_serial = serial;
                self.rebuilder.loader.files.replace_drafts(drafts);
                self.want(Cause::Drafts);
            }
            Request::PictureSize(size) => self.scenes.preparer.picture = Some(size),
            Request::EndlessLoop(endless) => {
                let is_new = self.rebuilder.endless.add(*endless);
                if is_new {
                    self.want(Cause::EndlessLoop);
                }
            }
            Request::ForgetEndlessLoops => {
                let had_any = self.rebuilder.endless.forget();
                if had_any {
                    self.want(Cause::EndlessLoop);
                }
            }
            Request::BackgroundJobEnded(finished) => self.take_in(*finished),
            Request::BuildEnded => {
                self.scenes.preparer.take_results();
                self.can_resume = self.unfinished.is_some();
            }
            Request::Stop => self.is_stopped = true,
        }
        true
    }
}
