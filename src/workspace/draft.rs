//! One file's unsaved text, and how it follows a change to the stored file.

use std::sync::Arc;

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

    pub fn is_unsaved(&self) -> bool {
        self.base
            .as_ref()
            .is_none_or(|base| base.text != self.text.text)
            || self.is_waiting()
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
        let (Some(log), Some(base)) = (&mut self.log, &self.base) else {
            return Ok(());
        };
        log.pop_if(|last| edit.replaces(last));
        log.push(edit.clone());
        // Switching a pass off and on again changes nothing, whatever it did to the spelling.
        if preset::read(base).is_ok_and(|stored| preset::read(&self.text) == Ok(stored)) {
            *self = Draft::of(base);
        }
        Ok(())
    }

    pub fn retype(&mut self, text: String) {
        (self.text, self.log) = (self.text.with_text(text), None);
    }

    /// Takes back the logged edits that `unwanted` picks.
    pub fn forget(&mut self, unwanted: impl Fn(&Edit) -> bool) {
        if let (Some(log), Some(base)) = (&self.log, &self.base) {
            *self = Draft::replayed(base, log.iter().filter(|edit| !unwanted(edit)));
        }
    }

    /// An edit to something that is gone is dropped.
    fn replayed<'a>(stored: &Arc<TextFile>, edits: impl Iterator<Item = &'a Edit>) -> Draft {
        let mut draft = Draft::of(stored);
        edits.for_each(|edit| drop(draft.apply(edit)));
        draft
    }

    pub fn rebase(&mut self, stored: &Arc<TextFile>) {
        if self.base.as_ref() == Some(stored) {
            return;
        }
        match (&self.log, &self.base) {
            (Some(log), Some(base)) if preset::is_well_formed(stored) => {
                // Where both sides set one value, the outside edit is the later and wins.
                let is_overtaken =
                    |edit: &Edit| preset::is_well_formed(base) && edit.is_overtaken(base, stored);
                *self = Draft::replayed(stored, log.iter().filter(|edit| !is_overtaken(edit)));
            }
            // The error should show, and the edits wait for a version that parses.
            (Some(_), _) => self.text = stored.clone(),
            (None, base) => {
                let ancestor = base.as_ref().map_or("", |base| &base.text);
                let merge = similar::TextMerge::from_lines(ancestor, &self.text.text, &stored.text);
                self.conflict |= merge.is_conflicted();
                let text = if self.conflict {
                    self.text.text.clone()
                } else {
                    merge.to_string()
                };
                self.text = stored.with_text(text);
            }
        }
        self.base = Some(stored.clone());
    }
}
