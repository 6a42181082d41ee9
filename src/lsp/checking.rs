//! The thread that compiles.

use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::Duration;

use super::server::Event;
use crate::files::{Diagnostic, TextFile};
use crate::language::{Checker, Subject};
use crate::shader::without_panic;

/// Keystrokes that come closer together than this are checked as one.
const PAUSE: Duration = Duration::from_millis(120);

#[derive(Default, PartialEq)]
pub(super) struct Job {
    pub subjects: Vec<Subject>,
    pub drafts: Vec<Arc<TextFile>>,
    /// How many times the editor has reported a change. Each is answered, even one that changes nothing.
    pub changes: u64,
}

/// A job that is the same as the last is done again only if a stored file has changed.
pub(super) fn start(events: Sender<Event>) -> Sender<Job> {
    let (sender, jobs) = mpsc::channel();
    thread::spawn(move || work(&jobs, &events));
    sender
}

fn work(jobs: &Receiver<Job>, events: &Sender<Event>) {
    let mut checker = Checker::default();
    let mut done = Job::default();
    while let Ok(mut job) = jobs.recv() {
        while let Ok(newer) = jobs.recv_timeout(PAUSE) {
            job = newer;
        }
        let has_changed = checker.refresh();
        if job == done && !has_changed {
            continue;
        }

        let outcome = without_panic(|| checker.check(&job.subjects, &job.drafts));
        let diagnostics = outcome.unwrap_or_else(|panic| {
            let message = format!("glisten failed while checking: {panic}");
            let fault = |draft: &Arc<TextFile>| Diagnostic::in_file(&draft.path, &message);
            job.drafts.iter().map(fault).collect()
        });
        let checked = Event::Checked {
            diagnostics,
            drafts: job.drafts.clone(),
        };
        if events.send(checked).is_err() {
            return;
        }
        done = job;
    }
}
