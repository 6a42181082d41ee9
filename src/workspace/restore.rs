//! Taking the unsaved changes out as plain values, and putting earlier ones back as one step to undo.

use std::sync::Arc;

use super::draft::Draft;
use super::{Drafts, Workspace};
use crate::files::{FilePath, TextFile};
use crate::preset::Edit;

/// One file's unsaved changes, with all that it takes to merge them into a later version of the file.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct UnsavedFile {
    pub path: FilePath,
    /// The stored text that the changes started from. `None` for a new file.
    pub base: Option<String>,
    pub text: String,
    /// The panels' edits that lead from `base` to `text`. `None` once text is typed.
    pub edits: Option<Vec<Edit>>,
    pub conflict: bool,
}

/// The unsaved changes at one instant. It shares its texts, so it is cheap to take in every frame.
#[derive(Default)]
pub(crate) struct Unsaved {
    drafts: Drafts,
    pipeline: Option<Draft>,
    /// Edits that are on screen, and not yet in the pipeline's draft.
    pending: Vec<Edit>,
}

impl Unsaved {
    /// This parses the pipeline file for each pending edit.
    pub fn files(&self) -> Vec<UnsavedFile> {
        let mut drafts = self.drafts.clone();
        if let Some(mut pipeline) = self.pipeline.clone() {
            pipeline.replay(&self.pending);
            drafts.insert(pipeline.text.path.clone(), pipeline);
        }
        drafts
            .values()
            .filter(|draft| draft.is_unsaved())
            .map(Draft::to_unsaved_file)
            .collect()
    }
}

/// What the user must hear of after [`Workspace::restore`].
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Restored {
    /// These changed on disk in the same lines.
    pub conflicts: Vec<FilePath>,
    /// New files with the restored text, where that clashes with newer typing.
    pub set_aside: Vec<FilePath>,
}

impl Workspace {
    pub fn unsaved_changes(&self, pending: Vec<Edit>) -> Unsaved {
        Unsaved {
            drafts: self.drafts.clone(),
            pipeline: self.draft(&self.project.pipeline),
            pending,
        }
    }

    /// False if the stored files hold all of these changes already.
    pub fn lacks(&mut self, files: &[UnsavedFile]) -> bool {
        for file in files {
            if self.on_stored_file(file).is_unsaved() {
                return true;
            }
        }
        false
    }

    /// Merges earlier changes into the files as they are now, and into their drafts.
    pub fn restore(&mut self, files: &[UnsavedFile]) -> Restored {
        let mut restored = Restored::default();
        let mut drafts = Vec::new();
        for file in files {
            let earlier = self.on_stored_file(file);
            let merged = match self.drafts.get(&file.path) {
                Some(current) => current.merged_with(&earlier),
                None => Some(earlier),
            };

            let Some(draft) = merged else {
                let copy = self.unused_copy_of(&file.path);
                restored.set_aside.push(copy.clone());
                drafts.push(Draft::new_file(TextFile::new(copy, &*file.text)));
                continue;
            };
            if draft.conflict && draft.is_unsaved() {
                restored.conflicts.push(file.path.clone());
            }
            drafts.push(draft);
        }

        self.commit(drafts, None);
        restored
    }

    /// Gives these files exactly these texts. False if they have them already.
    pub fn replace_texts(&mut self, texts: &[Arc<TextFile>]) -> bool {
        let mut drafts = Vec::new();
        for wanted in texts {
            if !self.can_edit(&wanted.path) {
                continue;
            }
            self.read_stored(&wanted.path);

            match self.draft(&wanted.path) {
                Some(draft) if draft.text.text == wanted.text => {}
                Some(mut draft) => {
                    draft.retype(wanted.text.clone());
                    drafts.push(draft);
                }
                None => drafts.push(Draft::new_file(wanted.clone())),
            }
        }

        let has_changes = !drafts.is_empty();
        if has_changes {
            self.commit(drafts, None);
        }
        has_changes
    }

    /// The panels' edits that wait for the pipeline file to parse, and so are in no text.
    pub fn waiting_edits(&self) -> Option<UnsavedFile> {
        let draft = self.drafts.get(&self.project.pipeline)?;
        draft.is_waiting().then(|| draft.to_unsaved_file())
    }

    fn on_stored_file(&mut self, file: &UnsavedFile) -> Draft {
        self.read_stored(&file.path);
        match self.stored.get(&file.path) {
            Some(stored) => Draft::revived(file, stored),
            None => Draft::new_file(TextFile::new(file.path.clone(), &*file.text)),
        }
    }

    /// No build tells of a file that the pipeline does not name.
    pub fn read_stored(&mut self, path: &FilePath) {
        if let Ok(file) = self.project.files().text(path, None) {
            self.observe(file);
        } else if *path != self.project.pipeline || self.project.implied.is_none() {
            self.stored.remove(path);
        }
    }

    fn unused_copy_of(&self, path: &FilePath) -> FilePath {
        let stem = format!("{}.recovered", path.stem());
        path.unused_sibling(&stem, &path.extension(), |copy| self.text(copy).is_some())
    }
}
