//! The commands that open, save and leave a project.

use std::path::{Path, PathBuf};

use super::{Controller, WindowRequest};
use crate::app::command::{Dialog, Leaving};
use crate::app::external::open_in_editor;
use crate::app::state::Subject;
use crate::files::{Diagnostic, FilePath, builtin};
use crate::project::{OpenOptions, Project, shader_titles};
use crate::recovery::Origin;

impl Controller {
    pub(super) fn show_dialog(&mut self, dialog: Dialog) {
        self.panels.dialogs.open(dialog, &self.state);
    }

    pub(super) fn open(&mut self, path: PathBuf) {
        let titles = shader_titles(&path).unwrap_or_default();
        if titles.len() > 1 {
            self.show_dialog(Dialog::PickShader { path, titles });
        } else {
            self.ask_then_leave(Leaving::Open { path, shader: None });
        }
    }

    pub(super) fn ask_then_leave(&mut self, leaving: Leaving) {
        if self.state.project.is_saved() {
            self.leave(leaving);
        } else {
            self.show_dialog(Dialog::Unsaved(leaving));
        }
    }

    /// Drops the unsaved changes, unless what was to be opened cannot be.
    pub(super) fn leave(&mut self, leaving: Leaving) {
        match leaving {
            Leaving::Quit => {
                self.state.project.keeping.run.finish();
                self.window_requests.push(WindowRequest::Quit);
            }
            Leaving::Open { path, shader } => self.open_source(&path, shader),
            Leaving::Preset(name) => self.open_preset(&name),
        }
    }

    fn open_source(&mut self, source: &Path, shader: Option<usize>) {
        let options = OpenOptions {
            shader: shader.map(|number| number.to_string()),
            media: self.media.clone(),
        };
        let located = Project::locate_with(Some(source), &options);
        if let Some(project) = self.notify_on_error(located) {
            self.start_over(project, Some(source));
            self.add_to_recent(source);
        }
    }

    fn open_preset(&mut self, name: &str) {
        let found = builtin::preset(name)
            .ok_or_else(|| Diagnostic::new(format!("there is no preset called `{name}`")));
        if let Some(pipeline) = self.notify_on_error(found) {
            self.start_over(Project::of_pipeline(pipeline), None);
        }
    }

    fn start_over(&mut self, project: Project, source: Option<&Path>) {
        let origin = Origin::of(&project, source);
        let state = &mut self.state;
        state.playback.start_over(project.snapshot());
        state
            .project
            .replace(project, origin, &state.playback.renderer);
        state.project.builds.diagnostics.clear();
        state.project.builds.files.clear();
        state.view.viewer.subject = Subject::Picture;
        state.layout.selected_pass = None;

        self.allowed_in_screenshots.clear();
        self.panels.editor.close_project();
        self.panels.dialogs.note_project_opened();
        self.say_what_awaits_an_answer();
    }

    /// `source` is what the user named to get the open project.
    pub fn add_to_recent(&mut self, source: &Path) {
        let is_built_in = matches!(self.state.project.pipeline_file(), FilePath::Builtin(_));
        if source.exists() && !is_built_in {
            let absolute = FilePath::disk(source).as_path().to_owned();
            self.state.preferences.add_recent(absolute);
        }
    }

    /// Goes on to `then` only once everything is written.
    pub(super) fn save(&mut self, then: Option<Leaving>) {
        if !self.state.workspace().has_folder() {
            self.show_dialog(Dialog::SaveAs { then });
            return;
        }

        let pipeline = self.state.project.pipeline_file().clone();
        let workspace = self.state.workspace();
        let makes_pipeline_file = workspace.project.implied.is_some()
            && workspace.is_unsaved(&pipeline)
            && !pipeline.as_path().exists();

        let outcome = self.state.project.save(&self.state.playback);
        let Some(copies) = self.notify_on_error(outcome) else {
            return;
        };

        if makes_pipeline_file {
            self.notify(format!(
                "The settings are in {pipeline}. Open that file from now on."
            ));
            self.add_to_recent(pipeline.as_path());
            self.state
                .project
                .move_to_pipeline_file(&self.state.playback);
        }
        if let Some(copy) = copies.last() {
            self.notify(format!(
                "Saved. The version that was on disk is now {copy}."
            ));
        }
        if let Some(leaving) = then {
            self.leave(leaving);
        }
    }

    pub(super) fn edit_outside(&mut self) {
        let editor = &mut self.panels.editor;
        editor.open_if_none(&self.state);

        let diagnostics = self.state.diagnostics();
        let first_error = diagnostics.iter().find_map(|fault| fault.span.clone());
        let Some(place) = first_error.or_else(|| editor.cursor_place(&self.state)) else {
            return;
        };
        let outcome = open_in_editor(&place.file.path, place.line(), place.column());
        if let Some(Some(whereabouts)) = self.notify_on_error(outcome) {
            self.notify(whereabouts);
        }
    }
}
