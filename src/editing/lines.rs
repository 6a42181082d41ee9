//! Commands on whole lines.

use std::ops::Range;

use super::{Direction, Document, Selection, cells};

const COMMENT: &str = "//";

/// A place that survives a change of the lines around it.
#[derive(Clone, Copy)]
struct InLine {
    line: usize,
    bytes: usize,
}

impl Document {
    /// The runs of lines that the selections touch, from the top down.
    pub(super) fn blocks(&self) -> Vec<Range<usize>> {
        let mut blocks: Vec<Range<usize>> = Vec::new();
        for selection in self.selections() {
            let lines = selection.lines(&self.text);
            match blocks.last_mut() {
                Some(last) if lines.start <= last.end => last.end = last.end.max(lines.end),
                _ => blocks.push(lines),
            }
        }
        blocks
    }

    /// A selection that starts at the very start of the line takes the inserted text in.
    pub(super) fn insert_in_margin(&mut self, offset: usize, text: &str) {
        let starts_line = self.text.left_of(offset).is_empty();
        self.replace(offset..offset, text);
        if !starts_line {
            return;
        }
        for selection in self.others.iter_mut().chain([&mut self.selection]) {
            if !selection.is_empty() && selection.range().start == offset + text.len() {
                *selection = selection.joined_with(Selection::at(offset));
            }
        }
    }

    /// Comments the lines out, unless all of them are comments.
    pub(super) fn toggle_comment(&mut self) {
        for block in self.blocks() {
            let mut lines: Vec<usize> = block.clone().collect();
            lines.retain(|&line| !self.text.is_blank(line));
            let is_comment = |&line: &usize| self.after_indentation(line).starts_with(COMMENT);

            if lines.is_empty() {
                self.comment_out(&[block.start]);
            } else if lines.iter().all(is_comment) {
                self.uncomment(&lines);
            } else {
                self.comment_out(&lines);
            }
        }
    }

    fn after_indentation(&self, line: usize) -> &str {
        &self.text.line_text(line)[self.text.indentation(line).len()..]
    }

    /// The slashes stand in one column, that of the shallowest line.
    fn comment_out(&mut self, lines: &[usize]) {
        let depths = lines
            .iter()
            .map(|&line| cells::width(self.text.indentation(line)));
        let column = depths.min().unwrap_or(0);
        for &line in lines {
            let margin = cells::offset_near(self.text.indentation(line), column as f32);
            self.insert_in_margin(self.text.line(line).start + margin, "// ");
        }
    }

    fn uncomment(&mut self, lines: &[usize]) {
        for &line in lines {
            let start = self.text.line(line).start + self.text.indentation(line).len();
            let comment = self.after_indentation(line);
            // Two slashes off a doc comment would leave one.
            let slashes = comment.len() - comment.trim_start_matches('/').len();
            let slashes = if slashes == 3 { 3 } else { COMMENT.len() };
            let space = usize::from(comment[slashes..].starts_with(' '));
            self.replace(start..start + slashes + space, "");
        }
    }

    pub(super) fn move_lines(&mut self, direction: Direction) {
        let blocks = self.blocks();
        let has_room = |block: &Range<usize>| match direction {
            Direction::Up => block.start > 0,
            Direction::Down => block.end < self.text.line_count(),
        };
        if !blocks.iter().all(has_room) {
            return;
        }

        let places = self.places();
        for block in blocks {
            self.rotate(block, direction);
        }
        self.restore_places(&places, |_| match direction {
            Direction::Up => -1,
            Direction::Down => 1,
        });
    }

    /// The line ends stay where they are, so a last line that has none gets none.
    fn rotate(&mut self, block: Range<usize>, direction: Direction) {
        let lines = match direction {
            Direction::Up => block.start - 1..block.end,
            Direction::Down => block.start..block.end + 1,
        };
        let mut order: Vec<usize> = lines.clone().collect();
        match direction {
            Direction::Up => order.rotate_left(1),
            Direction::Down => order.rotate_right(1),
        }

        let mut rotated = String::new();
        for (place, line) in lines.clone().zip(order) {
            let line_end = self.text.line(place).end..self.text.whole_lines(place..place + 1).end;
            rotated += self.text.line_text(line);
            rotated += &self.text[line_end];
        }
        self.replace(self.text.whole_lines(lines), &rotated);
    }

    /// The selection ends up in the copy that lies in this direction.
    pub(super) fn duplicate_lines(&mut self, direction: Direction) {
        let blocks = self.blocks();
        let places = self.places();
        for block in blocks.iter().rev() {
            let bytes = self.text.line(block.start).start..self.text.line(block.end - 1).end;
            let copy = format!("{}{}", &self.text[bytes.clone()], self.text.line_end);
            self.replace(bytes.start..bytes.start, &copy);
        }

        self.restore_places(&places, |first_line| {
            let pushes = |block: &&Range<usize>| match direction {
                Direction::Up => block.end <= first_line,
                Direction::Down => block.start <= first_line,
            };
            blocks
                .iter()
                .filter(pushes)
                .map(|block| block.len() as isize)
                .sum()
        });
    }

    /// The caret keeps its column, in the line that moves up.
    pub(super) fn delete_lines(&mut self) {
        let characters = self.text.left_of(self.caret()).chars().count();
        for block in self.blocks().into_iter().rev() {
            let mut bytes = self.text.whole_lines(block.clone());
            if block.end == self.text.line_count() && block.start > 0 {
                bytes.start = self.text.line(block.start - 1).end;
            }
            self.replace(bytes.clone(), "");
            let line = self.text.line_of(bytes.start);
            self.select(Selection::at(self.text.offset_of(line, characters)));
        }
    }

    /// Each selection's anchor and caret, the newest last.
    fn places(&self) -> Vec<[InLine; 2]> {
        let in_line = |offset: usize| InLine {
            line: self.text.line_of(offset),
            bytes: self.text.left_of(offset).len(),
        };
        let all = self.others.iter().chain([&self.selection]);
        all.map(|one| [one.anchor, one.caret].map(in_line))
            .collect()
    }

    /// `shift` says by how many lines a selection has moved, given the line on which it started.
    fn restore_places(&mut self, places: &[[InLine; 2]], shift: impl Fn(usize) -> isize) {
        let all = self.others.iter_mut().chain([&mut self.selection]);
        for (selection, [anchor, caret]) in all.zip(places) {
            let shift = shift(anchor.line.min(caret.line));
            let offset = |place: &InLine| match place.line.saturating_add_signed(shift) {
                line if line < self.text.line_count() => self.text.line(line).start + place.bytes,
                _ => self.text.end(),
            };
            *selection = Selection::new(offset(anchor), offset(caret));
        }
    }
}
