//! The build worker as the window sees it: what was sent to it, what came back, and what to tell of it.

use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::app::Waker;
use crate::files::{Diagnostic, FilePath, TextFile, has_errors};
use crate::gpu::{Gpu, Renderer};
use crate::live::{Cause, Live, Purpose, Reporter, Update, say};
use crate::preset::Size;
use crate::project::Loader;

pub(in crate::app) struct Builds {
    pub diagnostics: Vec<Diagnostic>,
    /// The text files that the last build read.
    pub files: Vec<FilePath>,
    /// What the last edit rebuilt, and how long it took.
    pub status: String,
    worker: Live,
    serials: Serials,
    unreported: Option<UnreportedBuild>,
    reporter: Reporter,
    wake: Waker,
}

/// The numbers of the drafts that were last sent, last built, and sent at the last save.
#[derive(Default)]
struct Serials {
    sent: u64,
    built: u64,
    saved: u64,
}

/// A build that has been swapped in, and is reported once a frame of it is on screen.
struct UnreportedBuild {
    rebuilt: Vec<String>,
    noticed: Instant,
    /// Such builds would flood the terminal.
    is_from_the_panels: bool,
}

fn start_worker(gpu: &Gpu, loader: Loader, wake: &Waker) -> Live {
    let wake = wake.clone();
    Live::start(gpu.clone(), loader, Purpose::Window, move || wake())
}

impl Builds {
    pub(super) fn start(gpu: &Gpu, loader: Loader, reporter: Reporter, wake: Waker) -> Builds {
        Builds {
            diagnostics: Vec::new(),
            files: Vec::new(),
            status: String::new(),
            worker: start_worker(gpu, loader, &wake),
            serials: Serials::default(),
            unreported: None,
            reporter,
            wake,
        }
    }

    /// Starts a new worker, which builds everything anew for this renderer.
    pub(super) fn restart(&mut self, renderer: &Renderer, loader: Loader) {
        self.worker = start_worker(&renderer.gpu, loader, &self.wake);
        self.worker.set_picture_size(renderer.size());
        self.serials = Serials::default();
    }

    pub fn is_building(&self) -> bool {
        self.worker.is_building()
    }

    pub fn awaits_report(&self) -> bool {
        self.unreported.is_some()
    }

    /// Every draft has been built and reported.
    #[cfg(test)]
    pub fn is_settled(&self) -> bool {
        self.reporter.is_ready()
            && self.serials.sent == self.serials.built
            && self.unreported.is_none()
            && !self.files.is_empty()
    }

    /// The number of the latest drafts, which is also how often any were sent.
    pub fn drafts_sent(&self) -> u64 {
        self.serials.sent
    }

    pub(super) fn send_drafts(&mut self, drafts: Vec<Arc<TextFile>>) {
        self.serials.sent = self.worker.set_drafts(drafts);
    }

    pub(super) fn note_save(&mut self) {
        self.serials.saved = self.serials.sent;
    }

    pub(super) fn is_from_before_the_save(&self, update: &Update) -> bool {
        update.drafts_serial < self.serials.saved
    }

    pub fn set_picture_size(&mut self, size: Size) {
        self.worker.set_picture_size(size);
    }

    pub fn forget_endless_loops(&mut self) {
        self.worker.forget_endless_loops();
    }

    /// Takes note of the next finished build and gives it, waiting up to `patience`.
    pub(super) fn receive(&mut self, patience: Duration) -> Option<Update> {
        let update = self.worker.next(patience)?;
        self.files = update.stored.iter().map(|file| file.path.clone()).collect();
        self.serials.built = update.drafts_serial;

        let is_edit = update.cause >= Cause::Drafts;
        let only_failed = update.scene.is_none() && has_errors(&update.diagnostics);
        let is_first = !self.reporter.is_ready();
        if is_edit && (is_first || !only_failed) {
            self.report_later(&update);
        }

        if update.cause > Cause::FasterPipeline {
            self.reporter.diagnostics(&update.diagnostics);
            self.diagnostics = update.diagnostics.clone();
        }
        Some(update)
    }

    /// Builds that arrive before one frame is shown are reported as one.
    fn report_later(&mut self, update: &Update) {
        let mut rebuilt = match self.unreported.take() {
            Some(earlier) => earlier.rebuilt,
            None => Vec::new(),
        };
        rebuilt.retain(|pass| !update.rebuilt.contains(pass));
        rebuilt.extend_from_slice(&update.rebuilt);

        self.unreported = Some(UnreportedBuild {
            rebuilt,
            noticed: update.noticed,
            is_from_the_panels: update.cause == Cause::Drafts,
        });
    }

    /// Reports the build that has just reached the screen, if one has.
    pub fn report_shown(&mut self, renderer: &mut Renderer) {
        let Some(build) = self.unreported.take() else {
            return;
        };
        if !build.is_from_the_panels || !build.rebuilt.is_empty() {
            renderer.gpu.wait();
        }

        // An edit that brought an endless loop is an error, and no reload.
        let has_endless_loop = self.report_endless_loops(renderer);
        if has_endless_loop && self.reporter.is_ready() {
            return;
        }

        if let Some(status) = self.reporter.shown(&build.rebuilt, build.noticed) {
            if !build.is_from_the_panels {
                say(&status);
            }
            self.status = status;
        }
    }

    /// True if there were any. The worker then brings the error, and the last good version of the pass.
    pub fn report_endless_loops(&mut self, renderer: &mut Renderer) -> bool {
        let endless_loops = renderer.take_endless_loops();
        let found_any = !endless_loops.is_empty();
        for endless_loop in endless_loops {
            self.worker.report_endless_loop(endless_loop);
        }
        found_any
    }

    pub fn report_gpu_error(&mut self, gpu: &Gpu) {
        let Some(fault) = gpu.take_error() else {
            return;
        };
        if gpu.is_lost() || self.diagnostics.contains(&fault) {
            return;
        }
        self.reporter.diagnostics(std::slice::from_ref(&fault));
        self.diagnostics.push(fault);
    }
}
