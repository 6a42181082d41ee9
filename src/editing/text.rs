//! A string that knows where its lines start.

use std::cell::OnceCell;
use std::ops::Range;

use crate::preset::line_end;
use crate::shader::Language;

/// Lines count from 0, and there is always one.
pub(crate) struct Text {
    string: String,
    line_starts: Vec<usize>,
    pub(super) language: Language,
    /// Of new lines. It is kept, so that a file stays CRLF even after all of it was typed over.
    pub(super) line_end: &'static str,
    pub(super) block_comments: OnceCell<Vec<Range<usize>>>,
}

fn starts_after_line_ends(text: &str, offset: usize) -> impl Iterator<Item = usize> {
    text.match_indices('\n').map(move |(at, _)| offset + at + 1)
}

impl Text {
    pub fn new(string: &str, language: Language) -> Text {
        let mut line_starts = vec![0];
        line_starts.extend(starts_after_line_ends(string, 0));
        Text {
            string: string.to_owned(),
            line_starts,
            language,
            line_end: line_end(string),
            block_comments: OnceCell::new(),
        }
    }

    pub fn as_str(&self) -> &str {
        &self.string
    }

    pub fn end(&self) -> usize {
        self.string.len()
    }

    pub fn line_count(&self) -> usize {
        self.line_starts.len()
    }

    pub fn line_of(&self, offset: usize) -> usize {
        self.line_starts.partition_point(|&start| start <= offset) - 1
    }

    /// Without its line end.
    pub fn line(&self, line: usize) -> Range<usize> {
        let start = self.line_starts[line];
        match self.line_starts.get(line + 1) {
            Some(&next) if self.string[start..next].ends_with("\r\n") => start..next - 2,
            Some(&next) => start..next - 1,
            None => start..self.end(),
        }
    }

    pub fn line_at(&self, offset: usize) -> Range<usize> {
        self.line(self.line_of(offset))
    }

    pub fn line_text(&self, line: usize) -> &str {
        &self.string[self.line(line)]
    }

    /// With their line ends.
    pub fn whole_lines(&self, lines: Range<usize>) -> Range<usize> {
        let end = self.line_starts.get(lines.end).copied();
        self.line_starts[lines.start]..end.unwrap_or(self.end())
    }

    /// From the start of the offset's line.
    pub fn left_of(&self, offset: usize) -> &str {
        &self.string[self.line_at(offset).start..offset]
    }

    /// Up to the end of the offset's line.
    pub fn right_of(&self, offset: usize) -> &str {
        &self.string[offset..self.line_at(offset).end.max(offset)]
    }

    /// The spaces and tabs that a line starts with.
    pub fn indentation(&self, line: usize) -> &str {
        let text = self.line_text(line);
        &text[..text.len() - text.trim_start_matches([' ', '\t']).len()]
    }

    pub(super) fn is_blank(&self, line: usize) -> bool {
        self.indentation(line).len() == self.line(line).len()
    }

    /// The place after so many characters of a line, or the nearest that there is.
    pub fn offset_of(&self, line: usize, characters: usize) -> usize {
        let line = self.line(line.min(self.line_count() - 1));
        match self.string[line.clone()].char_indices().nth(characters) {
            Some((at, _)) => line.start + at,
            None => line.end,
        }
    }

    /// The nearest place at or before `offset` where a caret can stand.
    pub fn snap(&self, offset: usize) -> usize {
        let offset = self.string.floor_char_boundary(offset);
        offset.min(self.line_at(offset).end)
    }

    pub(super) fn with_own_line_ends(&self, text: &str) -> String {
        text.replace("\r\n", "\n").replace('\n', self.line_end)
    }

    pub(super) fn replace(&mut self, range: Range<usize>, text: &str) {
        let first_gone = self.line_of(range.start) + 1;
        let first_kept = self.line_of(range.end) + 1;
        for start in &mut self.line_starts[first_kept..] {
            *start = *start - range.len() + text.len();
        }
        let new_starts = starts_after_line_ends(text, range.start);
        self.line_starts.splice(first_gone..first_kept, new_starts);

        self.string.replace_range(range, text);
        self.block_comments.take();
    }
}

impl std::ops::Index<Range<usize>> for Text {
    type Output = str;

    fn index(&self, range: Range<usize>) -> &str {
        &self.string[range]
    }
}
