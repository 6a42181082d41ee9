//! What typing does besides inserting: it closes brackets, steps over closers, and indents.

use std::ops::Range;

use super::brackets::{closer_of, opener_of};
use super::{Direction, Document, Motion, Selection, is_word_character};
use crate::shader::lexer::TokenKind;

/// A bracket is closed only before one of these, a space or the line's end.
const CLOSES_BEFORE: &str = ")]},;";
/// How many lines up a typed closer looks for its opener.
const REACH: usize = 2000;

fn partner_of(typed: char) -> Option<char> {
    match typed {
        '"' => Some('"'),
        _ => closer_of(typed),
    }
}

impl Document {
    /// One character is a keystroke. Anything longer is inserted as it is.
    pub fn type_text(&mut self, text: &str) {
        let mut characters = text.chars();
        match (characters.next(), characters.next()) {
            (None, _) => {}
            (Some(typed), None) if !typed.is_control() => self.for_each(|one| one.type_key(typed)),
            _ => self.type_over(0, text, text.len()),
        }
    }

    /// Puts `text` in the place of each selection, and of so many bytes before it where those are the same.
    /// The caret ends up at the offset `caret` of `text`.
    pub fn type_over(&mut self, bytes_before: usize, text: &str, caret: usize) {
        let left = self.text.left_of(self.selection.range().start);
        let typed =
            left[left.floor_char_boundary(left.len().saturating_sub(bytes_before))..].to_owned();
        let caret = self.text.with_own_line_ends(&text[..caret]).len();
        let text = self.text.with_own_line_ends(text);

        self.for_each(|one| {
            let mut range = one.selection.range();
            if one.text.left_of(range.start).ends_with(&typed) {
                range.start -= typed.len();
            }
            one.replace(range.clone(), &text);
            one.selection = Selection::at(one.text.snap(range.start + caret));
        });
    }

    fn type_key(&mut self, typed: char) {
        let selected = self.selection.range();
        if !selected.is_empty() {
            match partner_of(typed) {
                Some(closer) => self.surround(selected, typed, closer),
                None => self.put(selected, &typed.to_string()),
            }
            return;
        }

        let caret = selected.start;
        if let Some(closer) = self.closer_to_step_over(typed) {
            self.step_over(closer);
        } else if let Some(closer) = partner_of(typed)
            && self.should_close(typed)
        {
            self.replace(selected, &format!("{typed}{closer}"));
            self.selection = Selection::at(caret + 1);
            self.closed_pairs.push(caret..caret + 1);
        } else {
            self.align_closer(typed);
            self.put(self.selection.range(), &typed.to_string());
        }
    }

    fn surround(&mut self, selected: Range<usize>, opener: char, closer: char) {
        let selection = self.selection;
        self.replace(selected.end..selected.end, &closer.to_string());
        self.replace(selected.start..selected.start, &opener.to_string());
        self.selection = selection.map(|offset| offset + 1);
    }

    fn should_close(&self, opener: char) -> bool {
        let caret = self.caret();
        let next = self.text.right_of(caret).chars().next();
        let has_room = next.is_none_or(|next| next.is_whitespace() || CLOSES_BEFORE.contains(next));
        let left = self.text.left_of(caret);
        let ends_quote = opener == '"'
            && (left.ends_with(is_word_character) || left.matches('"').count() % 2 == 1);
        has_room && !ends_quote && !self.text.is_in_prose(caret)
    }

    /// A closer that came by itself and stands next: at the caret, or on the line below an empty one.
    fn closer_to_step_over(&self, typed: char) -> Option<usize> {
        let caret = self.caret();
        let rest = &self.text.as_str()[caret..];
        let is_on_empty_line = self.text.is_blank(self.text.line_of(caret));
        let next = if is_on_empty_line {
            rest.trim_start()
        } else {
            rest
        };

        let offset = self.text.end() - next.len();
        let came_by_itself = self.closed_pairs.iter().any(|pair| pair.end == offset);
        (came_by_itself && next.starts_with(typed)).then_some(offset)
    }

    fn step_over(&mut self, closer: usize) {
        let own_line = self.text.line_at(self.caret());
        self.selection = Selection::at(closer + 1);
        if closer > own_line.end {
            self.replace(own_line.start..self.text.line_at(closer).start, "");
        }
    }

    /// A closer that starts a line is indented as the line of its opener.
    fn align_closer(&mut self, typed: char) {
        let caret = self.caret();
        let left = self.text.left_of(caret);
        if opener_of(typed).is_some()
            && left.trim().is_empty()
            && let Some(opener) = self.text.opener_before(caret, typed, REACH)
        {
            let indentation = self.indentation_of_statement(opener).to_owned();
            self.put(caret - left.len()..caret, &indentation);
        }
    }

    /// Of the offset's line. For the `{` after a list of parameters over several lines, that of their first.
    fn indentation_of_statement(&self, offset: usize) -> &str {
        let line = self.text.line_of(offset);
        let mut first_line = line;
        if self.text.as_str()[offset..].starts_with('{') {
            let start = self.text.line(line).start;
            if let Some(open) = self.text.opener_before(start, ')', 20)
                && self.text.opener_before(offset, ')', 20) != Some(open)
            {
                first_line = self.text.line_of(open);
            }
        }
        self.text.indentation(first_line)
    }

    /// The opening bracket that is the last code before an offset in its line.
    fn opener_ending_at(&self, offset: usize) -> Option<(usize, char)> {
        let tokens = self.text.tokens(self.text.line_of(offset));
        let mut before = tokens.iter().filter(|token| token.start < offset);
        let last = before.rfind(|token| token.kind != TokenKind::Comment)?;
        let closer = closer_of(last.text.chars().next()?)?;
        Some((last.start, closer))
    }

    pub(super) fn new_line(&mut self) {
        self.put(self.selection.range(), "");
        let caret = self.caret();
        let line = self.text.line_of(caret);
        let (left, right) = (self.text.left_of(caret), self.text.right_of(caret));
        let line_end = self.text.line_end;

        // In the margin, the line just moves down, and leaves no spaces behind.
        if left.len() <= self.text.indentation(line).len() {
            let start = caret - left.len();
            self.replace(start..start, line_end);
            return;
        }

        let spaces = caret - (left.len() - left.trim_end().len())
            ..caret + (right.len() - right.trim_start().len());
        let Some((opener, closer)) = self.opener_ending_at(caret) else {
            let inserted = format!("{line_end}{}", self.text.indentation(line));
            let next = right.trim_start().chars().next();
            self.put(spaces, &inserted);
            if let Some(next) = next {
                self.align_closer(next);
            }
            return;
        };

        let outer = self.indentation_of_statement(opener);
        let inner = format!("{line_end}{outer}{}", self.indent.step_after(""));
        let mut inserted = inner.clone();
        if right.trim_start().starts_with(closer) {
            inserted += &format!("{line_end}{outer}");
        }
        self.replace(spaces.clone(), &inserted);
        self.selection = Selection::at(spaces.start + inner.len());
    }

    pub(super) fn open_line(&mut self, direction: Direction) {
        let line = self.text.line_of(self.caret());
        let bytes = self.text.line(line);
        match direction {
            Direction::Down => {
                self.selection = Selection::at(bytes.end);
                self.new_line();
            }
            Direction::Up => {
                let mut indentation = self.text.indentation(line).to_owned();
                if self
                    .text
                    .line_text(line)
                    .trim_start()
                    .starts_with([')', ']', '}'])
                {
                    indentation += &self.indent.step_after("");
                }
                let inserted = format!("{indentation}{}", self.text.line_end);
                self.replace(bytes.start..bytes.start, &inserted);
                self.selection = Selection::at(bytes.start + indentation.len());
            }
        }
    }

    pub(super) fn delete(&mut self, motion: Motion) {
        let caret = self.caret();
        let doomed = match motion {
            _ if !self.selection.is_empty() => self.selection.range(),
            Motion::Left => self.reach_of_backspace(),
            Motion::WordLeft => self.text.word_deletion(caret, true)..caret,
            Motion::WordRight => caret..self.text.word_deletion(caret, false),
            Motion::Home => self.text.line_at(caret).start..caret,
            _ => Selection::new(caret, self.destination(motion)).range(),
        };
        self.put(doomed, "");
    }

    /// It takes both of an empty pair that came together, and a whole step of indentation.
    fn reach_of_backspace(&self) -> Range<usize> {
        let caret = self.caret();
        let left = self.text.left_of(caret);
        if self
            .closed_pairs
            .contains(&(caret.saturating_sub(1)..caret))
        {
            caret - 1..caret + 1
        } else if !left.is_empty() && left.trim_start_matches([' ', '\t']).is_empty() {
            caret - self.indent.step_back(left)..caret
        } else {
            self.destination(Motion::Left)..caret
        }
    }
}
