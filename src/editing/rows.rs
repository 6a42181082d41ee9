//! The rows on screen. A line is one row, or several if it wraps.

use std::ops::Range;

use super::Text;
use super::cells::{self, TAB_WIDTH};

/// However narrow the view, a wrapped row has this many columns.
const LEAST_COLUMNS: usize = 4 * TAB_WIDTH;

#[derive(Debug, PartialEq)]
pub(crate) struct Rows {
    wrap: Option<usize>,
    shapes: Vec<Shape>,
    /// For each line, and then the number of all rows.
    first_rows: Vec<usize>,
    widest: usize,
}

/// How one line lies on the grid.
#[derive(Debug, PartialEq)]
struct Shape {
    width: usize,
    /// Where its further rows start, from the start of the line.
    breaks: Vec<usize>,
    /// The column at which those start.
    hang: usize,
}

#[derive(Clone, Debug)]
pub(crate) struct Row {
    pub line: usize,
    pub bytes: Range<usize>,
    pub first_column: usize,
    pub starts_line: bool,
    pub ends_line: bool,
}

/// Text that a monospaced font draws on the grid: a run of ASCII, or else one character.
pub(crate) struct Piece {
    pub bytes: Range<usize>,
    pub column: usize,
}

impl Shape {
    fn of(text: &Text, line: usize, wrap: Option<usize>) -> Shape {
        let content = text.line_text(line);
        let mut shape = Shape {
            width: cells::width(content),
            breaks: Vec::new(),
            hang: 0,
        };
        let Some(columns) = wrap.filter(|&columns| shape.width > columns) else {
            return shape;
        };

        shape.width = columns;
        shape.hang = (cells::width(text.indentation(line)) + TAB_WIDTH).min(columns / 2);
        let mut start = 0;
        let mut room = columns;
        while let Some(length) = length_of_row(&content[start..], room) {
            start += length;
            shape.breaks.push(start);
            room = columns - shape.hang;
        }
        shape
    }
}

/// Up to the last space that fits, or else the last character. `None` if all of the text fits.
fn length_of_row(text: &str, room: usize) -> Option<usize> {
    let mut after_space = None;
    let mut has_ink = false;
    for cell in cells::cells(text) {
        if cell.column + cell.width > room && cell.offset > 0 {
            return Some(after_space.unwrap_or(cell.offset));
        }
        if !matches!(cell.text, " " | "\t") {
            has_ink = true;
        } else if has_ink {
            after_space = Some(cell.offset + 1);
        }
    }
    None
}

impl Rows {
    pub(super) fn new(text: &Text, wrap: Option<usize>) -> Rows {
        let mut rows = Rows {
            wrap: wrap.map(|columns| columns.max(LEAST_COLUMNS)),
            shapes: Vec::new(),
            first_rows: Vec::new(),
            widest: 0,
        };
        rows.replace(text, 0..0, 0..text.line_count());
        rows
    }

    pub(super) fn wraps_at(&self, wrap: Option<usize>) -> bool {
        self.wrap == wrap.map(|columns| columns.max(LEAST_COLUMNS))
    }

    /// Call when the lines `old` of the text have become the lines `new`.
    pub(super) fn replace(&mut self, text: &Text, old: Range<usize>, new: Range<usize>) {
        let shapes: Vec<Shape> = new.map(|line| Shape::of(text, line, self.wrap)).collect();
        self.shapes.splice(old, shapes);

        self.first_rows.clear();
        self.widest = 0;
        let mut count = 0;
        for shape in &self.shapes {
            self.first_rows.push(count);
            count += 1 + shape.breaks.len();
            self.widest = self.widest.max(shape.width);
        }
        self.first_rows.push(count);
    }

    pub fn count(&self) -> usize {
        self.first_rows[self.shapes.len()]
    }

    /// In columns.
    pub fn widest(&self) -> usize {
        self.widest
    }

    /// Where a line wraps, the offset belongs to the later row.
    pub fn index_of(&self, text: &Text, offset: usize) -> usize {
        let line = text.line_of(offset);
        let in_line = offset - text.line(line).start;
        let breaks = &self.shapes[line].breaks;
        self.first_rows[line] + breaks.partition_point(|&start| start <= in_line)
    }

    /// An index beyond the end gives the last row.
    pub fn get(&self, text: &Text, index: usize) -> Row {
        let index = index.min(self.count() - 1);
        let line = self.first_rows.partition_point(|&first| first <= index) - 1;
        let nth = index - self.first_rows[line];
        let shape = &self.shapes[line];
        let whole = text.line(line);

        let (start, first_column) = match nth {
            0 => (0, 0),
            _ => (shape.breaks[nth - 1], shape.hang),
        };
        let end = shape.breaks.get(nth).copied().unwrap_or(whole.len());
        Row {
            line,
            bytes: whole.start + start..whole.start + end,
            first_column,
            starts_line: nth == 0,
            ends_line: nth == shape.breaks.len(),
        }
    }
}

impl Row {
    /// An offset outside the row counts as its nearer end.
    pub fn column_of(&self, text: &Text, offset: usize) -> usize {
        let offset = offset.clamp(self.bytes.start, self.bytes.end);
        self.first_column + cells::width(&text[self.bytes.start..offset])
    }

    /// Where in this row a caret can stand.
    pub fn offset_near(&self, text: &Text, column: f32) -> usize {
        let mut content = &text[self.bytes.clone()];
        if !self.ends_line {
            content = &content[..content.len() - cells::last_length(content)];
        }
        self.bytes.start + cells::offset_near(content, column - self.first_column as f32)
    }

    /// What there is to draw in these columns.
    pub fn pieces(&self, text: &Text, columns: Range<usize>) -> Vec<Piece> {
        let content = &text[self.bytes.clone()];
        let first = columns.start.saturating_sub(self.first_column);
        let end = columns.end.saturating_sub(self.first_column);
        let piece = |bytes: Range<usize>, column: usize| Piece {
            bytes: self.bytes.start + bytes.start..self.bytes.start + bytes.end,
            column: self.first_column + column,
        };
        if cells::is_plain(content) {
            let shown = first.min(content.len())..end.min(content.len());
            return vec![piece(shown, first)];
        }

        let mut pieces: Vec<Piece> = Vec::new();
        let mut is_in_run = false;
        for cell in cells::cells(content).take_while(|cell| cell.column < end) {
            if cell.column + cell.width <= first || cell.text == "\t" {
                is_in_run = false;
                continue;
            }
            let is_ascii = cell.text.is_ascii();
            match pieces.last_mut() {
                Some(run) if is_in_run && is_ascii => run.bytes.end += cell.text.len(),
                _ => pieces.push(piece(
                    cell.offset..cell.offset + cell.text.len(),
                    cell.column,
                )),
            }
            is_in_run = is_ascii;
        }
        pieces
    }
}
