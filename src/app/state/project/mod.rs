//! The open project: its files with their unsaved changes, kept in step with the build worker.
//!
//! A parameter's new value reaches the renderer at once, and the files later. It is first *pending*, then
//! *written* into the pipeline's draft, and at last part of a plan that the worker built from that draft.
//! Until then, it is laid over every scene that is swapped in.

mod keeping;
mod opening;

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::builds::Builds;
use super::pending::{ParamValue, PendingValues};
use super::playback::{Playback, Tunable};
use super::recorder::Recorder;
use super::safekeeping::Safekeeping;
use crate::files::{Diagnostic, FilePath, has_errors};
use crate::gpu::Scene;
use crate::live::{Cause, Update};
use crate::preset::Owner;
use crate::workspace::Workspace;
use opening::LoopGuard;

pub(in crate::app) struct OpenProject {
    pub builds: Builds,
    pub keeping: Safekeeping,
    pub recorder: Recorder,
    /// The shaders of a fresh copy, until it builds. A broken pipeline file names none.
    pub copied_files: Vec<FilePath>,
    /// Private, so that no change to it can miss the worker or the journal.
    workspace: Workspace,
    pending: PendingValues,
    written: Vec<WrittenValue>,
    journal_is_stale: bool,
    loop_guard: LoopGuard,
    handover: Option<Handover>,
}

/// A value that the drafts hold and the running plan does not.
struct WrittenValue {
    value: ParamValue,
    /// The number of the drafts that carry it.
    drafts_serial: u64,
}

/// A new worker knows no last good version. So the picture of the old one runs on until the new one
/// has a build with no errors.
#[derive(Default)]
struct Handover {
    latest_scene: Option<Arc<Scene>>,
}

impl OpenProject {
    pub fn workspace(&self) -> &Workspace {
        &self.workspace
    }

    pub fn pipeline_file(&self) -> &FilePath {
        &self.workspace.project.pipeline
    }

    /// A pending value counts as a change to the pipeline file.
    pub fn is_saved(&self) -> bool {
        self.workspace.is_saved() && !self.pending.has_unwritten()
    }

    pub fn unsaved_file_names(&self) -> Vec<String> {
        let mut names: Vec<String> = self.workspace.unsaved().map(FilePath::file_name).collect();
        let pipeline = self.pipeline_file();
        if self.pending.has_unwritten() && !self.workspace.is_unsaved(pipeline) {
            names.push(pipeline.file_name());
        }
        names
    }

    /// Changes the workspace, and sends the new drafts to the worker.
    pub fn edit<T>(&mut self, change: impl FnOnce(&mut Workspace) -> T) -> T {
        let outcome = change(&mut self.workspace);
        if self.workspace.take_changed() {
            self.builds.send_drafts(self.workspace.drafts());
            self.journal_is_stale = true;
        }
        outcome
    }

    /// Gives the copies that were made of conflicting versions.
    pub fn save(&mut self, playback: &Playback) -> Result<Vec<FilePath>, Diagnostic> {
        // After a death in the save, a journal that is older than the files would seem to clash with them.
        self.update_journal(playback);
        self.keeping.run.journal.flush();

        let outcome = self.edit(Workspace::save);
        self.builds.note_save();
        outcome
    }

    pub fn set_param(
        &mut self,
        playback: &mut Playback,
        value: ParamValue,
        now: Instant,
    ) -> Result<(), Diagnostic> {
        if self.pending.is_moving(&value) {
            self.pending.continue_run(&value, now);
            self.workspace.prolong_gesture();
            self.journal_is_stale = true;
            playback.show_value(&value);
            return Ok(());
        }

        // Earlier changes come first in the order of undo.
        self.write_pending(playback)?;
        self.write(playback, &value)?;
        playback.show_value(&value);
        self.pending.start_run(value, now);
        Ok(())
    }

    pub fn reset_param(
        &mut self,
        playback: &mut Playback,
        owner: Owner,
        name: String,
    ) -> Result<(), Diagnostic> {
        let Some(Tunable { param, .. }) = playback.tunable(&owner, &name) else {
            return Ok(());
        };
        self.edit(|workspace| workspace.set_param(playback.plan(), &owner, param, None))?;

        let default = ParamValue {
            owner,
            name,
            components: param.default,
        };
        playback.show_value(&default);
        self.note_written(default);
        Ok(())
    }

    pub fn has_moving_values(&self) -> bool {
        !self.pending.is_empty()
    }

    /// Brings the drafts up to date with every value.
    pub fn settle_all_values(&mut self, playback: &mut Playback) -> Result<(), Diagnostic> {
        self.write_pending(playback)?;
        self.pending.end_all_runs();
        Ok(())
    }

    /// Brings the drafts up to date, if a value has stopped moving.
    pub fn settle_values_at_rest(
        &mut self,
        playback: &mut Playback,
        now: Instant,
    ) -> Result<(), Diagnostic> {
        if self.pending.any_at_rest(now) {
            self.write_pending(playback)?;
            self.pending.end_runs_at_rest(now);
        }
        Ok(())
    }

    fn write_pending(&mut self, playback: &mut Playback) -> Result<(), Diagnostic> {
        for value in self.pending.take_unwritten() {
            if let Err(fault) = self.write(playback, &value) {
                self.drop_pending(playback);
                return Err(fault);
            }
        }
        Ok(())
    }

    /// The picture must not keep a value that no file will hold.
    fn drop_pending(&mut self, playback: &mut Playback) {
        self.pending.end_all_runs();
        self.journal_is_stale = true;
        let scene = playback.renderer.scene().clone();
        playback.swap(scene, &self.values_ahead_of_plan());
        playback.redraw();
    }

    fn write(&mut self, playback: &Playback, value: &ParamValue) -> Result<(), Diagnostic> {
        // An outside edit may have removed the parameter.
        let Some(Tunable { param, .. }) = playback.tunable(&value.owner, &value.name) else {
            return Ok(());
        };
        let as_ron = Some(param.written(value.components));
        self.edit(|workspace| workspace.set_param(playback.plan(), &value.owner, param, as_ron))?;
        self.note_written(value.clone());
        Ok(())
    }

    fn note_written(&mut self, value: ParamValue) {
        self.written.push(WrittenValue {
            value,
            drafts_serial: self.builds.drafts_sent(),
        });
    }

    /// What the picture shows and the running plan does not hold yet, the oldest first.
    pub fn values_ahead_of_plan(&self) -> Vec<ParamValue> {
        let written = self.written.iter().map(|written| &written.value);
        written.chain(self.pending.unwritten()).cloned().collect()
    }

    /// Takes in the next finished build, waiting up to `patience` for one.
    pub fn receive_build(&mut self, playback: &mut Playback, now: Instant, patience: Duration) {
        let Some(update) = self.builds.receive(patience) else {
            return;
        };

        // A build from before a save would bring the older text back.
        if !self.builds.is_from_before_the_save(&update) {
            self.follow_stored_files(&update);
        }

        if let Some(scene) = self.scene_to_run(&update) {
            self.forget_values_in(&update);
            playback.swap(scene, &self.values_ahead_of_plan());
            if update.cause > Cause::FasterPipeline {
                playback.redraw();
            }
        }

        if !has_errors(&update.diagnostics) {
            self.copied_files.clear();
        }
        self.show_build_to_recorder(&update, now);
        self.check_loop_budget();
    }

    fn scene_to_run(&mut self, update: &Update) -> Option<Arc<Scene>> {
        let Some(handover) = self.handover.take() else {
            return update.scene.clone();
        };
        let latest_scene = update.scene.clone().or(handover.latest_scene);
        if has_errors(&update.diagnostics) || update.cause == Cause::SlowBuild {
            self.handover = Some(Handover { latest_scene });
            return None;
        }
        latest_scene
    }

    fn follow_stored_files(&mut self, update: &Update) {
        self.edit(|workspace| {
            for file in &update.stored {
                workspace.observe(file.clone());
            }
        });
    }

    fn forget_values_in(&mut self, update: &Update) {
        // Under a broken pipeline file, no plan brings the values.
        let pipeline_is_broken = update
            .diagnostics
            .iter()
            .any(|fault| fault.is_error() && fault.is_in(self.pipeline_file()));
        if !pipeline_is_broken {
            self.written
                .retain(|written| written.drafts_serial > update.drafts_serial);
        }
    }
}
