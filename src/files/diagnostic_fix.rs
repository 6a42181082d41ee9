//! A mend that needs no thought, as edits that an editor can apply.

use std::ops::Range;

use serde_json::{Value, json};

use super::diagnostic::capitalised;
use super::{Span, escape_controls};

/// Its edits do not overlap, and all refer to the texts as they were before any of them.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Fix {
    /// An order, for a button or a menu: "write `speed`".
    pub title: String,
    pub edits: Vec<Edit>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Edit {
    /// Empty for an insertion.
    pub span: Span,
    pub replacement: String,
}

impl Fix {
    pub fn new(title: impl Into<String>) -> Fix {
        Fix {
            title: title.into(),
            edits: Vec::new(),
        }
    }

    /// Types `replacement` over one place.
    pub fn replace(span: &Span, replacement: &str) -> Fix {
        let title = match replacement {
            "" => "remove it".to_owned(),
            _ => format!("write `{replacement}`"),
        };
        Fix::new(title).edit(span, replacement)
    }

    /// Each `\n` becomes the file's own line end.
    pub fn edit(mut self, span: &Span, replacement: &str) -> Fix {
        let mut replacement = replacement.replace("\r\n", "\n");
        if replacement.contains('\n') && span.file.text.contains("\r\n") {
            replacement = replacement.replace('\n', "\r\n");
        }
        self.edits.push(Edit {
            span: span.clone(),
            replacement,
        });
        self
    }

    /// The title, as a button has it.
    pub fn to_order(&self) -> String {
        capitalised(&escape_controls(&self.title))
    }

    /// The text of one file, with the edits that fall in it.
    pub fn applied_to(&self, file: &super::TextFile) -> String {
        let in_file = |edit: &&Edit| edit.span.file.path == file.path;
        let mut edits: Vec<&Edit> = self.edits.iter().filter(in_file).collect();
        edits.sort_by_key(|edit| (edit.span.range.start, edit.span.range.end));

        let mut text = String::new();
        let mut copied = 0;
        for edit in edits {
            text += &file.text[copied..edit.span.range.start];
            text += &edit.replacement;
            copied = edit.span.range.end;
        }
        text + &file.text[copied..]
    }

    pub(super) fn to_json(&self) -> Value {
        let edits: Vec<Value> = self.edits.iter().map(Edit::to_json).collect();
        json!({ "title": escape_controls(&self.title), "edits": edits })
    }
}

impl Edit {
    fn to_json(&self) -> Value {
        let end = self.span.range.end;
        let end = self.span.file.span(end..end);
        json!({
            "file": self.span.file.path.to_string(),
            "line": self.span.line(),
            "column": self.span.column(),
            "end_line": end.line(),
            "end_column": end.column(),
            "replacement": self.replacement,
        })
    }
}

/// Where `word` stands in a span, such as `blur` in `"blur.radius"`, if it does so just once.
pub(super) fn only_place_of(word: &str, span: &Span) -> Option<Span> {
    let text = span.text();
    let is_letter = |c: char| c.is_alphanumeric() || c == '_';
    let is_whole = |range: &Range<usize>| {
        !text[..range.start].ends_with(is_letter) && !text[range.end..].starts_with(is_letter)
    };
    let mut places = text
        .match_indices(word)
        .map(|(start, _)| start..start + word.len())
        .filter(is_whole);

    let place = places.next()?;
    if word.is_empty() || places.next().is_some() {
        return None;
    }
    let offset = span.range.start;
    Some(span.file.span(offset + place.start..offset + place.end))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::{Diagnostic, FilePath, TextFile};

    fn whole(text: &str) -> Span {
        TextFile::new(FilePath::Builtin("a.ron".into()), text).span(0..text.len())
    }

    #[test]
    fn a_suggestion_replaces_only_the_misspelt_word() {
        let mended = |text: &str, wrong: &str| {
            let span = whole(text);
            let fault = Diagnostic::at(&span, "unknown").suggest(wrong, ["gain"], "");
            let fix = fault.fixes.first()?;
            Some(fix.applied_to(&span.file))
        };
        assert_eq!(mended("\"gian\"", "gian").unwrap(), "\"gain\"");
        assert_eq!(mended("giant.gian", "gian").unwrap(), "giant.gain");
        assert_eq!(mended("gian.gian", "gian"), None);
        assert_eq!(mended("colour", "colour"), None);
    }

    #[test]
    fn json_gives_both_ends_in_characters_and_the_files_own_line_ends() {
        let file = whole("é = 1\r\nb").file;
        let fix = Fix::new("join").edit(&file.span(5..8), "2\n");
        let expected = json!([{
            "title": "join",
            "edits": [{
                "file": "<built-in>/a.ron",
                "line": 1,
                "column": 5,
                "end_line": 2,
                "end_column": 1,
                "replacement": "2\r\n",
            }],
        }]);
        assert_eq!(Diagnostic::new("x").fix(fix).to_json()["fixes"], expected);
    }
}
