//! Edits of text in several files at once: a quick fix, or a rename.

use super::Workspace;
use crate::editing::Difference;
use crate::files::{Diagnostic, Edit, FilePath, Fix};

impl Workspace {
    /// Makes all the edits as one step to undo, or none. A text may have been typed in since, if elsewhere.
    pub fn mend(&mut self, fix: &Fix) -> Result<(), Diagnostic> {
        let mut paths: Vec<&FilePath> = fix.edits.iter().map(|edit| &edit.span.file.path).collect();
        paths.sort();
        paths.dedup();
        for path in &paths {
            if self.text(path).is_none() {
                self.read_stored(path);
            }
        }

        let mut up_to_date = Fix::new(&fix.title);
        for edit in &fix.edits {
            up_to_date.edits.push(self.in_present_text(edit)?);
        }
        let mut drafts = Vec::new();
        for mut draft in paths.into_iter().filter_map(|path| self.draft(path)) {
            draft.retype(up_to_date.applied_to(&draft.text));
            drafts.push(draft);
        }
        self.commit(drafts, None);
        Ok(())
    }

    fn in_present_text(&self, edit: &Edit) -> Result<Edit, Diagnostic> {
        let path = &edit.span.file.path;
        let Some(file) = self.text(path).filter(|_| self.can_edit(path)) else {
            return Err(Diagnostic::new(format!("{path} cannot be changed")));
        };

        let is_same = file.text == edit.span.file.text;
        let since = Difference::between(&edit.span.file.text, &file.text);
        // What was typed right at the place may well be the same mend.
        let range = &edit.span.range;
        let is_apart = range.end < since.removed.start || range.start > since.removed.end;
        if !is_same && !is_apart {
            let fault = Diagnostic::new(format!("{path} has changed in that place"));
            return Err(fault.help("nothing was mended, so try again"));
        }
        Ok(Edit {
            span: file.span(since.carry(range.start)..since.carry(range.end)),
            replacement: edit.replacement.clone(),
        })
    }
}
