//! Copy, cut and paste. With nothing selected they work on whole lines.

use super::{Action, Document, Motion};

/// What was last copied here. The system's clipboard holds only its text.
#[derive(Default)]
pub(crate) struct Copied {
    /// With plain line ends.
    pub text: String,
    is_whole_lines: bool,
}

impl Document {
    fn has_selected_text(&self) -> bool {
        self.selections().iter().any(|one| !one.is_empty())
    }

    pub fn copy(&self) -> Copied {
        let is_whole_lines = !self.has_selected_text();
        let mut parts = Vec::new();
        if is_whole_lines {
            let lines = self.blocks().into_iter().flatten();
            parts.extend(lines.map(|line| self.text.line_text(line)));
            parts.push("");
        } else {
            parts.extend(self.selections().iter().map(|one| &self.text[one.range()]));
        }
        Copied {
            text: parts.join("\n").replace("\r\n", "\n"),
            is_whole_lines,
        }
    }

    pub fn cut(&mut self) -> Copied {
        let copied = self.copy();
        if copied.is_whole_lines {
            self.perform(Action::DeleteLines);
        } else {
            self.for_each(|one| {
                if !one.selection.is_empty() {
                    one.delete(Motion::Left);
                }
            });
        }
        copied
    }

    /// Lines that were copied whole go above the caret's. With a line for each caret, each gets its own.
    pub fn paste(&mut self, text: &str, last_copied: &Copied) {
        let is_whole_lines = last_copied.is_whole_lines && last_copied.text == text;
        let selections = self.selections();
        let lines: Vec<&str> = text.lines().collect();

        if is_whole_lines && !self.has_selected_text() {
            let text = self.text.with_own_line_ends(text);
            self.for_each(|one| {
                let start = one.text.line_at(one.caret()).start;
                one.replace(start..start, &text);
            });
        } else if selections.len() > 1 && selections.len() == lines.len() {
            self.for_each(|one| {
                let start = one.selection.range().start;
                let above = one
                    .others
                    .iter()
                    .filter(|other| other.range().start < start);
                one.put(one.selection.range(), lines[above.count()]);
            });
        } else {
            self.type_over(0, text, text.len());
        }
    }
}
