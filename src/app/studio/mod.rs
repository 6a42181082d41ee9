//! A project that is open and running: its files, its builds, its clock and its picture.

mod drawing;
mod files;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::Waker;
use super::clock::Clock;
use super::gauges::Gauges;
use super::governor::Governor;
use super::notice::Notice;
use super::settings::Settings;
use super::sharing::Task;
use super::thumbnails::Thumbnails;
use super::viewer::{Sizing, Subject, Viewer};
use crate::files::{Diagnostic, FilePath, has_errors};
use crate::frame::{Input, InputEvent};
use crate::gpu::{Gpu, Renderer};
use crate::live::{Cause, Live, Purpose, Reporter, Update, say};
use crate::plan::Plan;
use crate::preset::Owner;
use crate::project::Project;
use crate::shader::{Components, Param};
use crate::workspace::Workspace;

/// A build that has been swapped in, and is reported once a frame of it is on screen.
struct Landing {
    rebuilt: Vec<String>,
    noticed: Instant,
    /// A slider would flood the terminal.
    from_the_panels: bool,
}

pub(super) struct Studio {
    pub renderer: Renderer,
    pub workspace: Workspace,
    pub clock: Clock,
    pub input: Input,
    pub viewer: Viewer,
    pub thumbnails: Thumbnails,
    pub gauges: Gauges,
    pub settings: Settings,
    pub diagnostics: Vec<Diagnostic>,
    /// The text files that the last build read.
    pub files: Vec<FilePath>,
    /// What the last edit rebuilt, and how long it took.
    pub status: String,
    pub notice: Option<Notice>,
    pub tasks: Vec<Task>,
    /// Names given to screenshots that may not be written yet.
    pub claimed_paths: Vec<FilePath>,
    /// The time from one running frame to the next, smoothed.
    pub frame_seconds: f64,
    pub projects_opened: u32,
    /// The folder of Shadertoy's own textures.
    pub media: Option<PathBuf>,
    pub wake: Waker,
    live: Live,
    reporter: Reporter,
    landing: Option<Landing>,
    /// Values that a control has set, with the number of the drafts that will carry them.
    ahead_of_plan: Vec<(u64, Owner, String, Components)>,
    serials: Serials,
    /// A paused picture must be drawn once more.
    is_stale: bool,
    governor: Governor,
    last_frame: Option<Instant>,
}

/// The numbers of the drafts that were last sent, last built, and sent at the last save.
#[derive(Default)]
struct Serials {
    sent: u64,
    built: u64,
    saved: u64,
}

fn start_building(gpu: &Gpu, workspace: &Workspace, wake: &Waker) -> Live {
    let wake = wake.clone();
    Live::start(
        gpu.clone(),
        workspace.loader(),
        Purpose::Window,
        move || wake(),
    )
}

impl Studio {
    pub fn new(
        gpu: Gpu,
        project: Project,
        sizing: Sizing,
        settings: Settings,
        reporter: Reporter,
        wake: Waker,
    ) -> Studio {
        let (snapshot, workspace) = (project.snapshot(), Workspace::new(project));
        Studio {
            live: start_building(&gpu, &workspace, &wake),
            clock: Clock::starting_at(snapshot.map_or(0.0, |snapshot| snapshot.time)),
            input: Input::at(snapshot),
            viewer: Viewer::new(sizing),
            thumbnails: Thumbnails::new(&gpu),
            gauges: Gauges::new(&gpu),
            renderer: Renderer::new(gpu, [1, 1], true),
            diagnostics: Vec::new(),
            files: Vec::new(),
            status: String::new(),
            notice: None,
            tasks: Vec::new(),
            claimed_paths: Vec::new(),
            frame_seconds: 0.0,
            projects_opened: 1,
            media: None,
            landing: None,
            ahead_of_plan: Vec::new(),
            serials: Serials::default(),
            is_stale: true,
            governor: Governor::default(),
            last_frame: None,
            workspace,
            settings,
            reporter,
            wake,
        }
    }

    pub fn plan(&self) -> &Plan {
        self.renderer.plan()
    }

    pub fn title(&self) -> String {
        self.plan()
            .description
            .metadata
            .name
            .clone()
            .unwrap_or_else(|| self.workspace.project.main_file().file_name())
    }

    fn restart_building(&mut self) {
        self.live = start_building(&self.renderer.gpu, &self.workspace, &self.wake);
        self.live.set_picture_size(self.renderer.size());
        (self.serials, self.ahead_of_plan, self.is_stale) = (Serials::default(), Vec::new(), true);
    }

    /// Carries on after the device was lost. Targets start again from zeros; all else stays.
    pub fn move_to(&mut self, gpu: Gpu) {
        (self.thumbnails, self.gauges) = (Thumbnails::new(&gpu), Gauges::new(&gpu));
        self.viewer.forget_gpu();
        self.renderer = Renderer::new(gpu, self.renderer.size(), true);
        self.restart_building();
        self.notice = Some(Notice::new("The GPU was reset. The project carries on."));
    }

    /// Shows a failure as a notice.
    pub fn attempt<T>(&mut self, outcome: Result<T, Diagnostic>) -> Option<T> {
        outcome
            .map_err(|fault| self.notice = Some(Notice::of_faults(&[fault])))
            .ok()
    }

    /// Changes the workspace, with the running plan to go by.
    pub fn change<T>(
        &mut self,
        change: impl FnOnce(&mut Workspace, &Plan) -> Result<T, Diagnostic>,
    ) -> Option<T> {
        let outcome = change(&mut self.workspace, self.renderer.plan());
        self.send_drafts();
        self.attempt(outcome)
    }

    /// The same, for a change that cannot fail.
    pub fn touch(&mut self, change: impl FnOnce(&mut Workspace)) {
        change(&mut self.workspace);
        self.send_drafts();
    }

    fn send_drafts(&mut self) {
        if self.workspace.take_changed() {
            self.serials.sent = self.live.set_drafts(self.workspace.drafts());
        }
    }

    /// Shows in the very next frame, ahead of the plan that will hold it. `None` is the default.
    pub fn set_param(&mut self, owner: &Owner, param: &Param, value: Option<Components>) {
        if self
            .change(|workspace, plan| {
                workspace.set_param(plan, owner, param, value.map(|value| param.written(value)))
            })
            .is_some()
        {
            let value = value.unwrap_or(param.default);
            self.renderer.set_param(owner, &param.name, value);
            self.ahead_of_plan
                .push((self.serials.sent, owner.clone(), param.name.clone(), value));
            self.is_stale = true;
        }
    }

    pub fn feed(&mut self, event: InputEvent) {
        let before = self.input;
        self.input
            .apply(event, &self.renderer.plan().description.camera);
        // Looking around works while paused. A passing pointer leaves a paused picture alone.
        self.is_stale |= self.input.orbit != before.orbit;
    }

    /// A window that loses the focus is not told when keys and buttons go up.
    pub fn release_all(&mut self) {
        (self.input.keys, self.input.buttons) = Default::default();
    }

    pub fn redraw(&mut self) {
        self.is_stale = true;
    }

    pub fn clear_buffers(&mut self) {
        self.renderer.reset();
        self.live.forget_endless_loops();
        self.is_stale = true;
    }

    pub fn view(&mut self, subject: Subject) {
        self.viewer.subject = subject;
        self.is_stale |= self.viewer.pass_to_copy(self.renderer.plan()).is_some();
        self.gauges.invalidate();
    }

    /// Takes in whatever other threads and the GPU have finished, waiting up to `patience` for a build.
    pub fn poll(&mut self, patience: Duration) {
        self.renderer.gpu.poll();
        self.gauges.collect();
        self.report_endless_loops();
        if let Some(update) = self.live.next(patience) {
            self.land(update);
        }
        if let Some(fault) = self
            .renderer
            .gpu
            .take_error()
            .filter(|fault| !self.diagnostics.contains(fault) && !self.renderer.gpu.is_lost())
        {
            self.reporter.diagnostics(std::slice::from_ref(&fault));
            self.diagnostics.push(fault);
        }
        self.notice = self
            .tasks
            .iter_mut()
            .filter_map(Task::take_outcome)
            .last()
            .or(self.notice.take());
        self.tasks.retain(|task| !task.is_over());
    }

    fn land(&mut self, update: Update) {
        self.files = update.stored.iter().map(|file| file.path.clone()).collect();
        // A build from before a save would bring the older text back.
        if update.drafts_serial >= self.serials.saved {
            update
                .stored
                .into_iter()
                .for_each(|file| self.workspace.observe(file));
            self.send_drafts();
        }
        self.serials.built = update.drafts_serial;
        let is_edit = update.cause >= Cause::Drafts;
        if is_edit
            && (update.scene.is_some()
                || !has_errors(&update.diagnostics)
                || !self.reporter.is_ready())
        {
            let mut rebuilt = self
                .landing
                .take()
                .map(|landing| landing.rebuilt)
                .unwrap_or_default();
            rebuilt.retain(|pass| !update.rebuilt.contains(pass));
            rebuilt.extend(update.rebuilt);
            self.landing = Some(Landing {
                rebuilt,
                noticed: update.noticed,
                from_the_panels: update.cause == Cause::Drafts,
            });
        }
        if let Some(scene) = update.scene {
            self.renderer.swap(scene);
            // Under a broken pipeline file, no plan brings the values.
            let in_pipeline = |fault: &Diagnostic| {
                fault.is_error() && fault.is_in(&self.workspace.project.pipeline)
            };
            self.ahead_of_plan.retain(|(serial, ..)| {
                *serial > update.drafts_serial || update.diagnostics.iter().any(in_pipeline)
            });
            self.ahead_of_plan
                .iter()
                .for_each(|(_, owner, name, value)| self.renderer.set_param(owner, name, *value));
            self.is_stale |= update.cause > Cause::FasterPipeline;
        }
        if update.cause > Cause::FasterPipeline {
            self.reporter.diagnostics(&update.diagnostics);
            self.diagnostics = update.diagnostics;
        }
    }

    /// True if there were any. The worker then brings the error, and the last good version of the pass.
    fn report_endless_loops(&mut self) -> bool {
        let runaways = self.renderer.take_endless_loops();
        runaways
            .into_iter()
            .map(|runaway| self.live.report_endless_loop(runaway))
            .count()
            > 0
    }

    /// Every change has been built.
    #[cfg(test)]
    pub fn is_settled(&self) -> bool {
        self.reporter.is_ready()
            && self.serials.sent == self.serials.built
            && !self.is_stale
            && self.landing.is_none()
            && !self.files.is_empty()
    }

    fn wants_frame_while_paused(&self) -> bool {
        self.is_stale
            || self.landing.is_some()
            || self.gauges.is_busy()
            || self.renderer.awaits_reports()
    }

    /// On a software driver, each frame takes CPU time from the compiler.
    pub fn competes_with_compiler(&self) -> bool {
        self.renderer.gpu.is_llvmpipe() && self.live.is_building()
    }

    pub fn wants_frame(&self) -> bool {
        (self.clock.is_running() && !self.plan().steps.is_empty())
            || self.wants_frame_while_paused()
    }

    /// Call when a frame has gone to the screen, or when there is no screen for it to go to.
    pub fn presented(&mut self) {
        let Some(landing) = self.landing.take() else {
            return;
        };
        if !landing.from_the_panels || !landing.rebuilt.is_empty() {
            self.renderer.gpu.wait();
        }
        // An edit that brought an endless loop is an error, and no reload.
        if self.report_endless_loops() && self.reporter.is_ready() {
            return;
        }
        if let Some(status) = self.reporter.shown(&landing.rebuilt, landing.noticed) {
            if !landing.from_the_panels {
                say(&status);
            }
            self.status = status;
        }
    }
}
