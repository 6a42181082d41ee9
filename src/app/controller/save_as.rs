//! "Save as a project": copies the project into a folder, with every draft, and goes on working there.

use std::path::PathBuf;

use super::Controller;
use super::sharing::Copying;
use crate::app::command::{Dialog, Leaving};
use crate::files::{Archive, Diagnostic, FilePath};
use crate::project::Project;
use crate::shader::Language;
use crate::share;

pub(super) struct ProjectCopy {
    files: Archive,
    folder: PathBuf,
}

impl ProjectCopy {
    /// Also gives a warning for each path that had to change.
    fn write(&self) -> Result<(Project, Vec<Diagnostic>), Diagnostic> {
        let overwrite = false;
        let warnings = share::write_folder(&self.files, &self.folder, overwrite)?;
        let project = Project::locate(Some(FilePath::disk(&self.folder).as_path()))?;
        Ok((project, warnings))
    }

    fn text_files(&self) -> Vec<FilePath> {
        let paths = self
            .files
            .0
            .keys()
            .map(|name| FilePath::disk(self.folder.join(name)));
        let is_text =
            |path: &FilePath| Language::recognise(path).is_some() || path.extension() == "ron";
        paths.filter(is_text).collect()
    }
}

impl Controller {
    pub(super) fn save_as(&mut self, folder: PathBuf, then: Option<Leaving>) {
        let workspace = self.state.workspace();
        let last_good = &self.state.plan().description;
        // What is broken or missing is copied as it is, and shows among the errors as before.
        let collected = share::collect_with_drafts(
            &mut workspace.loader(),
            workspace.drafts(),
            Some(last_good),
        );

        let outside = collected
            .brought_in
            .into_iter()
            .map(|(file, _)| file)
            .collect();
        let copy = ProjectCopy {
            files: collected.archive,
            folder,
        };
        self.ask_then_copy(Copying::SaveAs(copy, then), outside);
    }

    pub(super) fn write_copy(&mut self, copy: ProjectCopy, then: Option<Leaving>) {
        let (project, warnings) = match copy.write() {
            Ok(written) => written,
            Err(fault) => {
                self.show_dialog(Dialog::SaveAs { then });
                self.panels.dialogs.show_fault(&copy.folder, fault);
                return;
            }
        };

        self.panels.dialogs.close();
        self.panels
            .editor
            .move_to_copy(self.state.project.pipeline_file(), &project.pipeline);
        self.state
            .project
            .move_to_copy(project, copy.text_files(), &self.state.playback);
        self.add_to_recent(&copy.folder);

        let folder = FilePath::disk(&copy.folder);
        let mut text =
            format!("Saved as a project in {folder}. Edit its files here or in any editor.");
        for warning in &warnings {
            text += &format!("\n{}", warning.to_sentence());
        }
        self.notify(text);

        if let Some(leaving) = then {
            // Panel changes can still be waiting for a broken pipeline file.
            self.ask_then_leave(leaving);
        }
    }
}
