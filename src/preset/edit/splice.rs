//! Adds, removes and moves the items of one pair of brackets, leaving every other byte alone.
//!
//! The text between the brackets is cut into a gap and an item, a gap and an item, and so on, and a tail.

use std::ops::Range;
use std::sync::Arc;

use super::comments::{
    comments_in, ends_line, line_end, next_token, skip_comments_ending_line, skip_white_space,
};
use crate::files::TextFile;
use crate::preset::syntax::{Node, word_length};

const INDENT: &str = "    ";

/// An item with the comments that belong to it: those above it, and those that end its line.
#[derive(Default)]
pub(super) struct Item {
    above: String,
    text: String,
    before_comma: String,
    beside: String,
}

impl Item {
    pub fn new(text: String) -> Item {
        Item {
            text,
            ..Item::default()
        }
    }

    /// The comments around it, and then those inside it.
    pub fn comments(&self) -> String {
        let around = format!("{}{}{}", self.above, self.before_comma, self.beside);
        comments_in(&around) + &comments_in(&self.text)
    }
}

pub(super) struct Brackets<'a> {
    file: &'a TextFile,
    /// The part of the file that is rewritten.
    inside: Range<usize>,
    /// White space before each item. It stays in place when items move, and so does the layout.
    gaps: Vec<String>,
    items: Vec<Item>,
    /// What stands between the last item and the closing bracket.
    tail: String,
    trailing_comma: bool,
}

impl<'a> Brackets<'a> {
    pub fn of(node: &'a Node) -> Brackets<'a> {
        let text = node.span.file.text.as_str();
        let inside = inside_of(node);

        let mut gaps = Vec::new();
        let mut items = Vec::new();
        let mut trailing_comma = false;
        let mut at = inside.start;
        for range in item_ranges(node) {
            let gap_end = skip_white_space(text, at);
            let comma = comma_after(text, range.end);
            let line_rest_end = skip_comments_ending_line(text, comma.end);

            gaps.push(text[at..gap_end].to_owned());
            items.push(Item {
                above: text[gap_end..range.start].to_owned(),
                text: text[range.start..range.end].to_owned(),
                before_comma: text[range.end..comma.start].to_owned(),
                beside: text[comma.end..line_rest_end].to_owned(),
            });
            trailing_comma = !comma.is_empty();
            at = line_rest_end;
        }

        Brackets {
            file: &node.span.file,
            tail: text[at..inside.end].to_owned(),
            inside,
            gaps,
            items,
            trailing_comma,
        }
    }

    /// Lays the new item out like its neighbours.
    pub fn insert(&mut self, index: usize, item: Item) {
        if self.items.is_empty() {
            self.insert_first(item);
            return;
        }
        // The first gap stays first, since it parts the opening bracket from an item, not two items.
        self.gaps.insert(index.max(1), self.gap_for(index));
        self.items.insert(index, item);
    }

    fn gap_for(&self, index: usize) -> String {
        let last_gap = self.gaps.last().map_or("", String::as_str);
        let Some((_, indent)) = last_gap.rsplit_once('\n') else {
            return " ".to_owned();
        };
        if index == self.items.len() {
            format!("{}{indent}", line_end(&self.file.text))
        } else {
            last_gap.to_owned()
        }
    }

    /// With no neighbour to follow, the closing bracket decides the layout.
    fn insert_first(&mut self, item: Item) {
        let is_map = self.file.text[self.inside.end..].starts_with('}');

        let mut gap = String::new();
        if let Some((_, closing_line)) = self.tail.rsplit_once('\n') {
            let indent = &closing_line[..skip_white_space(closing_line, 0)];
            gap = format!("{}{indent}{INDENT}", line_end(&self.file.text));
            self.trailing_comma = true;
        } else if is_map && self.tail.is_empty() {
            gap.push(' ');
            self.tail.push(' ');
        }
        self.gaps.push(gap);
        self.items.push(item);
    }

    pub fn remove(&mut self, index: usize) -> Item {
        // The first gap goes only with the last item.
        let gap = if self.items.len() == 1 {
            0
        } else {
            index.max(1)
        };
        self.gaps.remove(gap);
        self.items.remove(index)
    }

    /// `before` counts the items as they stand before the move.
    pub fn move_item(&mut self, from: usize, before: usize) {
        let item = self.items.remove(from);
        let to = if before > from { before - 1 } else { before };
        self.items.insert(to, item);
    }

    /// Puts comments above the item at `index`, or at the end.
    pub fn leave_comments(&mut self, index: usize, comments: &str) {
        match self.items.get_mut(index) {
            Some(next) => next.above.insert_str(0, comments),
            None => self.tail += comments,
        }
    }

    /// The whole file with these brackets rewritten.
    pub fn finish(self) -> Arc<TextFile> {
        let text = &self.file.text;
        let mut out = text[..self.inside.start].to_owned();

        // Whatever follows a comment that ended its line must start a new one.
        let mut needs_new_line = match self.gaps.first() {
            Some(first_gap) => first_gap.contains('\n'),
            None => ends_line(text, self.inside.start),
        };
        for (index, item) in self.items.iter().enumerate() {
            let gap = &self.gaps[index];
            if needs_new_line && !ends_line(gap, 0) {
                out += line_end(text);
            }
            out += gap;
            out += &item.above;
            out += &item.text;
            out += &item.before_comma;
            let is_last = index + 1 == self.items.len();
            if !is_last || self.trailing_comma {
                out += ",";
            }
            out += &item.beside;
            needs_new_line = !item.beside.is_empty();
        }

        if needs_new_line && !ends_line(&self.tail, 0) {
            out += line_end(text);
        }
        out += &self.tail;
        out += &text[self.inside.end..];
        self.file.with_text(out)
    }
}

/// What lies between a node's brackets. Comments that end the opening bracket's line stay with it.
fn inside_of(node: &Node) -> Range<usize> {
    let text = &node.span.file.text;
    // A struct may have its name before the bracket, as in `Pipeline(…)`.
    let after_name = node.span.range.start + word_length(node.span.text());
    let opening = next_token(text, after_name);
    let closing = node.span.range.end - 1;
    skip_comments_ending_line(text, opening + 1)..closing
}

/// A key and its value count as one item.
fn item_ranges(node: &Node) -> Vec<Range<usize>> {
    if let Some(items) = node.items() {
        return items.iter().map(|item| item.outer.clone()).collect();
    }
    let entries = node.entries().unwrap_or_default();
    entries
        .iter()
        .map(|(key, value)| key.outer.start..value.outer.end)
        .collect()
}

/// The comma that follows an item, or an empty range at the item's end.
fn comma_after(text: &str, item_end: usize) -> Range<usize> {
    let next = next_token(text, item_end);
    if text[next..].starts_with(',') {
        next..next + 1
    } else {
        item_end..item_end
    }
}
