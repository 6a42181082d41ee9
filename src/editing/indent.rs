//! Indenting, by the step that the file already uses.

use super::cells::{self, TAB_WIDTH};
use super::{Document, Text};

const USUAL_SPACES: usize = 4;
const LINES_TO_JUDGE_BY: usize = 500;

#[derive(Clone, Copy)]
pub(super) enum Indent {
    Tabs,
    Spaces(usize),
}

impl Indent {
    /// The commonest step by which a line is deeper than the one above.
    pub fn used_in(text: &Text) -> Indent {
        let mut by_tab = 0;
        let mut by_spaces = [0; USUAL_SPACES + 1];
        let mut above = "";
        let lines = 0..text.line_count().min(LINES_TO_JUDGE_BY);
        for line in lines.filter(|&line| !text.is_blank(line)) {
            let indentation = text.indentation(line);
            match indentation.strip_prefix(above) {
                Some("\t") => by_tab += 1,
                Some(step @ ("  " | "   " | "    ")) => by_spaces[step.len()] += 1,
                _ => {}
            }
            above = indentation;
        }

        // Of equals, the last wins.
        let commonest = (2..=USUAL_SPACES).max_by_key(|&spaces| by_spaces[spaces]);
        let spaces = commonest.unwrap_or(USUAL_SPACES);
        if by_tab > by_spaces[spaces] {
            Indent::Tabs
        } else {
            Indent::Spaces(spaces)
        }
    }

    fn width(self) -> usize {
        match self {
            Indent::Tabs => TAB_WIDTH,
            Indent::Spaces(spaces) => spaces,
        }
    }

    /// What leads from the end of `left` to the next stop.
    pub fn step_after(self, left: &str) -> String {
        match self {
            Indent::Tabs => "\t".to_owned(),
            Indent::Spaces(spaces) => " ".repeat(spaces - cells::width(left) % spaces),
        }
    }

    /// How many bytes at the end of an indentation lie beyond the stop before.
    pub fn step_back(self, indentation: &str) -> usize {
        if indentation.ends_with('\t') {
            return 1;
        }
        let spaces = indentation.len() - indentation.trim_end_matches(' ').len();
        let to_stop = cells::width(indentation).saturating_sub(1) % self.width() + 1;
        spaces.min(to_stop)
    }
}

impl Document {
    /// In columns.
    pub fn indent_width(&self) -> usize {
        self.indent.width()
    }

    /// It never types over a selection.
    pub(super) fn tab(&mut self) {
        if self.selections().iter().any(|one| !one.is_empty()) {
            self.indent_lines();
            return;
        }
        self.for_each(|one| {
            let step = one.indent.step_after(one.text.left_of(one.caret()));
            one.put(one.selection.range(), &step);
        });
    }

    pub(super) fn indent_lines(&mut self) {
        for block in self.blocks() {
            let is_alone = block.len() == 1;
            for line in block {
                if is_alone || !self.text.is_blank(line) {
                    let indentation = self.text.indentation(line);
                    let end = self.text.line(line).start + indentation.len();
                    let step = self.indent.step_after(indentation);
                    self.insert_in_margin(end, &step);
                }
            }
        }
    }

    pub(super) fn dedent_lines(&mut self) {
        for line in self.blocks().into_iter().flatten() {
            let indentation = self.text.indentation(line);
            let end = self.text.line(line).start + indentation.len();
            self.replace(end - self.indent.step_back(indentation)..end, "");
        }
    }
}
