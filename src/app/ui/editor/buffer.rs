//! A file as the text field holds it, with plain line ends, and the way back to the file's own.

use std::ops::Range;
use std::sync::Arc;

use crate::files::TextFile;
use crate::preset::line_end;

const INDENT: &str = "    ";

pub(super) struct Buffer {
    pub file: Arc<TextFile>,
    pub text: String,
}

impl Buffer {
    pub fn of(file: Arc<TextFile>) -> Buffer {
        Buffer {
            text: file.text.replace("\r\n", "\n"),
            file,
        }
    }

    pub fn offset(&self, line: usize, column: usize) -> usize {
        self.file.with_text(self.text.clone()).offset(line, column)
    }

    /// Where a byte of the buffer is in the file.
    pub fn file_offset(&self, offset: usize) -> usize {
        let mut in_file = offset;
        for (carriage_return, _) in self.file.text.match_indices("\r\n") {
            if carriage_return < in_file {
                in_file += 1;
            }
        }
        in_file
    }

    /// The buffer whose text is `typed`. In its file, untouched lines keep their ends.
    pub fn retyped(&self, typed: &str) -> Buffer {
        let change = difference(&self.text, typed);
        let removed = self.file_offset(change.removed.start)..self.file_offset(change.removed.end);
        let inserted = typed[change.inserted]
            .replace("\r\n", "\n")
            .replace('\n', line_end(&self.file.text));

        let mut text = self.file.text.clone();
        text.replace_range(removed, &inserted);
        Buffer::of(self.file.with_text(text))
    }
}

pub(super) fn byte_of(text: &str, characters: usize) -> usize {
    match text.char_indices().nth(characters) {
        Some((byte, _)) => byte,
        None => text.len(),
    }
}

/// What lies between the start and the end that two texts share.
pub(super) struct Difference {
    /// Bytes of the old text.
    pub removed: Range<usize>,
    /// Bytes of the new text.
    pub inserted: Range<usize>,
}

pub(super) fn difference(old: &str, new: &str) -> Difference {
    let start = shared_bytes(old.chars(), new.chars());
    let tail = shared_bytes(old[start..].chars().rev(), new[start..].chars().rev());
    Difference {
        removed: start..old.len() - tail,
        inserted: start..new.len() - tail,
    }
}

fn shared_bytes(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
    a.zip(b)
        .take_while(|(a, b)| a == b)
        .map(|(a, _)| a.len_utf8())
        .sum()
}

/// Indents a line that Enter has just begun, and turns a typed tab into spaces. Gives the new cursor too.
pub(super) fn with_indentation(old: &str, typed: &str, cursor: usize) -> Option<(String, usize)> {
    let is_one_keystroke = typed.len() == old.len() + 1;
    if !is_one_keystroke {
        return None;
    }
    let (before, after) = typed.split_at_checked(cursor)?;

    let before = if let Some(up_to_enter) = before.strip_suffix('\n') {
        let line_above = up_to_enter.rsplit('\n').next().unwrap_or("");
        format!("{before}{}", indentation_below(line_above))
    } else if let Some(up_to_tab) = before.strip_suffix('\t')
        && !old.contains('\t')
    {
        format!("{up_to_tab}{INDENT}")
    } else {
        return None;
    };
    Some((format!("{before}{after}"), before.len()))
}

fn indentation_below(line: &str) -> String {
    let depth = line.len() - line.trim_start().len();
    let mut indentation = line[..depth].to_owned();
    if line.trim_end().ends_with(['{', '(', '[']) {
        indentation.push_str(INDENT);
    }
    indentation
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::FilePath;

    #[test]
    fn any_typing_comes_back_with_the_files_own_line_ends() {
        let mut random = fastrand::Rng::with_seed(7);
        let text = "first\r\né one\r\n\r\ntwo\r\nlast\nmixed";
        let mut buffer = Buffer::of(TextFile::new(FilePath::disk("/a.wgsl"), text));

        for _ in 0..300 {
            let mut typed = buffer.text.clone();
            let editable = typed.len() - "last\nmixed".len();
            let start = typed.floor_char_boundary(random.usize("first\n".len()..=editable));
            let end = typed.floor_char_boundary(random.usize(start..=editable.min(start + 3)));
            typed.replace_range(start..end, random.choice(["", "\n", "é", "x\ny"]).unwrap());

            buffer = buffer.retyped(&typed);
            let expected = typed.replace('\n', "\r\n").replace("last\r\n", "last\n");
            assert_eq!(buffer.file.text, expected);
        }
    }

    #[test]
    fn a_new_line_keeps_its_indentation_and_deepens_after_a_bracket() {
        assert_eq!(
            with_indentation("  if a {}", "  if a {\n}", 9),
            Some(("  if a {\n      }".into(), 15))
        );
        assert_eq!(with_indentation("ab", "axb", 2), None);
    }
}
