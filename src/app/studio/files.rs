//! Opening and saving the studio's project.

use std::path::Path;

use super::Studio;
use crate::app::clock::Clock;
use crate::app::notice::Notice;
use crate::app::viewer::Subject;
use crate::files::{Diagnostic, FilePath, builtin};
use crate::frame::Input;
use crate::gpu::Renderer;
use crate::live::say;
use crate::project::{OpenOptions, Project};
use crate::share::{self, Library};
use crate::workspace::Workspace;

impl Studio {
    /// Drops unsaved changes; asking about them is the caller's job.
    pub fn open(&mut self, source: &Path, shader: Option<String>) -> Result<(), Diagnostic> {
        self.start_over(Project::locate_with(
            Some(source),
            &OpenOptions {
                shader,
                media: self.media.clone(),
            },
        )?);
        self.remember(source);
        Ok(())
    }

    /// By name alone, even where a folder has that name.
    pub fn open_preset(&mut self, name: &str) -> Result<(), Diagnostic> {
        let pipeline = builtin::preset(name)
            .ok_or_else(|| Diagnostic::new(format!("there is no preset called `{name}`")))?;
        self.start_over(Project::of_pipeline(pipeline));
        Ok(())
    }

    fn start_over(&mut self, project: Project) {
        self.projects_opened += 1;
        self.clock = Clock::starting_at(project.snapshot().map_or(0.0, |snapshot| snapshot.time));
        self.input = Input::at(project.snapshot());
        self.renderer = Renderer::new(self.renderer.gpu.clone(), self.renderer.size(), true);
        (self.viewer.subject, self.diagnostics, self.files) =
            (Subject::Picture, Vec::new(), Vec::new());
        self.adopt(project);
    }

    pub fn remember(&mut self, source: &Path) {
        if source.exists() && !matches!(self.workspace.project.pipeline, FilePath::Builtin(_)) {
            self.settings
                .remember(FilePath::disk(source).as_path().to_owned());
        }
    }

    fn adopt(&mut self, project: Project) {
        self.workspace = Workspace::new(project);
        self.restart_building();
    }

    /// False if something could not be written.
    pub fn save(&mut self) -> bool {
        let project = self.workspace.project.clone();
        let makes_pipeline = project.lone_shader.is_some()
            && self.workspace.is_unsaved(&project.pipeline)
            && !project.pipeline.as_path().exists();
        let copies = self.change(|workspace, _| workspace.save());
        self.serials.saved = self.serials.sent;
        let Some(copies) = copies else { return false };
        if makes_pipeline {
            self.notice = Some(Notice::new(format!(
                "The settings are in {}. Open that file from now on.",
                project.pipeline
            )));
            self.remember(project.pipeline.as_path());
        }
        if let Some(copy) = copies.last() {
            self.notice = Some(Notice::new(format!(
                "Saved. The version that was on disk is now {copy}."
            )));
        }
        true
    }

    /// Writes the project as it is on screen into a folder, and goes on working there.
    pub fn save_as(&mut self, folder: &Path) -> Result<(), Diagnostic> {
        let collected = share::collect(&mut self.workspace.loader(), Library::Leave)
            .map_err(|mut faults| faults.swap_remove(0))?;
        share::write_folder(&collected.archive, folder, false)?;
        self.adopt(Project::locate(Some(
            &std::path::absolute(folder).unwrap_or(folder.to_owned()),
        ))?);
        self.remember(folder);
        self.notice = Some(Notice::new(format!(
            "Saved as a project in {}. Edit its files here or in any editor.",
            FilePath::disk(folder)
        )));
        Ok(())
    }

    /// Keeps unsaved text in copies beside its files, when the window has to close with no chance to ask.
    pub fn rescue(&mut self, fault: Diagnostic) -> Diagnostic {
        let unsaved: Vec<FilePath> = self.workspace.unsaved().cloned().collect();
        let copies = unsaved
            .iter()
            .filter_map(|path| self.workspace.take_stored(path).ok().flatten());
        copies.for_each(|copy| say(&format!("Unsaved changes are in {copy}")));
        fault
    }
}
