//! The unsaved state of an open project: drafts of its files, undo, and saving.
//!
//! The files stay the only truth. A panel changes the text of a draft, never a setting of its own,
//! and a draft follows whatever an outside editor does to the stored file.

mod draft;
mod effects;
mod intents;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use crate::files::{Diagnostic, FilePath, TextFile, write_atomically};
use crate::preset::Edit;
use crate::project::{Loader, Project};
use draft::Draft;
pub(crate) use effects::{EFFECTS, Effect};

const MAX_UNDO_STEPS: usize = 500;
/// Changes to one thing that follow each other this closely are one step to undo.
const SAME_GESTURE: Duration = Duration::from_millis(800);

type Drafts = BTreeMap<FilePath, Draft>;

#[derive(PartialEq)]
enum Gesture {
    Typing(FilePath),
    Setting(Edit),
}

pub(crate) struct Workspace {
    pub project: Project,
    stored: BTreeMap<FilePath, Arc<TextFile>>,
    drafts: Drafts,
    undo: Vec<Drafts>,
    redo: Vec<Drafts>,
    gesture: Option<(Gesture, Instant)>,
    /// The drafts differ from those last handed out.
    changed: bool,
}

impl Workspace {
    pub fn new(project: Project) -> Workspace {
        let stored = project
            .implied_pipeline()
            .map(|file| (file.path.clone(), file))
            .into_iter()
            .collect();
        Workspace {
            project,
            stored,
            drafts: Drafts::new(),
            undo: Vec::new(),
            redo: Vec::new(),
            gesture: None,
            changed: false,
        }
    }

    pub fn text(&self, path: &FilePath) -> Option<&Arc<TextFile>> {
        self.drafts
            .get(path)
            .map(|draft| &draft.text)
            .or(self.stored.get(path))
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
        let is_library = matches!(path, FilePath::Builtin(path) if path.starts_with("passes/lib/"));
        path.on_disk().is_some() || !(self.has_folder() || is_library)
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
        loader.files.replace_drafts(self.drafts());
        loader
    }

    /// Takes note of a file as it is stored now, and moves its draft onto it.
    pub fn observe(&mut self, file: Arc<TextFile>) {
        if self.stored.get(&file.path) != Some(&file) {
            self.stored.insert(file.path.clone(), file);
            self.changed |= !self.drafts.is_empty();
            self.rebase();
        }
    }

    fn rebase(&mut self) {
        for (path, draft) in &mut self.drafts {
            self.stored.get(path).inspect(|stored| draft.rebase(stored));
        }
        self.drafts.retain(|_, draft| draft.is_unsaved());
    }

    fn draft(&self, path: &FilePath) -> Option<Draft> {
        self.drafts
            .get(path)
            .cloned()
            .or_else(|| self.stored.get(path).map(Draft::of))
    }

    fn commit(&mut self, drafts: impl IntoIterator<Item = Draft>, gesture: Option<Gesture>) {
        let continues = match (
            &gesture,
            self.gesture
                .take()
                .filter(|(_, at)| at.elapsed() < SAME_GESTURE),
        ) {
            (Some(Gesture::Setting(edit)), Some((Gesture::Setting(earlier), _))) => {
                edit.replaces(&earlier)
            }
            (Some(now), Some((earlier, _))) => *now == earlier,
            _ => false,
        };
        if !continues {
            self.undo.push(self.drafts.clone());
            self.undo
                .drain(..self.undo.len().saturating_sub(MAX_UNDO_STEPS));
        }
        self.redo.clear();
        self.gesture = gesture.map(|gesture| (gesture, Instant::now()));
        self.drafts.extend(
            drafts
                .into_iter()
                .map(|draft| (draft.text.path.clone(), draft)),
        );
        self.drafts.retain(|_, draft| draft.is_unsaved());
        self.changed = true;
    }

    /// Keeps a drag one step to undo, however long the pointer rests.
    pub fn prolong_gesture(&mut self) {
        if let Some((_, at)) = self
            .gesture
            .as_mut()
            .filter(|(_, at)| at.elapsed() < SAME_GESTURE)
        {
            *at = Instant::now();
        }
    }

    fn pipeline_draft(&self) -> Result<Draft, Diagnostic> {
        self.draft(&self.project.pipeline).ok_or_else(|| {
            Diagnostic::in_file(&self.project.pipeline, "the pipeline file is missing")
        })
    }

    /// Applies all the edits as one step, or none. `new_file` becomes a draft with them.
    pub fn edit(
        &mut self,
        edits: &[Edit],
        new_file: Option<Arc<TextFile>>,
    ) -> Result<(), Diagnostic> {
        let mut draft = self.pipeline_draft()?;
        edits.iter().try_for_each(|edit| draft.apply(edit))?;
        let gesture = if let [only] = edits {
            Some(Gesture::Setting(only.clone()))
        } else {
            None
        };
        self.commit(
            [draft].into_iter().chain(new_file.map(Draft::new_file)),
            gesture,
        );
        Ok(())
    }

    pub fn type_text(&mut self, path: &FilePath, text: String) {
        if let Some(mut draft) = self.draft(path) {
            draft.retype(text);
            self.commit([draft], Some(Gesture::Typing(path.clone())));
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    pub fn undo(&mut self) {
        if let Some(earlier) = self.undo.pop() {
            let current = self.restore(earlier);
            self.redo.push(current);
        }
    }

    pub fn redo(&mut self) {
        if let Some(later) = self.redo.pop() {
            let current = self.restore(later);
            self.undo.push(current);
        }
    }

    fn restore(&mut self, drafts: Drafts) -> Drafts {
        let current = std::mem::replace(&mut self.drafts, drafts);
        self.rebase();
        (self.gesture, self.changed) = (None, true);
        current
    }

    /// Writes every draft, and gives the copies that were made of conflicting versions.
    pub fn save(&mut self) -> Result<Vec<FilePath>, Diagnostic> {
        // New shaders first, so that the pipeline file never names one that is missing.
        let mut paths: Vec<FilePath> = self.drafts.keys().cloned().collect();
        paths.sort_by_key(|path| *path == self.project.pipeline);
        paths
            .iter()
            .filter_map(|path| self.save_file(path).transpose())
            .collect()
    }

    fn save_file(&mut self, path: &FilePath) -> Result<Option<FilePath>, Diagnostic> {
        let Some(on_disk) = path.on_disk() else {
            return Ok(None);
        };
        // The watcher may not have told of the latest outside save yet.
        if let Ok(bytes) = std::fs::read(on_disk) {
            self.observe(TextFile::decode(path.clone(), &bytes));
        }
        let Some(draft) = self.drafts.get(path).cloned() else {
            return Ok(None);
        };
        if draft.is_waiting() {
            return Err(Diagnostic::in_file(
                path,
                format!("{path} has a syntax error, so the changes cannot go into it yet"),
            )
            .help("mend it, and save again"));
        }
        let theirs = self.stored.get(path).filter(|_| draft.conflict);
        let copy = theirs
            .map(|theirs| keep_copy(theirs, "theirs"))
            .transpose()?;
        write_atomically(on_disk, &draft.text.encoding.encode(&draft.text.text))?;
        let before = self.stored.insert(path.clone(), draft.text.clone());
        // Undo must still lead to the older texts, which now differ from what is stored.
        for drafts in self.undo.iter_mut().chain(&mut self.redo) {
            let older = drafts
                .get(path)
                .map(|older| older.text.clone())
                .or(before.clone());
            drafts.extend(older.map(|older| (path.clone(), Draft::typed_over(&draft.text, older))));
        }
        self.drafts.remove(path);
        (self.gesture, self.changed) = (None, true);
        Ok(copy)
    }

    /// Ends a conflict in favour of the stored file, and gives the copy that was made of the draft.
    pub fn take_stored(&mut self, path: &FilePath) -> Result<Option<FilePath>, Diagnostic> {
        let copy = self
            .drafts
            .get(path)
            .map(|draft| keep_copy(&draft.text, "mine"))
            .transpose()?;
        self.commit(self.stored.get(path).map(Draft::of), None);
        Ok(copy)
    }
}

fn keep_copy(file: &TextFile, whose: &str) -> Result<FilePath, Diagnostic> {
    let beside = file
        .path
        .on_disk()
        .map_or_else(|| FilePath::disk(file.path.file_name()), FilePath::disk);
    let copy = beside.unused_sibling(
        &format!("{}.{whose}", file.path.stem()),
        &file.path.extension(),
        |_| false,
    );
    write_atomically(copy.as_path(), &file.encoding.encode(&file.text)).map(|()| copy)
}
