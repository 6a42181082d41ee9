//! The build worker as the window sees it: what was sent to it, what came back, and what to tell of it.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::proving::Proving;
use crate::app::Waker;
use crate::files::{Diagnostic, FilePath, TextFile, has_errors};
use crate::gpu::{Gpu, Renderer};
use crate::live::{Cause, Live, Purpose, Reporter, Update, say};
use crate::preset::Size;
use crate::recovery::Trials;
use crate::workspace::Workspace;

pub(in crate::app) struct Builds {
    pub diagnostics: Vec<Diagnostic>,
    /// The text files that the last build read.
    pub files: Vec<FilePath>,
    /// What the last edit rebuilt, and how long it took.
    pub status: String,
    pub slow: Option<SlowBuild>,
    pub proving: Proving,
    worker: Live,
    /// By their numbers: those that were last built, and all that were sent since.
    drafts: BTreeMap<u64, Vec<Arc<TextFile>>>,
    serials: Serials,
    unreported: Option<UnreportedBuild>,
    reporter: Reporter,
    wake: Waker,
}

/// What the driver has been compiling for a second or more.
pub(in crate::app) struct SlowBuild {
    pub passes: Vec<String>,
    pub since: Instant,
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

fn start_worker(gpu: &Gpu, workspace: &Workspace, trials: &Arc<Trials>, wake: &Waker) -> Live {
    let loader = workspace.loader().with_gate(trials.clone());
    let trials = trials.clone();
    let wake = wake.clone();
    Live::start(gpu.clone(), loader, Purpose::Window, move || {
        trials.note_build_ended();
        wake();
    })
}

impl Builds {
    pub(super) fn start(
        gpu: &Gpu,
        workspace: &Workspace,
        trials: Arc<Trials>,
        reporter: Reporter,
        wake: Waker,
    ) -> Builds {
        Builds {
            diagnostics: Vec::new(),
            files: Vec::new(),
            status: String::new(),
            slow: None,
            worker: start_worker(gpu, workspace, &trials, &wake),
            proving: Proving::new(trials),
            drafts: BTreeMap::from([(0, workspace.drafts())]),
            serials: Serials::default(),
            unreported: None,
            reporter,
            wake,
        }
    }

    /// Starts a new worker, which builds everything anew for this renderer.
    pub(super) fn restart(
        &mut self,
        renderer: &Renderer,
        workspace: &Workspace,
        trials: Arc<Trials>,
    ) {
        self.worker = start_worker(&renderer.gpu, workspace, &trials, &self.wake);
        self.worker.set_picture_size(renderer.size());
        self.proving = Proving::new(trials);
        self.drafts = BTreeMap::from([(0, workspace.drafts())]);
        self.serials = Serials::default();
        self.slow = None;
    }

    /// Until `restart`.
    pub(super) fn stop(&mut self) {
        self.worker.stop();
    }

    pub fn is_building(&self) -> bool {
        self.worker.is_building()
    }

    /// Nothing is known yet of the project that the window opened with.
    pub fn awaits_first(&self) -> bool {
        !self.reporter.is_ready() && self.files.is_empty() && self.diagnostics.is_empty()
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
        self.serials.sent = self.worker.set_drafts(drafts.clone());
        self.drafts.insert(self.serials.sent, drafts);
    }

    /// The text files as the build that was last received read them.
    pub(super) fn texts_of(&self, update: &Update) -> Vec<Arc<TextFile>> {
        let mut texts = self
            .drafts
            .get(&update.drafts_serial)
            .cloned()
            .unwrap_or_default();
        for stored in &update.stored {
            if !texts.iter().any(|draft| draft.path == stored.path) {
                texts.push(stored.clone());
            }
        }
        texts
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
        // Asked first, so that the builds of all these trials are among what `next` gives.
        let built_trial = self.proving.trials.built();
        let update = self.worker.next(patience);
        if let Some(update) = &update {
            self.take_note_of(update);
        }
        if self.slow.is_none() {
            self.proving.note_arrival(built_trial);
        }
        update
    }

    fn take_note_of(&mut self, update: &Update) {
        self.files = update.stored.iter().map(|file| file.path.clone()).collect();
        self.serials.built = update.drafts_serial;
        self.drafts
            .retain(|&serial, _| serial >= update.drafts_serial);
        self.follow_slow_build(update);

        let is_edit = update.cause >= Cause::Drafts;
        let only_failed = update.scene.is_none() && has_errors(&update.diagnostics);
        let is_first = !self.reporter.is_ready();
        if is_edit && (is_first || !only_failed) {
            self.report_later(update);
        }

        if update.cause > Cause::FasterPipeline {
            if update.cause == Cause::Drafts && !is_first {
                self.reporter.diagnostics_of_drafts(&update.diagnostics);
            } else {
                self.reporter.diagnostics(&update.diagnostics);
            }
            self.diagnostics = update.diagnostics.clone();
        }
    }

    fn follow_slow_build(&mut self, update: &Update) {
        self.reporter.compiling(&update.compiling);
        let earlier = self.slow.take();
        if update.compiling.is_empty() {
            return;
        }
        self.slow = Some(SlowBuild {
            passes: update.compiling.clone(),
            since: earlier.map_or(update.noticed, |earlier| earlier.since),
        });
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
            self.proving.pass_if_finished(&renderer.gpu);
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

    /// Tells the terminal and the events of warnings that belong to no build.
    pub fn report_aside(&mut self, warnings: &[Diagnostic]) {
        self.reporter.diagnostics(warnings);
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
