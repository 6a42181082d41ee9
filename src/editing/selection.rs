//! A caret, and the text that it has selected.

use std::ops::Range;

use super::Text;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Selection {
    /// The end that stays when the selection grows.
    pub anchor: usize,
    pub caret: usize,
    /// The column that moves up and down come back to, after a shorter line.
    pub(super) goal: Option<usize>,
}

impl Selection {
    pub fn new(anchor: usize, caret: usize) -> Selection {
        Selection {
            anchor,
            caret,
            goal: None,
        }
    }

    pub fn at(caret: usize) -> Selection {
        Selection::new(caret, caret)
    }

    pub fn of(range: Range<usize>) -> Selection {
        Selection::new(range.start, range.end)
    }

    pub fn range(self) -> Range<usize> {
        self.anchor.min(self.caret)..self.anchor.max(self.caret)
    }

    pub fn is_empty(self) -> bool {
        self.anchor == self.caret
    }

    /// A selection that ends at the start of a line leaves that line out.
    pub(super) fn lines(self, text: &Text) -> Range<usize> {
        let range = self.range();
        let last_byte = range.end.saturating_sub(1).max(range.start);
        text.line_of(range.start)..text.line_of(last_byte) + 1
    }

    pub(super) fn map(self, mut carry: impl FnMut(usize) -> usize) -> Selection {
        Selection::new(carry(self.anchor), carry(self.caret))
    }

    /// From the first end of either to the last, in this one's direction.
    pub(super) fn joined_with(self, other: Selection) -> Selection {
        let start = self.range().start.min(other.range().start);
        let end = self.range().end.max(other.range().end);
        if self.caret < self.anchor {
            Selection::new(end, start)
        } else {
            Selection::new(start, end)
        }
    }
}
