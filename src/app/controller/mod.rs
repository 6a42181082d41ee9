//! The owner of the state and the panels, and the only code that changes the state.
//!
//! A frame is four calls on the [`Controller`]: `begin_frame` takes in what other threads have finished,
//! `show_panels` runs the panels and applies their commands, `draw` draws the picture, and `end_frame`
//! reports what has reached the screen. Commands are applied before `draw`, so each shows in the picture
//! of its own frame. Any other sender calls [`Controller::apply`] between frames.
//!
//! What takes one part of the state belongs in that part. Only what takes several is written here. The
//! controller has no window: it asks for what needs one with a [`WindowRequest`].

mod apply;
mod device_loss;
mod edits;
mod files;
mod recovery;
mod save_as;
mod sharing;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::Waker;
use super::state::{
    Layout, Notice, OpenProject, Playback, Preferences, Safekeeping, Sizing, State, Tasks, View,
    Viewer, Wanted,
};
use super::ui::{Outbox, Panels, Stage};
use crate::files::{Diagnostic, FilePath};
use crate::gpu::{Gpu, take_skipped_adapters};
use crate::live::Reporter;
use crate::preset::Size;
use crate::project::Project;
use crate::recovery::{Origin, Store};
use sharing::AwaitingConsent;

/// What only the window can do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum WindowRequest {
    Quit,
    ToggleFullScreen,
    LeaveFullScreen,
}

/// What a controller starts with.
pub(super) struct Setup {
    pub project: Project,
    /// What the user named to get the project.
    pub source: Option<PathBuf>,
    pub store: Store,
    pub sizing: Sizing,
    pub layout: Layout,
    pub preferences: Preferences,
    pub reporter: Reporter,
    /// The folder of Shadertoy's own textures.
    pub media: Option<PathBuf>,
}

pub(super) struct Controller {
    state: State,
    panels: Panels,
    /// What the panels asked of this frame.
    wanted: Wanted,
    window_requests: Vec<WindowRequest>,
    frame_start: Instant,
    /// What the open dialog asks about.
    awaiting_consent: Option<AwaitingConsent>,
    /// The outside files that the user has let into a screenshot of this project.
    allowed_in_screenshots: Vec<FilePath>,
    media: Option<PathBuf>,
}

impl Controller {
    pub fn new(gpu: &Gpu, setup: Setup, wake: Waker) -> Controller {
        let snapshot = setup.project.snapshot();
        let origin = Origin::of(&setup.project, setup.source.as_deref());
        let keeping =
            Safekeeping::start(setup.store, origin, &setup.project.pipeline, wake.clone());
        let state = State {
            project: OpenProject::new(setup.project, keeping, gpu, setup.reporter, wake.clone()),
            playback: Playback::new(gpu.clone(), snapshot),
            view: View::new(gpu, Viewer::new(setup.sizing)),
            layout: setup.layout,
            tasks: Tasks::new(wake.clone()),
            preferences: setup.preferences,
            notice: None,
        };
        let mut controller = Controller {
            state,
            panels: Panels::new(wake),
            wanted: Wanted::default(),
            window_requests: Vec::new(),
            frame_start: Instant::now(),
            awaiting_consent: None,
            allowed_in_screenshots: Vec::new(),
            media: setup.media,
        };
        controller.say_what_awaits_an_answer();
        controller.mention_changes_left_elsewhere();
        controller.mention_skipped_adapters();
        controller
    }

    pub fn state(&self) -> &State {
        &self.state
    }

    #[cfg(test)]
    pub fn panels(&self) -> &Panels {
        &self.panels
    }

    pub fn take_window_requests(&mut self) -> Vec<WindowRequest> {
        std::mem::take(&mut self.window_requests)
    }

    pub fn wants_frame(&self) -> bool {
        let state = &self.state;
        state.playback.wants_frame()
            || state.view.wants_frame()
            || state.project.builds.awaits_report()
            || state.project.builds.proving.wants_frame()
            || state.project.recorder.is_capturing()
            || state.project.has_moving_values()
    }

    /// On a software driver, each frame takes CPU time from the compiler.
    pub fn competes_with_compiler(&self) -> bool {
        self.state.playback.gpu().is_llvmpipe() && self.state.project.builds.is_building()
    }

    /// Takes in whatever other threads and the GPU have finished, waiting up to `patience` for a build.
    pub fn begin_frame(&mut self, now: Instant, patience: Duration) {
        self.frame_start = now;
        let State {
            playback,
            project,
            view,
            tasks,
            notice,
            ..
        } = &mut self.state;

        project.keeping.run.trials.note_frame_started();
        playback.gpu().poll();
        view.readbacks.collect();
        project.builds.proving.pass_if_finished(playback.gpu());
        project.tend_history();

        project.builds.report_endless_loops(&mut playback.renderer);
        project.receive_build(playback, now, patience);
        project.builds.report_gpu_error(playback.gpu());

        if let Some(outcome) = tasks.remove_finished() {
            *notice = Some(outcome);
        }
        if let Some(shown) = notice
            && shown.time_left().is_zero()
        {
            *notice = None;
        }

        self.update_journal();
        self.report_journal_fault();
    }

    /// Each stage's commands are applied before the next stage reads the state.
    pub fn show_panels(&mut self, ui: &mut egui::Ui) {
        let mut outbox = Outbox::default();
        for &stage in Stage::ALL {
            self.panels.show(stage, ui, &self.state, &mut outbox);
            for command in outbox.take_commands() {
                self.apply(command);
            }
        }
        self.wanted = outbox.wanted;
        if !self.panels.dialogs.is_open() {
            self.awaiting_consent = None;
        }

        // A paused window must wake to take a version's thumbnail.
        if let Some(due) = self.state.project.recorder.due()
            && due > self.frame_start
        {
            ui.ctx().request_repaint_after(due - self.frame_start);
        }
    }

    /// Draws the pipeline's next frame, if there is one to draw, and what the panels want of it.
    pub fn draw(&mut self) {
        let State {
            playback,
            project,
            view,
            ..
        } = &mut self.state;

        project.keeping.run.trials.resume();
        if let Some(seconds) = playback.measure_frame() {
            view.viewer.note_frame_time(seconds);
        }

        let max_side = playback.gpu().max_side();
        let size = view.viewer.drawn_size(playback.plan(), max_side);
        if size != playback.renderer.size() {
            project.builds.set_picture_size(size);
            playback.redraw();
        }
        let scale = view.viewer.drawn_pixels_per_point();
        playback.renderer.resize(size, scale);

        view.draw(playback, &self.wanted);
    }

    /// Paints what `draw` drew into its place on the window's surface.
    pub fn paint(
        &mut self,
        pass: &mut wgpu::RenderPass<'_>,
        format: wgpu::TextureFormat,
        surface_size: Size,
    ) {
        let renderer = &self.state.playback.renderer;
        self.state.view.paint(renderer, pass, format, surface_size);
    }

    /// Call when the frame has gone to the screen.
    pub fn end_frame(&mut self) {
        let State {
            playback, project, ..
        } = &mut self.state;

        project.builds.proving.note_frame(playback.gpu());
        project.record_version(playback, self.frame_start);
        self.finish_frame();
    }

    /// What ends a frame, whether it was drawn or not.
    fn finish_frame(&mut self) {
        let State {
            playback, project, ..
        } = &mut self.state;

        project.builds.report_shown(&mut playback.renderer);
        project.keeping.run.trials.note_frame_ended();

        // After the panels, so that a slow frame does not pass for a rest.
        let outcome = project.settle_values_at_rest(playback, self.frame_start);
        self.notify_on_error(outcome);
        self.update_journal();
    }

    /// For a hidden window: edits are still built and reported, but nothing is drawn and time stands still.
    pub fn skip_frame(&mut self, now: Instant) {
        self.begin_frame(now, Duration::ZERO);
        self.state.project.builds.proving.note_skipped_frame();
        self.state.project.record_version_without_picture();
        self.finish_frame();
        self.state.playback.clock.rest();
    }

    fn mention_skipped_adapters(&mut self) {
        let warnings = take_skipped_adapters();
        self.state.project.builds.report_aside(&warnings);
        if let Some(first) = warnings.first() {
            self.notify(first.to_sentence());
        }
    }

    pub fn notify(&mut self, text: impl Into<String>) {
        self.state.notice = Some(Notice::new(text));
    }

    /// Shows a failure as a notice, and gives `None` for it.
    fn notify_on_error<T>(&mut self, outcome: Result<T, Diagnostic>) -> Option<T> {
        match outcome {
            Ok(value) => Some(value),
            Err(fault) => {
                self.state.notice = Some(Notice::of_faults(&[fault]));
                None
            }
        }
    }
}
