//! A file as the text field holds it, with plain line ends, and the way back to the file's own.

use std::ops::Range;
use std::sync::Arc;

use crate::files::TextFile;

const INDENT: &str = "    ";

pub(super) struct Buffer {
    pub source: Arc<TextFile>,
    pub text: String,
}

impl Buffer {
    pub fn of(source: Arc<TextFile>) -> Buffer {
        Buffer {
            text: source.text.replace("\r\n", "\n"),
            source,
        }
    }

    pub fn offset(&self, line: usize, column: usize) -> usize {
        self.source
            .with_text(self.text.clone())
            .offset(line, column)
    }

    pub fn source_offset(&self, offset: usize) -> usize {
        self.source
            .text
            .match_indices("\r\n")
            .fold(offset, |offset, (at, _)| offset + usize::from(at < offset))
    }

    /// The file with the change that makes this buffer `typed`. Untouched lines keep their ends.
    pub fn source_with(&self, typed: &str) -> String {
        let (old, new) = difference(&self.text, typed);
        let inserted = typed[new]
            .replace("\r\n", "\n")
            .replace('\n', crate::preset::line_end(&self.source.text));
        let mut text = self.source.text.clone();
        text.replace_range(
            self.source_offset(old.start)..self.source_offset(old.end),
            &inserted,
        );
        text
    }
}

pub(super) fn byte_of(text: &str, characters: usize) -> usize {
    text.char_indices()
        .nth(characters)
        .map_or(text.len(), |(byte, _)| byte)
}

/// The bytes of each text that lie between what they share at the start and at the end.
pub(super) fn difference(old: &str, new: &str) -> (Range<usize>, Range<usize>) {
    fn shared(a: impl Iterator<Item = char>, b: impl Iterator<Item = char>) -> usize {
        a.zip(b)
            .take_while(|(a, b)| a == b)
            .map(|(a, _)| a.len_utf8())
            .sum()
    }
    let start = shared(old.chars(), new.chars());
    let end = shared(old[start..].chars().rev(), new[start..].chars().rev());
    (start..old.len() - end, start..new.len() - end)
}

/// Indents a line that Enter has just begun, and turns a typed tab into spaces. Gives the new cursor too.
pub(super) fn with_indentation(old: &str, typed: &str, cursor: usize) -> Option<(String, usize)> {
    let (before, after) = typed
        .split_at_checked(cursor)
        .filter(|_| typed.len() == old.len() + 1)?;
    let head = match before.split_at_checked(before.len().checked_sub(1)?)? {
        (head, "\t") if !old.contains('\t') => format!("{head}{INDENT}"),
        (head, "\n") => {
            let line = head.rsplit('\n').next().unwrap_or("");
            let deeper = if line.trim_end().ends_with(['{', '(', '[']) {
                INDENT
            } else {
                ""
            };
            format!(
                "{before}{}{deeper}",
                &line[..line.len() - line.trim_start().len()]
            )
        }
        _ => return None,
    };
    Some((format!("{head}{after}"), head.len()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::FilePath;

    #[test]
    fn any_typing_comes_back_with_the_files_own_line_ends() {
        let mut random = fastrand::Rng::with_seed(7);
        let mut buffer = Buffer::of(TextFile::new(
            FilePath::disk("/a.wgsl"),
            "first\r\né one\r\n\r\ntwo\r\nlast\nmixed",
        ));
        for _ in 0..300 {
            let editable = buffer.text.len() - "last\nmixed".len();
            let start = buffer.text.floor_char_boundary(random.usize(6..=editable));
            let end = buffer
                .text
                .floor_char_boundary(random.usize(start..=editable.min(start + 3)));
            let mut typed = buffer.text.clone();
            typed.replace_range(start..end, random.choice(["", "\n", "é", "x\ny"]).unwrap());
            buffer = Buffer::of(buffer.source.with_text(buffer.source_with(&typed)));
            assert_eq!(
                buffer.source.text,
                typed.replace('\n', "\r\n").replace("last\r\n", "last\n")
            );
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
