//! A text is written with `|` for each caret, and `^` for the anchor of a selection.

mod commands;
mod properties;

use super::*;
use crate::shader::Language;

fn document(marked: &str) -> Document {
    let mut document = Document::new(&marked.replace(['|', '^'], ""), Language::Wgsl);
    let places = |mark: char| -> Vec<usize> {
        let unmarked = |(at, _)| marked[..at].replace(['|', '^'], "").len();
        marked.match_indices(mark).map(unmarked).collect()
    };
    let anchors = places('^');
    for (index, caret) in places('|').into_iter().enumerate() {
        let selection = Selection::new(*anchors.get(index).unwrap_or(&caret), caret);
        match index {
            0 => document.select(selection),
            _ => document.add_selection(selection),
        }
    }
    document
}

fn marked(document: &Document) -> String {
    let mut marks = Vec::new();
    for selection in document.selections() {
        marks.push((selection.caret, '|'));
        if !selection.is_empty() {
            marks.push((selection.anchor, '^'));
        }
    }
    marks.sort();

    let mut text = document.text().as_str().to_owned();
    for (at, mark) in marks.into_iter().rev() {
        text.insert(at, mark);
    }
    text
}

/// It holds with either kind of line end.
#[track_caller]
fn check(before: &str, change: impl Fn(&mut Document), after: &str) {
    let has_line_end = before.contains('\n');
    for line_end in ["\n", if has_line_end { "\r\n" } else { "\n" }] {
        let mut document = document(&before.replace('\n', line_end));
        change(&mut document);
        assert_eq!(marked(&document), after.replace('\n', line_end));
    }
}

#[track_caller]
fn does(action: Action, before: &str, after: &str) {
    check(before, |document| document.perform(action), after);
}

/// `\n` is Enter, and `\x08` is Backspace.
fn press(document: &mut Document, keys: &str) {
    for key in keys.chars() {
        match key {
            '\n' => document.perform(Action::NewLine),
            '\x08' => document.perform(Action::Delete(Motion::Left)),
            _ => document.type_text(&key.to_string()),
        }
    }
}

#[track_caller]
fn types(keys: &str, before: &str, after: &str) {
    check(before, |document| press(document, keys), after);
}
