//! The open project's dealings with what is kept of it: the journal, the trials and the history.

use std::time::{Instant, SystemTime};

use super::OpenProject;
use crate::app::state::Playback;
use crate::app::state::playback::Tunable;
use crate::files::{Diagnostic, has_errors};
use crate::live::{Cause, Update};
use crate::recovery::LeftJournal;
use crate::workspace::{Restored, param_edit};

impl OpenProject {
    /// Hands the unsaved changes to the journal, if they are new. Call it before the driver can stall.
    pub fn update_journal(&mut self, playback: &Playback) {
        if !self.journal_is_stale {
            return;
        }
        self.journal_is_stale = false;

        let mut pending = Vec::new();
        for value in self.pending.unwritten() {
            if let Some(Tunable { param, .. }) = playback.tunable(&value.owner, &value.name) {
                let as_ron = Some(param.written(value.components));
                pending.push(param_edit(playback.plan(), &value.owner, param, as_ron));
            }
        }
        let unsaved = self.workspace.unsaved_changes(pending);
        self.keeping.run.journal.note(unsaved);
    }

    /// A run that died just after a save leaves a journal with nothing to offer.
    pub(super) fn drop_journals_that_were_saved(&mut self) {
        for left in std::mem::take(&mut self.keeping.run.left) {
            if self.is_worth_offering(&left) {
                self.keeping.run.left.push(left);
            } else {
                left.remove();
            }
        }
    }

    fn is_worth_offering(&mut self, left: &LeftJournal) -> bool {
        match &left.files {
            Ok(files) => self.workspace.lacks(files),
            Err(_) => true,
        }
    }

    /// Takes the changes that an earlier run left into the drafts. `None` if there are none.
    pub fn restore(&mut self, playback: &Playback) -> Option<Restored> {
        let left = self.keeping.take_to_restore()?;
        let files = left.files.as_deref().ok()?;
        let restored = self.edit(|workspace| workspace.restore(files));

        self.update_journal(playback);
        self.keeping.run.journal.supersede(left);
        Some(restored)
    }

    /// Builds the version that was refused because a run died in it.
    pub fn run_anyway(&mut self) {
        self.keeping.run.trials.pardon();
        self.builds.send_drafts(self.workspace.drafts());
    }

    /// Takes a version from the history into the drafts. False if the files have its text already.
    pub fn go_back_to(&mut self, time: SystemTime) -> Result<bool, Diagnostic> {
        let history = &self.keeping.run.history;
        let files = history.files_at(time)?;
        self.recorder
            .note_going_back(history.version_of(&files).fingerprint());
        Ok(self.edit(|workspace| workspace.replace_texts(&files)))
    }

    pub(super) fn show_build_to_recorder(&mut self, update: &Update, now: Instant) {
        if update.cause <= Cause::FasterPipeline {
            return;
        }
        if has_errors(&update.diagnostics) || !update.compiling.is_empty() {
            let picture_is_wrong = update.scene.is_some() || update.cause == Cause::EndlessLoop;
            self.recorder.note_failed_build(picture_is_wrong);
            return;
        }

        let mut files = self.builds.texts_of(update);
        if !files.iter().any(|file| file.path == *self.pipeline_file())
            && let Some(implied) = self.workspace.project.implied_pipeline()
        {
            files.push(implied);
        }
        files.retain(|file| self.workspace.can_edit(&file.path));

        let version = self.keeping.run.history.version_of(&files);
        self.recorder.note_good_build(version, now);
    }

    /// Call at the start of a frame, after the GPU was polled.
    pub fn tend_history(&mut self) {
        let history = &mut self.keeping.run.history;
        self.recorder.finish_capture(history);
        history.receive();
    }

    /// Call when a frame has been drawn.
    pub fn record_version(&mut self, playback: &Playback, now: Instant) {
        let shows_built_values = !self.has_moving_values() && self.written.is_empty();
        if shows_built_values {
            self.recorder.start_capture(&playback.renderer, now);
        }
    }

    pub fn record_version_without_picture(&mut self) {
        self.recorder
            .keep_without_picture(&self.keeping.run.history);
    }
}
