//! One file in the editor: its document, its view, and its dealings with the workspace.

use std::sync::{Arc, Weak};

use egui::Vec2;

use super::Turn;
use crate::app::command::Command;
use crate::editing::{Difference, Document, Selection};
use crate::files::{Span, TextFile};
use crate::shader::Language;

/// How far the view should move to show the caret.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Reveal {
    Barely,
    /// Into the middle, unless it is in view.
    Centred,
}

/// Changes of one kind that follow each other are one step to undo, unless they are `Single`.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Change {
    Typing,
    Deleting,
    /// By a drag.
    Adjusting,
    Single,
}

pub(super) struct OpenFile {
    /// It always has the document's text.
    pub file: Arc<TextFile>,
    pub document: Document,
    pub can_edit: bool,
    /// The workspace does not hold it: a definition led here.
    pub is_visited: bool,
    /// In columns and rows, so that it holds for any size of font.
    pub scroll: Vec2,
    pub reveal: Option<Reveal>,
    last_change: Change,
    /// Where the caret was when each text that undo can bring back was left.
    left_at: Vec<(Weak<TextFile>, Selection)>,
}

impl OpenFile {
    pub fn new(file: Arc<TextFile>) -> OpenFile {
        OpenFile {
            document: Document::new(&file.text, Language::of(&file.path)),
            file,
            can_edit: false,
            is_visited: false,
            scroll: Vec2::ZERO,
            reveal: None,
            last_change: Change::Single,
            left_at: Vec::new(),
        }
    }

    pub fn caret_place(&self) -> Span {
        let caret = self.document.caret();
        self.file.span(caret..caret)
    }

    /// What is typed next is a new step to undo.
    pub fn end_step(&mut self) {
        self.last_change = Change::Single;
    }

    pub fn select(&mut self, selection: Selection, reveal: Reveal) {
        self.document.select(selection);
        self.reveal = Some(reveal);
        self.end_step();
    }

    /// The place may be one of an older text.
    pub fn jump_to(&mut self, place: &Span) {
        let offset = crate::editing::follow(&place.file.text, &self.file.text, place.range.start);
        self.select(Selection::at(offset), Reveal::Centred);
    }

    /// Takes the text that the workspace has. The caret stays in its text, and at its height in the view.
    pub fn follow(&mut self, file: Arc<TextFile>) {
        if !Arc::ptr_eq(&self.file, &file) && self.file.text != file.text {
            let top = self.top_offset();
            let new_top = crate::editing::follow(&self.file.text, &file.text, top);
            self.document.follow(&file.text);
            self.scroll_to_top(new_top);
            self.end_step();
        }
        self.file = file;
    }

    /// An undo puts the caret back where it was, and a redo puts it after the change.
    pub fn follow_undo(&mut self, file: Arc<TextFile>, is_redo: bool) {
        if self.file.text == file.text {
            return;
        }
        let is_this_text = |(text, _): &&(Weak<TextFile>, _)| text.as_ptr() == Arc::as_ptr(&file);
        let selection = match self.left_at.iter().rfind(is_this_text) {
            Some(&(_, selection)) if !is_redo => selection,
            _ => Selection::at(
                Difference::between(&self.file.text, &file.text)
                    .inserted
                    .end,
            ),
        };
        self.follow(file);
        self.select(selection, Reveal::Centred);
    }

    /// The same text stays at the top of the view.
    pub fn set_wrap(&mut self, columns: Option<usize>) {
        let top = self.top_offset();
        let rows_before = self.document.rows().count();
        self.document.set_wrap(columns);
        if self.document.rows().count() != rows_before {
            self.scroll_to_top(top);
        }
    }

    fn top_offset(&self) -> usize {
        self.document.row(self.scroll.y as usize).bytes.start
    }

    fn scroll_to_top(&mut self, offset: usize) {
        if self.scroll.y >= 1.0 {
            let row = self.document.row_index(self.document.text().snap(offset));
            self.scroll.y = row as f32 + self.scroll.y.fract();
        }
    }
}

impl Turn<'_> {
    /// Edits the document, and sends its text to the workspace. Nothing happens to a file that is only shown.
    pub(super) fn change(&mut self, change: Change, edit: impl FnOnce(&mut Document)) {
        let open = &mut *self.open;
        if !open.can_edit {
            return;
        }
        let selection = open.document.selection();
        edit(&mut open.document);
        if change != Change::Adjusting {
            open.reveal = Some(Reveal::Barely);
        }
        let text = open.document.text().as_str();
        if text == open.file.text {
            return;
        }

        if change == Change::Single || change != open.last_change {
            self.out.send(Command::EndUndoStep);
        }
        open.last_change = change;
        open.left_at.retain(|(text, _)| text.strong_count() > 0);
        open.left_at.push((Arc::downgrade(&open.file), selection));

        open.file = open.file.with_text(text.to_owned());
        self.out.send(Command::TypeText {
            path: open.file.path.clone(),
            text: text.to_owned(),
        });
    }
}
