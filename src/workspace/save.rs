//! Writing drafts to disk. Where a draft and the stored file conflict, the loser is kept as a copy.

use std::sync::Arc;

use super::Workspace;
use super::draft::Draft;
use crate::files::{Diagnostic, FilePath, TextFile, write_atomically};

impl Workspace {
    /// Writes every draft, and gives the copies that were made of conflicting versions.
    ///
    /// A file that cannot be written stays a draft, and does not hold up the others.
    pub fn save(&mut self) -> Result<Vec<FilePath>, Diagnostic> {
        // New shaders first, so that the pipeline file never names one that is missing.
        let mut paths: Vec<FilePath> = self.drafts.keys().cloned().collect();
        paths.sort_by_key(|path| *path == self.project.pipeline);

        let mut copies = Vec::new();
        let mut faults = Vec::new();
        for path in &paths {
            match self.save_file(path) {
                Ok(Some(copy)) => copies.push(copy),
                Ok(None) => {}
                Err(fault) => faults.push(fault),
            }
        }

        if faults.is_empty() {
            return Ok(copies);
        }
        Err(self.summary_of_failed_save(faults, &copies))
    }

    /// Names every file that is left, and has the first fault's help.
    fn summary_of_failed_save(&self, faults: Vec<Diagnostic>, copies: &[FilePath]) -> Diagnostic {
        let left: Vec<String> = self.unsaved().map(FilePath::file_name).collect();
        let mut lines = vec![format!("not saved, and kept here: {}", left.join(", "))];
        for copy in copies {
            lines.push(format!("The version that was on disk is now {copy}"));
        }
        for fault in &faults {
            lines.push(Diagnostic::new(&fault.message).to_sentence());
        }

        let mut summary = Diagnostic::new(lines.join("\n"));
        summary.help = faults.into_iter().find_map(|fault| fault.help);
        summary
    }

    /// Gives the copy that was made of the stored file, if there was a conflict.
    fn save_file(&mut self, path: &FilePath) -> Result<Option<FilePath>, Diagnostic> {
        let Some(on_disk) = path.on_disk() else {
            return Ok(None);
        };
        // The watcher may not have told of the latest outside save yet.
        if let Ok(bytes) = std::fs::read(on_disk) {
            self.observe(TextFile::decode(path.clone(), &bytes));
        }

        let Some(draft) = self.drafts.get(path) else {
            return Ok(None);
        };
        if draft.is_waiting() {
            let message =
                format!("{path} has a syntax error, so the changes cannot go into it yet");
            return Err(Diagnostic::in_file(path, message).help("mend it, and save again"));
        }

        let copy = match self.stored.get(path) {
            Some(theirs) if draft.conflict => Some(keep_copy(theirs, "theirs")?),
            _ => None,
        };
        let text = draft.text.clone();
        write_atomically(on_disk, &encoded(&text))?;
        self.mark_saved(text);
        Ok(copy)
    }

    fn mark_saved(&mut self, saved: Arc<TextFile>) {
        let path = &saved.path;
        let stored_before = self.stored.insert(path.clone(), saved.clone());

        // Undo must still lead to the older texts, which differ from what is stored after the save.
        for step in self.history.steps_mut() {
            let text_at_step = match step.get(path) {
                Some(draft) => Some(draft.text.clone()),
                None => stored_before.clone(),
            };
            if let Some(text) = text_at_step {
                step.insert(path.clone(), Draft::typed_over(&saved, text));
            }
        }

        self.drafts.remove(path);
        self.history.end_gesture();
        self.changed = true;
    }

    /// Ends a conflict in favour of the stored file, and gives the copy that was made of the draft.
    pub fn take_stored(&mut self, path: &FilePath) -> Result<Option<FilePath>, Diagnostic> {
        let copy = match self.drafts.get(path) {
            Some(mine) => Some(keep_copy(&mine.text, "mine")?),
            None => None,
        };

        let mut drafts = Vec::new();
        if let Some(stored) = self.stored.get(path) {
            drafts.push(Draft::of(stored));
        }
        self.commit(drafts, None);
        Ok(copy)
    }
}

fn encoded(file: &TextFile) -> Vec<u8> {
    file.encoding.encode(&file.text)
}

/// Writes `NAME.WHOSE.EXTENSION` beside the file, or in the current folder if it is not on disk.
fn keep_copy(file: &TextFile, whose: &str) -> Result<FilePath, Diagnostic> {
    let beside = match file.path.on_disk() {
        Some(path) => FilePath::disk(path),
        None => FilePath::disk(file.path.file_name()),
    };
    let stem = format!("{}.{whose}", file.path.stem());
    let copy = beside.unused_sibling(&stem, &file.path.extension(), |_| false);

    write_atomically(copy.as_path(), &encoded(file))?;
    Ok(copy)
}
