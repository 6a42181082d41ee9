//! Carries a project from a lost device over to a new one.
//!
//! Direct3D 12 gives no new device while anything of the old one lives. So the controller is first taken
//! apart, and only what needs no GPU is kept.

use std::path::PathBuf;
use std::time::Instant;

use super::Controller;
use crate::app::state::{
    Layout, OpenProject, Preferences, State, StoppedPlayback, Tasks, View, Viewer, Wanted,
};
use crate::app::ui::Panels;
use crate::app::wording::CHANGES_ARE_KEPT;
use crate::files::FilePath;
use crate::gpu::Gpu;
use crate::live::say;

/// A controller between two devices.
pub(in crate::app) struct WithoutGpu {
    project: OpenProject,
    playback: StoppedPlayback,
    viewer: Viewer,
    layout: Layout,
    /// One that uses the lost device fails, and so lets go of it.
    tasks: Tasks,
    preferences: Preferences,
    panels: Panels,
    allowed_in_screenshots: Vec<FilePath>,
    media: Option<PathBuf>,
}

impl Controller {
    /// Call at once when the device is lost.
    pub fn leave_lost_device(mut self) -> WithoutGpu {
        // The version on trial must not be run on the next device.
        let trials = &self.state.project.keeping.run.trials;
        trials.blame();
        trials.note_frame_ended();

        self.settle_values();
        self.update_journal();
        self.state.project.stop_builds();

        self.panels.dialogs.forget_textures();
        self.panels.history.forget_textures();
        // What it asks about was made on the lost device.
        if self.awaiting_consent.is_some() {
            self.panels.dialogs.close();
        }

        WithoutGpu {
            project: self.state.project,
            playback: self.state.playback.stop(),
            viewer: self.state.view.viewer,
            layout: self.state.layout,
            tasks: self.state.tasks,
            preferences: self.state.preferences,
            panels: self.panels,
            allowed_in_screenshots: self.allowed_in_screenshots,
            media: self.media,
        }
    }
}

impl WithoutGpu {
    /// Targets start again from zeros; all else stays.
    pub fn resume(mut self, gpu: &Gpu) -> Controller {
        let playback = self.playback.resume(gpu.clone());
        self.project.restart_builds(&playback.renderer);

        let state = State {
            project: self.project,
            playback,
            view: View::new(gpu, self.viewer),
            layout: self.layout,
            tasks: self.tasks,
            preferences: self.preferences,
            notice: None,
        };
        Controller {
            state,
            panels: self.panels,
            wanted: Wanted::default(),
            window_requests: Vec::new(),
            frame_start: Instant::now(),
            awaiting_consent: None,
            allowed_in_screenshots: self.allowed_in_screenshots,
            media: self.media,
        }
    }

    /// For when no device comes back, and the window has to close with no chance to ask. If the journal
    /// cannot hold the unsaved text, copies beside its files do.
    pub fn rescue_unsaved_text(mut self) {
        let project = &mut self.project;
        project.keeping.run.journal.flush();
        if project.keeping.run.journal.fault().is_none() {
            if !project.is_saved() {
                say(CHANGES_ARE_KEPT);
            }
            return;
        }
        let unsaved: Vec<FilePath> = project.workspace().unsaved().cloned().collect();
        for path in &unsaved {
            if let Ok(Some(copy)) = project.edit(|workspace| workspace.take_stored(path)) {
                say(&format!("Unsaved changes are in {copy}"));
            }
        }
    }
}
