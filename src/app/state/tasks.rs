//! Slow work, each piece on a thread of its own so that the picture keeps running.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::thread::JoinHandle;

use super::notice::Notice;
use crate::app::Waker;
use crate::files::{Diagnostic, FilePath};

/// What to tell the user when a task ends.
pub(in crate::app) type TaskOutcome = Result<Notice, Vec<Diagnostic>>;

#[derive(Clone, Copy, PartialEq)]
pub(in crate::app) struct TaskId(u64);

/// What a task's thread shares with the window.
pub(in crate::app) struct Progress {
    pub cancel: AtomicBool,
    thousandths: AtomicU32,
    /// Set before the last wake, at which the thread itself has not quite ended.
    is_finished: AtomicBool,
    wake: Waker,
}

impl Progress {
    /// `share_done` runs from 0 to 1.
    pub fn report(&self, share_done: f64) {
        let thousandths = (1000.0 * share_done) as u32;
        self.thousandths.store(thousandths, Ordering::Relaxed);
        (self.wake)();
    }

    fn finish(&self) {
        self.is_finished.store(true, Ordering::Release);
        (self.wake)();
    }
}

pub(in crate::app) struct Task {
    pub id: TaskId,
    /// Set for work long enough to show a bar for.
    pub label: Option<String>,
    progress: Arc<Progress>,
    /// `None` once it has been joined.
    thread: Option<JoinHandle<Notice>>,
}

impl Task {
    pub fn share_done(&self) -> f32 {
        self.progress.thousandths.load(Ordering::Relaxed) as f32 / 1000.0
    }

    fn cancel(&self) {
        self.progress.cancel.store(true, Ordering::Relaxed);
    }

    fn is_finished(&self) -> bool {
        self.progress.is_finished.load(Ordering::Acquire)
            || self.thread.as_ref().is_none_or(JoinHandle::is_finished)
    }

    fn join(&mut self) -> Option<Notice> {
        self.thread.take()?.join().ok()
    }
}

/// Waits, so that an unfinished file is removed before the program ends.
impl Drop for Task {
    fn drop(&mut self) {
        self.cancel();
        self.join();
    }
}

pub(in crate::app) struct Tasks {
    running: Vec<Task>,
    started: u64,
    /// Names given to files that may not be written yet.
    claimed_paths: Vec<FilePath>,
    wake: Waker,
}

impl Tasks {
    pub fn new(wake: Waker) -> Tasks {
        Tasks {
            running: Vec::new(),
            started: 0,
            claimed_paths: Vec::new(),
            wake,
        }
    }

    pub fn running(&self) -> &[Task] {
        &self.running
    }

    pub fn start(
        &mut self,
        label: Option<String>,
        work: impl FnOnce(&Progress) -> TaskOutcome + Send + 'static,
    ) {
        let progress = Arc::new(Progress {
            cancel: AtomicBool::new(false),
            thousandths: AtomicU32::new(0),
            is_finished: AtomicBool::new(false),
            wake: self.wake.clone(),
        });

        let shared = progress.clone();
        let thread = std::thread::spawn(move || {
            let notice = work(&shared).unwrap_or_else(|faults| Notice::of_faults(&faults));
            shared.finish();
            notice
        });

        self.started += 1;
        self.running.push(Task {
            id: TaskId(self.started),
            label,
            progress,
            thread: Some(thread),
        });
    }

    pub fn cancel(&mut self, id: TaskId) {
        if let Some(task) = self.running.iter().find(|task| task.id == id) {
            task.cancel();
        }
    }

    /// Removes the tasks that have ended, and gives the notice of the latest.
    pub fn remove_finished(&mut self) -> Option<Notice> {
        let mut latest = None;
        for mut task in std::mem::take(&mut self.running) {
            if !task.is_finished() {
                self.running.push(task);
            } else if let Some(notice) = task.join() {
                latest = Some(notice);
            }
        }
        latest
    }

    pub fn claim(&mut self, path: FilePath) {
        self.claimed_paths.push(path);
    }

    pub fn has_claimed(&self, path: &FilePath) -> bool {
        self.claimed_paths.contains(path)
    }
}
