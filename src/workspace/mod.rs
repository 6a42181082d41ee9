//! The unsaved state of an open project: drafts of its files, undo, and saving.
//!
//! - [`Workspace`] holds the stored text of each file, and a `Draft` of each one that differs from it.
//! - An [`Effect`] is a pass that the user can add.
//! - [`Unsaved`] is the drafts at one instant, for keeping elsewhere and restoring later.
//!
//! The files stay the only truth. A panel changes the text of a draft, never a setting of its own,
//! and a draft follows whatever an outside editor does to the stored file. So there is one way to undo,
//! to save and to reload, whether a change was dragged or typed.
//!
//! This folder draws nothing, watches no files and builds no plan. It is told what is stored, and hands
//! out its drafts.

mod draft;
mod effects;
mod history;
mod mend;
mod passes;
mod restore;
mod save;
mod settings;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::Arc;

use crate::files::{Diagnostic, FilePath, TextFile};
use crate::preset::Edit;
use crate::project::{Loader, Project};
use draft::Draft;
pub(crate) use effects::{EFFECTS, Effect};
use history::{Gesture, History};
pub(crate) use restore::{Restored, Unsaved, UnsavedFile};
pub(crate) use settings::param_edit;

type Drafts = BTreeMap<FilePath, Draft>;

pub(crate) struct Workspace {
    pub project: Project,
    /// The project is a stranger's, and the user has not agreed to its `loop_budget`.
    pub distrusts_loop_budget: bool,
    stored: BTreeMap<FilePath, Arc<TextFile>>,
    drafts: Drafts,
    history: History,
    /// The drafts differ from those last handed out.
    changed: bool,
}

impl Workspace {
    pub fn new(project: Project) -> Workspace {
        let mut stored = BTreeMap::new();
        if let Some(pipeline) = project.implied_pipeline() {
            stored.insert(pipeline.path.clone(), pipeline);
        }
        Workspace {
            distrusts_loop_budget: project.files_in_memory.is_some(),
            project,
            stored,
            drafts: Drafts::new(),
            history: History::default(),
            changed: false,
        }
    }

    /// The file as it is on screen.
    pub fn text(&self, path: &FilePath) -> Option<&Arc<TextFile>> {
        match self.drafts.get(path) {
            Some(draft) => Some(&draft.text),
            None => self.stored.get(path),
        }
    }

    pub fn is_unsaved(&self, path: &FilePath) -> bool {
        self.drafts.contains_key(path)
    }

    pub fn is_saved(&self) -> bool {
        self.drafts.is_empty()
    }

    pub fn unsaved(&self) -> impl Iterator<Item = &FilePath> {
        self.drafts.keys()
    }

    pub fn has_conflict(&self, path: &FilePath) -> bool {
        self.drafts.get(path).is_some_and(|draft| draft.conflict)
    }

    /// A built-in preset or a bundle has no folder to save to.
    pub fn has_folder(&self) -> bool {
        self.project.pipeline.on_disk().is_some()
    }

    /// A project on disk cannot keep a change to a built-in file.
    pub fn can_edit(&self, path: &FilePath) -> bool {
        if path.on_disk().is_some() {
            return true;
        }
        let is_library = matches!(path, FilePath::Builtin(path) if path.starts_with("passes/lib/"));
        !self.has_folder() && !is_library
    }

    pub fn drafts(&self) -> Vec<Arc<TextFile>> {
        self.drafts
            .values()
            .map(|draft| draft.text.clone())
            .collect()
    }

    pub fn take_changed(&mut self) -> bool {
        std::mem::take(&mut self.changed)
    }

    /// A loader that sees the project as it is on screen.
    pub fn loader(&self) -> Loader {
        let mut loader = Loader::new(self.project.clone(), Default::default());
        loader.distrusts_loop_budget = self.distrusts_loop_budget;
        loader.files.replace_drafts(self.drafts());
        loader
    }

    /// Takes note of a file as it is stored now, and moves its draft onto it.
    pub fn observe(&mut self, file: Arc<TextFile>) {
        if self.stored.get(&file.path) == Some(&file) {
            return;
        }
        self.stored.insert(file.path.clone(), file);
        if !self.drafts.is_empty() {
            self.rebase_drafts();
        }
    }

    /// Applies all the edits as one step, or none. `new_file` becomes a draft with them.
    pub fn edit(
        &mut self,
        edits: &[Edit],
        new_file: Option<Arc<TextFile>>,
    ) -> Result<(), Diagnostic> {
        let mut pipeline = self.pipeline_draft()?;
        for edit in edits {
            pipeline.apply(edit)?;
        }

        let mut drafts = vec![pipeline];
        if let Some(file) = new_file {
            drafts.push(Draft::new_file(file));
        }
        let gesture = match edits {
            [only] => Some(Gesture::Setting(only.clone())),
            _ => None,
        };
        self.commit(drafts, gesture);
        Ok(())
    }

    pub fn type_text(&mut self, path: &FilePath, text: String) {
        if let Some(mut draft) = self.draft(path) {
            draft.retype(text);
            self.commit(vec![draft], Some(Gesture::Typing(path.clone())));
        }
    }

    /// Keeps a drag one step to undo, however long the pointer rests.
    pub fn prolong_gesture(&mut self) {
        self.history.prolong_gesture();
    }

    /// The next change is a step of its own, however soon it comes.
    pub fn end_gesture(&mut self) {
        self.history.end_gesture();
    }

    pub fn can_undo(&self) -> bool {
        self.history.can_undo()
    }

    pub fn can_redo(&self) -> bool {
        self.history.can_redo()
    }

    pub fn undo(&mut self) {
        if self.can_undo() {
            self.history.undo(&mut self.drafts);
            self.rebase_drafts();
        }
    }

    pub fn redo(&mut self) {
        if self.can_redo() {
            self.history.redo(&mut self.drafts);
            self.rebase_drafts();
        }
    }

    /// A copy to change and then `commit`.
    fn draft(&self, path: &FilePath) -> Option<Draft> {
        match self.drafts.get(path) {
            Some(draft) => Some(draft.clone()),
            None => self.stored.get(path).map(Draft::of),
        }
    }

    fn pipeline_draft(&self) -> Result<Draft, Diagnostic> {
        let path = &self.project.pipeline;
        self.draft(path)
            .ok_or_else(|| Diagnostic::in_file(path, "the pipeline file is missing"))
    }

    /// Puts changed drafts in place, as one step to undo.
    fn commit(&mut self, drafts: Vec<Draft>, gesture: Option<Gesture>) {
        self.history.record(&self.drafts, gesture);
        for draft in drafts {
            self.drafts.insert(draft.text.path.clone(), draft);
        }
        self.drafts.retain(|_, draft| draft.is_unsaved());
        self.changed = true;
    }

    /// Moves every draft onto its file as that is stored now.
    fn rebase_drafts(&mut self) {
        for (path, draft) in &mut self.drafts {
            if let Some(stored) = self.stored.get(path) {
                draft.rebase(stored);
            }
        }
        self.drafts.retain(|_, draft| draft.is_unsaved());
        self.changed = true;
    }
}
