//! Replaces parts of a text, and leaves the rest of its bytes as they are.

use std::ops::Range;

use crate::files::{Encoding, TextFile};

/// The range starts and ends with an ASCII character, and the replacement is all ASCII.
pub(super) struct Splice {
    range: Range<usize>,
    replacement: String,
}

impl Splice {
    pub fn new(range: Range<usize>, replacement: impl Into<String>) -> Splice {
        Splice {
            range,
            replacement: replacement.into(),
        }
    }

    pub fn moved_by(self, offset: usize) -> Splice {
        let range = self.range.start + offset..self.range.end + offset;
        Splice::new(range, self.replacement)
    }
}

/// The splices are in order, and apart.
pub(super) fn in_text(text: &str, splices: &[Splice]) -> String {
    let mut result = String::new();
    let mut copied_up_to = 0;
    for splice in splices {
        result += &text[copied_up_to..splice.range.start];
        result += &splice.replacement;
        copied_up_to = splice.range.end;
    }
    result + &text[copied_up_to..]
}

/// Makes the splices of `file`'s text in the `bytes` that it was decoded from.
///
/// Encoding the whole text again would lose any byte that is invalid in its encoding. Decoding
/// keeps every ASCII character, though, so counting those finds a place in the bytes.
pub(super) fn in_bytes(bytes: &[u8], file: &TextFile, splices: &[Splice]) -> Vec<u8> {
    let units = CodeUnits::of(file.encoding);
    let mut ascii_offsets = units.ascii_offsets(bytes);
    let text = file.text.as_bytes();

    let mut result = Vec::new();
    let mut text_done = 0;
    let mut bytes_done = 0;
    for Splice { range, replacement } in splices {
        let kept = count_ascii(&text[text_done..range.start]);
        let start = ascii_offsets.nth(kept).unwrap_or(bytes.len());
        let mut last = start;
        for _ in 1..count_ascii(&text[range.clone()]) {
            last = ascii_offsets.next().unwrap_or(last);
        }

        result.extend_from_slice(&bytes[bytes_done..start]);
        result.extend_from_slice(&file.encoding.encode(replacement)[units.mark_length..]);
        text_done = range.end;
        bytes_done = (last + units.width).min(bytes.len());
    }
    result.extend_from_slice(&bytes[bytes_done..]);
    result
}

fn count_ascii(text: &[u8]) -> usize {
    text.iter().filter(|byte| byte.is_ascii()).count()
}

/// How an encoding stores an ASCII character.
struct CodeUnits {
    /// Of the byte-order mark.
    mark_length: usize,
    width: usize,
    is_big_endian: bool,
}

impl CodeUnits {
    fn of(encoding: Encoding) -> CodeUnits {
        let mark_length = encoding.encode("").len();
        let letter = encoding.encode("a").split_off(mark_length);
        CodeUnits {
            mark_length,
            width: letter.len(),
            is_big_endian: letter[0] == 0,
        }
    }

    fn ascii_offsets(&self, bytes: &[u8]) -> impl Iterator<Item = usize> {
        bytes[self.mark_length..]
            .chunks_exact(self.width)
            .enumerate()
            .filter(|(_, unit)| self.is_ascii(unit))
            .map(|(index, _)| self.mark_length + index * self.width)
    }

    fn is_ascii(&self, unit: &[u8]) -> bool {
        match *unit {
            [high, low] if self.is_big_endian => high == 0 && low.is_ascii(),
            [low, high] => high == 0 && low.is_ascii(),
            _ => unit.is_ascii(),
        }
    }
}
