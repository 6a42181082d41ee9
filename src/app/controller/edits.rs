//! The commands that change the project's drafts.

use super::Controller;
use crate::app::state::{ParamValue, Tab};
use crate::files::{Diagnostic, FilePath, Fix};
use crate::plan::Plan;
use crate::preset::{Edit, Owner};
use crate::workspace::{Effect, Workspace};

impl Controller {
    pub(super) fn set_param(&mut self, value: ParamValue) {
        let state = &mut self.state;
        let outcome = state
            .project
            .set_param(&mut state.playback, value, self.frame_start);
        self.notify_on_error(outcome);
    }

    pub(super) fn reset_param(&mut self, owner: Owner, name: String) {
        let state = &mut self.state;
        let outcome = state.project.reset_param(&mut state.playback, owner, name);
        self.notify_on_error(outcome);
    }

    /// Writes the pending values into the drafts.
    pub(super) fn settle_values(&mut self) {
        let state = &mut self.state;
        let outcome = state.project.settle_all_values(&mut state.playback);
        self.notify_on_error(outcome);
    }

    /// Changes the workspace, with the running plan to go by. A failure becomes a notice.
    fn try_edit<T>(
        &mut self,
        change: impl FnOnce(&mut Workspace, &Plan) -> Result<T, Diagnostic>,
    ) -> Option<T> {
        let plan = self.state.playback.plan();
        let outcome = self.state.project.edit(|workspace| change(workspace, plan));
        self.notify_on_error(outcome)
    }

    pub(super) fn edit_ron(&mut self, edit: Edit) {
        self.try_edit(|workspace, _| workspace.edit(&[edit], None));
    }

    pub(super) fn set_pass_enabled(&mut self, pass: &str, enabled: bool) {
        self.try_edit(|workspace, plan| workspace.set_enabled(plan, pass, enabled));
    }

    pub(super) fn add_effect(&mut self, effect: &Effect, before: Option<String>) {
        let added = self.try_edit(|workspace, plan| workspace.add_effect(plan, effect, before));
        let Some((name, shader)) = added else {
            return;
        };

        self.select_pass(name);
        self.panels.editor.open(shader);
        if effect.is_template {
            self.show_tab(Tab::Code);
        } else {
            self.show_tab(Tab::Parameters);
        }
    }

    pub(super) fn duplicate_pass(&mut self, pass: &str) {
        let copy = self.try_edit(|workspace, plan| workspace.duplicate_pass(plan, pass));
        self.state.layout.selected_pass = copy;
    }

    pub(super) fn remove_pass(&mut self, name: &str) {
        let passes = &self.state.plan().description.passes;
        if let Some(index) = passes.iter().position(|pass| pass.name.as_str() == name) {
            self.try_edit(|workspace, plan| workspace.remove_pass(plan, index));
        }
    }

    pub(super) fn save_look(&mut self, name: &str) {
        self.try_edit(|workspace, plan| workspace.save_look(plan, name));
    }

    pub(super) fn type_text(&mut self, path: &FilePath, text: String) {
        self.state
            .project
            .edit(|workspace| workspace.type_text(path, text));
    }

    pub(super) fn mend(&mut self, fix: &Fix) {
        self.try_edit(|workspace, _| workspace.mend(fix));
        if self.state.layout.shows_code() {
            self.panels.editor.take_focus();
        }
    }

    pub(super) fn undo(&mut self) {
        let before = self.state.workspace().drafts();
        self.state.project.edit(Workspace::undo);
        self.panels.editor.show_undone(&before, false, &self.state);
    }

    pub(super) fn redo(&mut self) {
        let before = self.state.workspace().drafts();
        self.state.project.edit(Workspace::redo);
        self.panels.editor.show_undone(&before, true, &self.state);
    }

    pub(super) fn take_stored_text(&mut self, path: &FilePath) {
        if let Some(Some(copy)) = self.try_edit(|workspace, _| workspace.take_stored(path)) {
            self.notify(format!("Your version is in {copy}"));
        }
    }
}
