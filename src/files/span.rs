//! A decoded file, and places in it.

use std::fmt;
use std::ops::{Deref, Range};
use std::sync::Arc;

use super::{Encoding, FilePath};

#[derive(Debug, PartialEq)]
pub(crate) struct TextFile {
    pub path: FilePath,
    pub text: String,
    pub encoding: Encoding,
}

impl TextFile {
    pub fn new(path: FilePath, text: impl Into<String>) -> Arc<TextFile> {
        Arc::new(TextFile {
            path,
            text: text.into(),
            encoding: Encoding::default(),
        })
    }

    pub fn decode(path: FilePath, bytes: &[u8]) -> Arc<TextFile> {
        let (text, encoding) = Encoding::decode(bytes);
        Arc::new(TextFile {
            path,
            text,
            encoding,
        })
    }

    /// The same file, edited.
    pub fn with_text(&self, text: String) -> Arc<TextFile> {
        Arc::new(TextFile {
            path: self.path.clone(),
            text,
            encoding: self.encoding,
        })
    }

    /// Clamps the range to the text, so that a parser's odd offset cannot cause a panic.
    pub fn span(self: &Arc<Self>, range: Range<usize>) -> Span {
        let start = self.text.floor_char_boundary(range.start);
        let end = self.text.floor_char_boundary(range.end).max(start);
        Span {
            file: self.clone(),
            range: start..end,
        }
    }

    /// The byte offset of a line and a column, both counted from 1.
    pub fn offset(&self, line: usize, column: usize) -> usize {
        let lines_above = self.text.split_inclusive('\n').take(line.saturating_sub(1));
        let line_start: usize = lines_above.map(str::len).sum();

        let from_line_start = self.text[line_start..].chars();
        let to_the_left = from_line_start.take(column.saturating_sub(1));
        line_start + to_the_left.map(char::len_utf8).sum::<usize>()
    }
}

#[derive(Clone, PartialEq)]
pub(crate) struct Span {
    pub file: Arc<TextFile>,
    pub range: Range<usize>,
}

impl Span {
    pub fn text(&self) -> &str {
        &self.file.text[self.range.clone()]
    }

    /// From 1.
    pub fn line(&self) -> usize {
        self.text_before().matches('\n').count() + 1
    }

    /// In characters, from 1.
    pub fn column(&self) -> usize {
        let to_the_left = &self.text_before()[self.line_start()..];
        to_the_left.chars().count() + 1
    }

    /// The line on which the span starts, without its line end.
    pub fn source_line(&self) -> &str {
        let from_line_start = &self.file.text[self.line_start()..];
        from_line_start.lines().next().unwrap_or("")
    }

    fn text_before(&self) -> &str {
        &self.file.text[..self.range.start]
    }

    fn line_start(&self) -> usize {
        self.text_before().rfind('\n').map_or(0, |end| end + 1)
    }

    pub fn wrap<T>(&self, value: T) -> Spanned<T> {
        Spanned {
            value,
            span: self.clone(),
        }
    }
}

impl fmt::Debug for Span {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}:{}", self.file.path, self.line(), self.column())
    }
}

/// A value and where it was written. Equality ignores the place.
#[derive(Clone, Debug)]
pub(crate) struct Spanned<T> {
    pub value: T,
    pub span: Span,
}

impl<T: PartialEq> PartialEq for Spanned<T> {
    fn eq(&self, other: &Self) -> bool {
        self.value == other.value
    }
}

impl<T> Deref for Spanned<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.value
    }
}

impl<T: fmt::Display> fmt::Display for Spanned<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.value.fmt(f)
    }
}
