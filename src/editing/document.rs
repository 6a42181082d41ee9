//! A text with its selections.

use std::mem;
use std::ops::Range;

use super::difference::{self, Difference};
use super::indent::Indent;
use super::{Motion, Row, Rows, Selection, Text};
use crate::preset::line_end;
use crate::shader::Language;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Direction {
    Up,
    Down,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Action {
    Move(Motion),
    /// Moves the caret, and leaves the anchor.
    Extend(Motion),
    SelectAll,
    SelectLine,
    /// Selects the word at the caret, and after that each further place that has it.
    SelectNext,
    AddCaret(Direction),

    /// The selection, or else as far as the motion leads.
    Delete(Motion),
    NewLine,
    /// Starts a line without splitting this one.
    OpenLine(Direction),
    Tab,
    Indent,
    Dedent,
    ToggleComment,
    MoveLines(Direction),
    DuplicateLines(Direction),
    DeleteLines,
}

impl Action {
    pub fn changes_text(self) -> bool {
        !matches!(
            self,
            Action::Move(_)
                | Action::Extend(_)
                | Action::SelectAll
                | Action::SelectLine
                | Action::SelectNext
                | Action::AddCaret(_)
        )
    }
}

pub(crate) struct Document {
    pub(super) text: Text,
    pub(super) rows: Rows,
    /// The one that the view follows. An edit is written for this one, and `for_each` repeats it.
    pub(super) selection: Selection,
    pub(super) others: Vec<Selection>,
    pub(super) indent: Indent,
    /// From each typed bracket or quote to the closer that came with it, while a caret is between them.
    pub(super) closed_pairs: Vec<Range<usize>>,
    revision: u64,
}

impl Document {
    pub fn new(text: &str, language: Language) -> Document {
        let text = Text::new(text, language);
        Document {
            rows: Rows::new(&text, None),
            indent: Indent::used_in(&text),
            text,
            selection: Selection::default(),
            others: Vec::new(),
            closed_pairs: Vec::new(),
            revision: 0,
        }
    }

    pub fn text(&self) -> &Text {
        &self.text
    }

    pub fn rows(&self) -> &Rows {
        &self.rows
    }

    pub fn row(&self, index: usize) -> Row {
        self.rows.get(&self.text, index)
    }

    pub fn row_index(&self, offset: usize) -> usize {
        self.rows.index_of(&self.text, offset)
    }

    /// It grows with each change of the text.
    pub fn revision(&self) -> u64 {
        self.revision
    }

    pub fn selection(&self) -> Selection {
        self.selection
    }

    pub fn caret(&self) -> usize {
        self.selection.caret
    }

    pub fn has_many_carets(&self) -> bool {
        !self.others.is_empty()
    }

    /// From the top down.
    pub fn selections(&self) -> Vec<Selection> {
        let mut all = self.others.clone();
        all.push(self.selection);
        all.sort_by_key(|selection| selection.range().start);
        all
    }

    /// At so many columns.
    pub fn set_wrap(&mut self, wrap: Option<usize>) {
        if !self.rows.wraps_at(wrap) {
            self.rows = Rows::new(&self.text, wrap);
        }
    }

    /// Makes it the only selection. Any offsets are safe.
    pub fn select(&mut self, selection: Selection) {
        self.others.clear();
        self.reselect(selection);
    }

    /// Changes the newest selection, and keeps the others.
    pub fn reselect(&mut self, selection: Selection) {
        self.selection = selection;
        self.tidy();
    }

    pub fn add_selection(&mut self, selection: Selection) {
        self.others.push(self.selection);
        self.reselect(selection);
    }

    pub fn perform(&mut self, action: Action) {
        match action {
            Action::Move(motion) => self.for_each(|one| one.move_caret(motion)),
            Action::Extend(motion) => self.for_each(|one| one.extend(motion)),
            Action::SelectAll => self.select(Selection::of(0..self.text.end())),
            Action::SelectLine => self.for_each(Document::select_line),
            Action::SelectNext => self.select_next(),
            Action::AddCaret(direction) => self.add_caret(direction),

            Action::Delete(motion) => self.for_each(|one| one.delete(motion)),
            Action::NewLine => self.for_each(Document::new_line),
            Action::OpenLine(direction) => self.for_each(|one| one.open_line(direction)),
            Action::Tab => self.tab(),
            Action::Indent => self.indent_lines(),
            Action::Dedent => self.dedent_lines(),
            Action::ToggleComment => self.toggle_comment(),
            Action::MoveLines(direction) => self.move_lines(direction),
            Action::DuplicateLines(direction) => self.duplicate_lines(direction),
            Action::DeleteLines => self.delete_lines(),
        }
        self.tidy();
    }

    /// Changes a part of the text. The selections stay with the text that they are in.
    pub fn rewrite(&mut self, range: Range<usize>, text: &str) {
        let text = self.text.with_own_line_ends(text);
        let Difference { removed, inserted } =
            Difference::between(&self.text[range.clone()], &text);
        self.replace(
            range.start + removed.start..range.start + removed.end,
            &text[inserted],
        );
        self.tidy();
    }

    /// Takes a text that was changed elsewhere. The selections stay where they were.
    pub fn follow(&mut self, new: &str) {
        let old = self.text.as_str();
        let selection = self
            .selection
            .map(|offset| difference::follow(old, new, offset));
        let Difference { removed, inserted } = Difference::between(old, new);
        self.replace(removed, &new[inserted]);

        if new.contains('\n') {
            self.text.line_end = line_end(new);
        }
        self.indent = Indent::used_in(&self.text);
        self.select(selection);
    }

    /// Every change of the text is made here.
    pub(super) fn replace(&mut self, range: Range<usize>, text: &str) {
        if range.is_empty() && text.is_empty() {
            return;
        }
        let change = Difference {
            inserted: range.start..range.start + text.len(),
            removed: range.clone(),
        };
        let first_line = self.text.line_of(range.start);
        let old_lines = first_line..self.text.line_of(range.end) + 1;
        self.text.replace(range.clone(), text);
        let new_lines = first_line..self.text.line_of(change.inserted.end) + 1;
        self.rows.replace(&self.text, old_lines, new_lines);
        self.revision += 1;

        let carry = |offset| self.text.snap(change.carry(offset));
        self.selection = self.selection.map(carry);
        for other in &mut self.others {
            *other = other.map(carry);
        }
        self.closed_pairs
            .retain(|pair| !range.contains(&pair.start) && !range.contains(&pair.end));
        for pair in &mut self.closed_pairs {
            *pair = change.carry(pair.start)..change.carry(pair.end);
        }
    }

    /// Types over a range, and leaves the caret after it.
    pub(super) fn put(&mut self, range: Range<usize>, text: &str) {
        let end = range.start + text.len();
        self.replace(range, text);
        self.selection = Selection::at(self.text.snap(end));
    }

    /// Gives each selection its turn as `self.selection`.
    pub(super) fn for_each(&mut self, mut edit: impl FnMut(&mut Document)) {
        for index in 0..self.others.len() {
            mem::swap(&mut self.selection, &mut self.others[index]);
            edit(self);
            mem::swap(&mut self.selection, &mut self.others[index]);
        }
        edit(self);
        self.tidy();
    }

    /// Joins selections that have run into each other, and forgets the pairs that the carets have left.
    fn tidy(&mut self) {
        let mut all = mem::take(&mut self.others);
        all.push(self.selection);
        for selection in &mut all {
            selection.anchor = self.text.snap(selection.anchor);
            selection.caret = self.text.snap(selection.caret);
        }
        let newest = all[all.len() - 1];
        all.sort_by_key(|selection| (selection.range().start, selection.range().end));

        let mut newest_index = 0;
        for selection in all {
            match self.others.last_mut() {
                Some(last) if collide(*last, selection) => *last = last.joined_with(selection),
                _ => self.others.push(selection),
            }
            if selection == newest {
                newest_index = self.others.len() - 1;
            }
        }

        let carets = &self.others;
        self.closed_pairs.retain(|pair| {
            let is_inside = |one: &Selection| pair.start < one.caret && one.caret <= pair.end;
            carets.iter().any(is_inside)
        });
        self.selection = self.others.remove(newest_index);
    }
}

fn collide(earlier: Selection, later: Selection) -> bool {
    let has_bare_caret = earlier.is_empty() || later.is_empty();
    let (end, start) = (earlier.range().end, later.range().start);
    start < end || (start == end && has_bare_caret)
}
