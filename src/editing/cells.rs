//! How many columns a text takes, as in a terminal: a tab reaches the next stop, and 漢 takes two.

use unicode_segmentation::UnicodeSegmentation;
use unicode_width::UnicodeWidthStr;

pub(super) const TAB_WIDTH: usize = 4;

/// What a reader takes for one character.
pub(super) struct Cell<'a> {
    pub offset: usize,
    pub text: &'a str,
    pub column: usize,
    pub width: usize,
}

/// Each byte takes one column.
pub(super) fn is_plain(text: &str) -> bool {
    text.is_ascii() && !text.contains('\t')
}

pub(super) fn cells(text: &str) -> impl Iterator<Item = Cell<'_>> {
    let mut next_column = 0;
    text.grapheme_indices(true).map(move |(offset, text)| {
        let column = next_column;
        let width = match text {
            "\t" => TAB_WIDTH - column % TAB_WIDTH,
            _ => text.width().max(1),
        };
        next_column += width;
        Cell {
            offset,
            text,
            column,
            width,
        }
    })
}

pub(super) fn width(text: &str) -> usize {
    if is_plain(text) {
        return text.len();
    }
    cells(text).map(|cell| cell.width).sum()
}

/// The edge between two cells that is nearest to a column.
pub(super) fn offset_near(text: &str, column: f32) -> usize {
    if is_plain(text) {
        return (column.round() as usize).min(text.len());
    }
    let lies_beyond = |cell: &Cell<'_>| column < cell.column as f32 + 0.5 * cell.width as f32;
    cells(text)
        .find(lies_beyond)
        .map_or(text.len(), |cell| cell.offset)
}

/// In bytes, of the first character.
pub(super) fn first_length(text: &str) -> usize {
    text.graphemes(true).next().map_or(0, str::len)
}

/// In bytes, of the last character.
pub(super) fn last_length(text: &str) -> usize {
    text.graphemes(true).next_back().map_or(0, str::len)
}
