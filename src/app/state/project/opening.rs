//! Opening a project, going on with it under another name, and how far a stranger's is trusted.

use super::{Handover, OpenProject};
use crate::app::Waker;
use crate::app::state::builds::Builds;
use crate::app::state::pending::PendingValues;
use crate::app::state::recorder::Recorder;
use crate::app::state::{Playback, Safekeeping};
use crate::files::FilePath;
use crate::gpu::{Gpu, Renderer};
use crate::live::{Reporter, say};
use crate::preset::LoopBudget;
use crate::project::Project;
use crate::recovery::Origin;
use crate::workspace::{UnsavedFile, Workspace};

/// What becomes of a stranger's `loop_budget`.
#[derive(Default)]
pub(super) struct LoopGuard {
    /// The budget that the guard stands in for.
    overruled: Option<LoopBudget>,
    is_kept_by_user: bool,
}

fn workspace_for(project: Project, keeping: &Safekeeping) -> Workspace {
    let mut workspace = Workspace::new(project);
    workspace.distrusts_loop_budget |= keeping.run.distrusts_loop_budget();
    workspace
}

impl OpenProject {
    pub fn new(
        project: Project,
        keeping: Safekeeping,
        gpu: &Gpu,
        reporter: Reporter,
        wake: Waker,
    ) -> OpenProject {
        let workspace = workspace_for(project, &keeping);
        let trials = keeping.run.trials.clone();
        let mut opened = OpenProject {
            builds: Builds::start(gpu, &workspace, trials, reporter, wake),
            keeping,
            recorder: Recorder::default(),
            copied_files: Vec::new(),
            workspace,
            pending: PendingValues::default(),
            written: Vec::new(),
            journal_is_stale: false,
            loop_guard: LoopGuard::default(),
            handover: None,
        };
        opened.drop_journals_that_were_saved();
        opened
    }

    /// Drops the unsaved changes, with their undo steps and their journal.
    pub fn replace(&mut self, project: Project, origin: Origin, renderer: &Renderer) {
        self.keeping.move_to(origin, &project.pipeline);
        self.workspace = workspace_for(project, &self.keeping);
        self.recorder = Recorder::default();
        self.copied_files.clear();
        self.loop_guard = LoopGuard::default();
        self.drop_journals_that_were_saved();
        self.restart_builds(renderer);
    }

    /// Goes on in a copy that holds the text of every draft.
    pub fn move_to_copy(&mut self, copy: Project, text_files: Vec<FilePath>, playback: &Playback) {
        let waiting_edits = self.workspace.waiting_edits();
        let is_distrusted = self.workspace.distrusts_loop_budget;
        let may_be_risky =
            self.loop_guard.overruled.is_some() || self.workspace.loader().description().is_err();

        self.workspace = Workspace::new(copy);
        self.workspace.distrusts_loop_budget = is_distrusted && may_be_risky;
        for path in &text_files {
            self.workspace.read_stored(path);
        }
        self.copied_files = text_files;
        if let Some(waiting) = waiting_edits {
            let path = self.pipeline_file().clone();
            self.workspace.restore(&[UnsavedFile { path, ..waiting }]);
        }
        self.move_to_pipeline_file(playback);
    }

    /// Keeps the work under its pipeline file from here on, since that is what the user will open.
    pub fn move_to_pipeline_file(&mut self, playback: &Playback) {
        let pipeline = self.pipeline_file().clone();
        let earlier = self.keeping.move_to(Origin::of_file(&pipeline), &pipeline);
        let run = &mut self.keeping.run;
        run.inherit(&earlier);
        run.set_distrust_of_loop_budget(self.workspace.distrusts_loop_budget);

        self.journal_is_stale = true;
        self.drop_journals_that_were_saved();
        self.hand_over_to_new_worker(playback);
    }

    /// Lets go of everything that was made on the GPU, until `restart_builds`.
    pub fn stop_builds(&mut self) {
        self.record_version_without_picture();
        self.builds.stop();
        self.handover = None;
    }

    pub fn restart_builds(&mut self, renderer: &Renderer) {
        let trials = self.keeping.run.trials.clone();
        self.builds.restart(renderer, &self.workspace, trials);
        self.pending.end_all_runs();
        self.written.clear();
        self.handover = None;
    }

    fn hand_over_to_new_worker(&mut self, playback: &Playback) {
        self.restart_builds(&playback.renderer);
        if playback.has_picture() {
            self.handover = Some(Handover::default());
        }
    }

    pub(super) fn check_loop_budget(&mut self) {
        if !self.workspace.distrusts_loop_budget {
            return;
        }
        let overruled = self.workspace.loader().risky_loop_budget();
        if overruled.is_some() && self.loop_guard.overruled.is_none() {
            say(
                "This file's `loop_budget` could let a loop freeze the desktop. It runs with the usual guard until you agree in the window.",
            );
        }
        self.loop_guard.overruled = overruled;
    }

    /// Whether the pipeline runs with the default guard, in place of its own budget.
    pub fn overrules_loop_budget(&self) -> bool {
        self.loop_guard.overruled.is_some()
    }

    pub fn loop_budget_to_ask_about(&self) -> Option<LoopBudget> {
        if self.loop_guard.is_kept_by_user {
            return None;
        }
        self.loop_guard.overruled
    }

    pub fn keep_loop_guard(&mut self) {
        self.loop_guard.is_kept_by_user = true;
    }

    pub fn trust_loop_budget(&mut self, playback: &Playback) {
        self.workspace.distrusts_loop_budget = false;
        self.keeping.run.set_distrust_of_loop_budget(false);
        self.loop_guard = LoopGuard::default();
        self.hand_over_to_new_worker(playback);
    }
}
