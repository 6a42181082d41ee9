//! Byte offsets as the protocol's positions: a line and a count of UTF-16 units, both from 0.

use std::ops::Range;

use serde_json::{Value, json};

pub(super) struct Lines<'a> {
    text: &'a str,
    starts: Vec<usize>,
}

impl<'a> Lines<'a> {
    pub fn of(text: &'a str) -> Lines<'a> {
        let mut starts = vec![0];
        for (at, _) in text.match_indices(['\n', '\r']) {
            if !text[at..].starts_with("\r\n") {
                starts.push(at + 1);
            }
        }
        Lines { text, starts }
    }

    pub fn line(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start <= offset) - 1
    }

    pub fn position(&self, offset: usize) -> Value {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line(offset);
        let character = utf16_length(&self.text[self.starts[line]..offset]);
        json!({ "line": line, "character": character })
    }

    pub fn range(&self, range: &Range<usize>) -> Value {
        json!({ "start": self.position(range.start), "end": self.position(range.end) })
    }

    /// A position beyond its line is the line's end, and one beyond the text is the text's.
    pub fn offset(&self, position: &Value) -> Option<usize> {
        let line = usize::try_from(position["line"].as_u64()?).ok()?;
        let wanted = position["character"].as_u64()?;
        let Some(&start) = self.starts.get(line) else {
            return Some(self.text.len());
        };

        let mut units = 0;
        for (at, character) in self.text[start..].char_indices() {
            units += character.len_utf16() as u64;
            if units > wanted || matches!(character, '\n' | '\r') {
                return Some(start + at);
            }
        }
        Some(self.text.len())
    }

    pub fn offsets(&self, range: &Value) -> Option<Range<usize>> {
        let start = self.offset(&range["start"])?;
        Some(start..self.offset(&range["end"])?.max(start))
    }
}

pub(super) fn utf16_length(text: &str) -> usize {
    text.chars().map(char::len_utf16).sum()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn at(line: usize, character: usize) -> Value {
        json!({ "line": line, "character": character })
    }

    #[test]
    fn columns_count_utf16_units_after_any_line_end() {
        let text = "a\r\né海🌊x\ry\nz";
        let lines = Lines::of(text);
        for (letter, position) in [('x', at(1, 4)), ('y', at(2, 0)), ('z', at(3, 0))] {
            let offset = text.find(letter).unwrap();
            assert_eq!(lines.position(offset), position);
            assert_eq!(lines.offset(&position), Some(offset));
        }
    }

    #[test]
    fn a_position_that_is_nowhere_moves_to_the_nearest_place() {
        let lines = Lines::of("ab\r\n🌊");
        assert_eq!(lines.offset(&at(0, 9)), Some(2));
        assert_eq!(lines.offset(&at(1, 1)), Some(4));
        assert_eq!(lines.offset(&at(7, 0)), Some(8));
        assert_eq!(lines.offset(&json!({ "line": -1, "character": 0 })), None);
    }
}
