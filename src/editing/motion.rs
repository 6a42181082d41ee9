//! Where the caret can go, and what can be selected.

use std::ops::Range;

use super::{Direction, Document, Search, Selection, Text, cells};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Motion {
    Left,
    Right,
    WordLeft,
    WordRight,
    /// So many rows down, or up if it is negative.
    Rows(isize),
    /// To the line's first character, or from there to its very start.
    Home,
    End,
    Top,
    Bottom,
    MatchingBracket,
}

pub(crate) fn is_word_character(character: char) -> bool {
    character.is_alphanumeric() || character == '_'
}

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Space,
    Word,
    Sign,
}

fn class(character: char) -> Class {
    if character.is_whitespace() {
        Class::Space
    } else if is_word_character(character) || !character.is_ascii() {
        Class::Word
    } else {
        Class::Sign
    }
}

/// In bytes: spaces, and then a word or a run of signs. A lone sign, as in `p.xy`, goes with its word.
fn stride(characters: impl Iterator<Item = char>, takes_lone_sign: bool) -> usize {
    let mut characters = characters.peekable();
    let mut take = |wanted: Class| {
        let mut length = 0;
        while let Some(next) = characters.next_if(|&next| class(next) == wanted) {
            length += next.len_utf8();
        }
        length
    };
    let spaces = take(Class::Space);
    match take(Class::Sign) {
        0 => spaces + take(Class::Word),
        1 if takes_lone_sign => spaces + 1 + take(Class::Word),
        signs => spaces + signs,
    }
}

impl Text {
    /// The word that touches an offset. It is empty if there is none.
    pub fn word_at(&self, offset: usize) -> Range<usize> {
        self.run_at(offset, Class::Word)
    }

    /// What a double click selects: a word, or else a run of signs or of spaces.
    pub fn clump_at(&self, offset: usize) -> Range<usize> {
        let runs = [Class::Word, Class::Sign, Class::Space].map(|class| self.run_at(offset, class));
        let found = runs.into_iter().find(|run| !run.is_empty());
        found.unwrap_or(offset..offset)
    }

    fn run_at(&self, offset: usize, wanted: Class) -> Range<usize> {
        let belongs = |character| class(character) == wanted;
        let (left, right) = (self.left_of(offset), self.right_of(offset));
        let before = left.len() - left.trim_end_matches(belongs).len();
        let after = right.len() - right.trim_start_matches(belongs).len();
        offset - before..offset + after
    }

    /// Goes left by what `length` makes of the text there, or else to the end of the line above.
    fn step_left(&self, offset: usize, length: impl Fn(&str) -> usize) -> usize {
        match self.left_of(offset) {
            "" => self.snap(offset.saturating_sub(1)),
            left => offset - length(left),
        }
    }

    fn step_right(&self, offset: usize, length: impl Fn(&str) -> usize) -> usize {
        let line = self.line_of(offset);
        match self.right_of(offset) {
            "" => self.whole_lines(line..line + 1).end,
            right => offset + length(right),
        }
    }

    /// As far as deleting a word reaches. It takes a run of spaces alone, and a sign without its word.
    pub(super) fn word_deletion(&self, offset: usize, is_leftward: bool) -> usize {
        let spaces_or = |spaces: usize, word: usize| if spaces > 1 { spaces } else { word };
        if is_leftward {
            self.step_left(offset, |left| {
                spaces_or(
                    left.len() - left.trim_end().len(),
                    stride(left.chars().rev(), false),
                )
            })
        } else {
            self.step_right(offset, |right| {
                spaces_or(
                    right.len() - right.trim_start().len(),
                    stride(right.chars(), false),
                )
            })
        }
    }
}

impl Document {
    pub(super) fn destination(&self, motion: Motion) -> usize {
        let text = &self.text;
        let caret = self.selection.caret;
        match motion {
            Motion::Left => text.step_left(caret, cells::last_length),
            Motion::Right => text.step_right(caret, cells::first_length),
            Motion::WordLeft => text.step_left(caret, |left| stride(left.chars().rev(), true)),
            Motion::WordRight => text.step_right(caret, |right| stride(right.chars(), true)),
            Motion::Rows(rows) => self.rows_away(rows),
            Motion::Home => self.home(),
            Motion::End => text.line_at(caret).end,
            Motion::Top => 0,
            Motion::Bottom => text.end(),
            Motion::MatchingBracket => match text.bracket_pair(caret, usize::MAX) {
                Some([_, partner]) => partner,
                None => text.opener_before(caret, '}', usize::MAX).unwrap_or(caret),
            },
        }
    }

    fn home(&self) -> usize {
        let caret = self.selection.caret;
        let line = self.text.line_of(caret);
        let start = self.text.line(line).start;
        let first_character = start + self.text.indentation(line).len();
        if caret == first_character {
            start
        } else {
            first_character
        }
    }

    fn goal_column(&self) -> usize {
        let Selection { caret, goal, .. } = self.selection;
        goal.unwrap_or_else(|| self.row(self.row_index(caret)).column_of(&self.text, caret))
    }

    fn rows_away(&self, rows: isize) -> usize {
        match self
            .row_index(self.selection.caret)
            .checked_add_signed(rows)
        {
            None => 0,
            Some(index) if index >= self.rows.count() => self.text.end(),
            Some(index) => self
                .row(index)
                .offset_near(&self.text, self.goal_column() as f32),
        }
    }

    pub(super) fn extend(&mut self, motion: Motion) {
        let is_vertical = matches!(motion, Motion::Rows(_));
        let goal = is_vertical.then(|| self.goal_column());
        self.selection.caret = self.destination(motion);
        self.selection.goal = goal;
    }

    pub(super) fn move_caret(&mut self, motion: Motion) {
        let selected = self.selection.range();
        match motion {
            Motion::Left if !selected.is_empty() => self.selection = Selection::at(selected.start),
            Motion::Right if !selected.is_empty() => self.selection = Selection::at(selected.end),
            _ => {
                self.extend(motion);
                self.selection.anchor = self.selection.caret;
            }
        }
    }

    /// Again, it takes in the next line.
    pub(super) fn select_line(&mut self) {
        let range = self.selection.range();
        let lines = self.text.line_of(range.start)..self.text.line_of(range.end) + 1;
        self.selection = Selection::of(self.text.whole_lines(lines));
    }

    pub(super) fn select_next(&mut self) {
        let selected = self.selection.range();
        if selected.is_empty() {
            self.for_each(|one| one.selection = Selection::of(one.text.word_at(one.caret())));
            return;
        }

        let search = Search {
            query: self.text[selected.clone()].to_owned(),
            matches_case: true,
            whole_words: self.text.word_at(selected.start) == selected,
        };
        let taken: Vec<Range<usize>> = self.selections().iter().map(|one| one.range()).collect();
        let mut free = search.find_in(self.text.as_str());
        free.retain(|found| !taken.contains(found));
        let below = free.iter().find(|found| found.start >= selected.end);
        if let Some(next) = below.or(free.first()) {
            self.add_selection(Selection::of(next.clone()));
        }
    }

    pub(super) fn add_caret(&mut self, direction: Direction) {
        let rows = match direction {
            Direction::Up => -1,
            Direction::Down => 1,
        };
        let next_row = self.row_index(self.caret()).checked_add_signed(rows);
        if next_row.is_some_and(|row| row < self.rows.count()) {
            self.others.push(self.selection);
            self.move_caret(Motion::Rows(rows));
        }
    }
}
