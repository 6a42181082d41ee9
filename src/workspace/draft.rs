//! One file's unsaved text, and how it follows a change to the stored file.

use std::sync::Arc;

use super::UnsavedFile;
use crate::files::{Diagnostic, TextFile};
use crate::preset::{self, Edit};

#[derive(Clone)]
pub(super) struct Draft {
    /// The stored file that this started from. `None` for a new file.
    base: Option<Arc<TextFile>>,
    pub text: Arc<TextFile>,
    /// The panels' edits since `base`, which can be replayed on any version. `None` once text is typed.
    log: Option<Vec<Edit>>,
    /// The stored file changed in lines that were also typed in.
    pub conflict: bool,
}

impl Draft {
    pub fn of(stored: &Arc<TextFile>) -> Draft {
        Draft {
            base: Some(stored.clone()),
            text: stored.clone(),
            log: Some(Vec::new()),
            conflict: false,
        }
    }

    pub fn new_file(text: Arc<TextFile>) -> Draft {
        Draft {
            base: None,
            text,
            log: None,
            conflict: false,
        }
    }

    pub fn typed_over(stored: &Arc<TextFile>, text: Arc<TextFile>) -> Draft {
        Draft {
            text,
            log: None,
            ..Draft::of(stored)
        }
    }

    /// Changes from an earlier time, carried over to the file as it is stored now.
    pub fn revived(unsaved: &UnsavedFile, stored: &Arc<TextFile>) -> Draft {
        let mut draft = Draft {
            base: unsaved.base.clone().map(|base| stored.with_text(base)),
            text: stored.with_text(unsaved.text.clone()),
            log: unsaved.edits.clone(),
            conflict: unsaved.conflict,
        };
        let was_saved = unsaved.text == stored.text && !draft.is_waiting();
        if was_saved {
            return Draft::of(stored);
        }
        draft.rebase(stored);
        draft
    }

    pub fn to_unsaved_file(&self) -> UnsavedFile {
        UnsavedFile {
            path: self.text.path.clone(),
            base: self.base.as_ref().map(|base| base.text.clone()),
            text: self.text.text.clone(),
            edits: self.log.clone(),
            conflict: self.conflict,
        }
    }

    /// With the changes of another draft of the same stored file. `None` if they clash.
    pub fn merged_with(&self, other: &Draft) -> Option<Draft> {
        let mut merged = self.clone();
        if let Some(edits) = &other.log
            && preset::is_well_formed(&self.text)
        {
            merged.replay(edits);
            return Some(merged);
        }

        let ancestor = self.base.as_ref().map_or("", |base| &base.text);
        let merge = similar::TextMerge::from_lines(ancestor, &self.text.text, &other.text.text);
        if merge.is_conflicted() {
            return None;
        }
        merged.retype(merge.to_string());
        merged.conflict |= other.conflict;
        Some(merged)
    }

    pub fn is_unsaved(&self) -> bool {
        let Some(base) = &self.base else {
            return true;
        };
        base.text != self.text.text || self.is_waiting()
    }

    /// It has edits, but the stored file is too broken to take them.
    pub fn is_waiting(&self) -> bool {
        !self.log().is_empty() && !preset::is_well_formed(&self.text)
    }

    pub fn log(&self) -> &[Edit] {
        self.log.as_deref().unwrap_or(&[])
    }

    pub fn apply(&mut self, edit: &Edit) -> Result<(), Diagnostic> {
        self.text = edit.apply(&self.text)?;

        if let Some(log) = &mut self.log
            && let Some(base) = &self.base
        {
            if log.last().is_some_and(|last| edit.replaces(last)) {
                log.pop();
            }
            log.push(edit.clone());

            // Switching a pass off and on again changes nothing, whatever it did to the spelling.
            if describe_the_same(base, &self.text) {
                *self = Draft::of(base);
            }
        }
        Ok(())
    }

    pub fn retype(&mut self, text: String) {
        self.text = self.text.with_text(text);
        self.log = None;
    }

    /// Takes back the logged edits that `unwanted` picks.
    pub fn forget(&mut self, unwanted: impl Fn(&Edit) -> bool) {
        if let Some(log) = &self.log
            && let Some(base) = &self.base
        {
            *self = Draft::replayed(base, log.iter().filter(|edit| !unwanted(edit)));
        }
    }

    fn replayed<'a>(stored: &Arc<TextFile>, edits: impl Iterator<Item = &'a Edit>) -> Draft {
        let mut draft = Draft::of(stored);
        draft.replay(edits);
        draft
    }

    /// An edit to something that is gone is dropped.
    pub fn replay<'a>(&mut self, edits: impl IntoIterator<Item = &'a Edit>) {
        for edit in edits {
            self.apply(edit).ok();
        }
    }

    /// Carries the unsaved changes over to a new version of the stored file.
    pub fn rebase(&mut self, stored: &Arc<TextFile>) {
        if self.base.as_ref() == Some(stored) {
            return;
        }

        let is_typed = self.log.is_none();
        if is_typed {
            self.merge_lines(stored);
        } else if preset::is_well_formed(stored) {
            let edits = self.log().iter();
            let kept = edits.filter(|edit| !self.loses_to(stored, edit));
            *self = Draft::replayed(stored, kept);
        } else {
            // The error should show, and the edits wait for a version that parses.
            self.text = stored.clone();
        }
        self.base = Some(stored.clone());
    }

    /// Where both sides set one value, the outside edit is the later and wins.
    fn loses_to(&self, stored: &Arc<TextFile>, edit: &Edit) -> bool {
        let Some(base) = &self.base else {
            return false;
        };
        preset::is_well_formed(base) && edit.is_overtaken(base, stored)
    }

    /// After a conflict the typed text stays as it is, until the user chooses a side.
    fn merge_lines(&mut self, stored: &Arc<TextFile>) {
        let ancestor = self.base.as_ref().map_or("", |base| &base.text);
        let merge = similar::TextMerge::from_lines(ancestor, &self.text.text, &stored.text);
        if merge.is_conflicted() {
            self.conflict = true;
        }

        let text = if self.conflict {
            self.text.text.clone()
        } else {
            merge.to_string()
        };
        self.text = stored.with_text(text);
    }
}

fn describe_the_same(a: &Arc<TextFile>, b: &Arc<TextFile>) -> bool {
    let Ok(description) = preset::read(a) else {
        return false;
    };
    preset::read(b) == Ok(description)
}
