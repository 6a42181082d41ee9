//! The code editor. It edits drafts, so the picture follows the typing without a save.
//!
//! The workspace owns the text. The [`Editor`] shows it in one egui text field, through a [`Buffer`] with
//! plain line ends, and sends the whole file back after each change. So undo, an outside edit and a
//! panel's change all reach the editor in the same way: the file's text differs from the buffer's.
//!
//! It is for quick changes, and has no completion, folding or undo of its own.

mod buffer;
mod file_tabs;
mod find;
mod highlight;
mod marks;
mod scrub;

use std::ops::Range;
use std::sync::Arc;

use egui::text::{CCursor, CCursorRange};
use egui::text_edit::TextEditOutput;
use egui::{Frame, Id, Margin, ScrollArea, TextBuffer, TextEdit, Ui, Vec2, vec2};

use super::{Outbox, theme};
use crate::app::command::Command;
use crate::app::state::State;
use crate::files::{FilePath, Span, TextFile};
use crate::shader::Language;
use buffer::Buffer;
use find::{Finder, Finding};
use highlight::Highlighter;
use marks::{GUTTER_WIDTH, Page};
use scrub::Scrubber;

const TEXT_MARGIN: Margin = Margin {
    left: GUTTER_WIDTH as i8 + 8,
    right: 8,
    top: 6,
    bottom: 6,
};
/// How much is kept in view around a place that is scrolled to.
const CONTEXT: Vec2 = vec2(GUTTER_WIDTH + 40.0, 80.0);

#[derive(Default)]
pub(in crate::app) struct Editor {
    file: Option<FilePath>,
    buffer: Option<Buffer>,
    /// In bytes of the buffer.
    cursor: usize,
    /// A place to go to, once its file is in the buffer.
    destination: Option<Span>,
    /// Bytes of the buffer to select and scroll to.
    reveal: Option<Range<usize>>,
    highlighter: Highlighter,
    finder: Option<Finder>,
    scrubber: Scrubber,
}

fn field_id(path: &FilePath) -> Id {
    Id::unique(("code", path))
}

fn focus_field(ui: &Ui, path: &FilePath) {
    ui.memory_mut(|memory| memory.request_focus(field_id(path)));
}

impl Editor {
    pub fn open(&mut self, path: FilePath) {
        self.file = Some(path);
    }

    pub fn close_file(&mut self) {
        *self = Editor::default();
    }

    /// Goes on with the same file in a copy of the project. The arguments are the two pipeline files.
    pub fn move_to_copy(&mut self, original: &FilePath, copy: &FilePath) {
        let relative = self
            .file
            .as_ref()
            .and_then(|file| file.written_in(original));
        self.close_file();
        self.file = relative.map(|relative| copy.sibling(&relative));
    }

    /// Opens the first pass's shader, or else the project's main file.
    pub fn open_if_none(&mut self, state: &State) {
        if self.current_file(state).is_some() {
            return;
        }
        let workspace = state.workspace();
        let first_pass = state.plan().description.passes.first();
        match first_pass.map(|pass| pass.shader.resolve()) {
            Some(shader) if workspace.text(&shader).is_some() => self.open(shader),
            _ => self.open(workspace.project.main_file().clone()),
        }
    }

    pub fn go_to(&mut self, place: &Span) {
        self.open(place.file.path.clone());
        self.destination = Some(place.clone());
    }

    pub fn start_finding(&mut self) {
        self.finder.get_or_insert_default().request_focus();
    }

    pub(super) fn has_focus(&self, ui: &Ui) -> bool {
        let Some(path) = &self.file else {
            return false;
        };
        ui.memory(|memory| memory.has_focus(field_id(path)))
    }

    pub fn cursor_place(&self, state: &State) -> Option<Span> {
        let file = self.current_file(state)?;
        let offset = match &self.buffer {
            Some(buffer) if buffer.file.path == file.path => buffer.file_offset(self.cursor),
            _ => 0,
        };
        Some(file.span(offset..offset))
    }

    fn current_file<'a>(&self, state: &'a State) -> Option<&'a Arc<TextFile>> {
        state.workspace().text(self.file.as_ref()?)
    }

    pub(super) fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        self.open_if_none(state);
        if let Some(clicked) = file_tabs::show(ui, self.file.as_ref(), state) {
            self.open(clicked);
        }
        let Some(file) = self.current_file(state) else {
            return;
        };
        banner(ui, &file.path, state, out);

        let mut buffer = self.take_buffer_of(ui, file);
        if let Some(place) = self.destination.take() {
            let offset = buffer.offset(place.line(), place.column());
            self.reveal = Some(offset..offset);
            focus_field(ui, &file.path);
        }
        self.show_finder(ui, &buffer);

        let scroll = ScrollArea::both().id_salt(&file.path).auto_shrink(false);
        let well = Frame::new().fill(theme::WELL).corner_radius(4);
        well.show(ui, |ui| {
            scroll.show(ui, |ui| self.edit(ui, &mut buffer, state, out));
        });
        self.buffer = Some(buffer);
    }

    /// The last frame's buffer, unless the file has changed under it.
    fn take_buffer_of(&mut self, ui: &Ui, file: &Arc<TextFile>) -> Buffer {
        let Some(older) = self.buffer.take() else {
            return Buffer::of(file.clone());
        };
        if older.file == *file {
            return older;
        }

        // After an undo, the cursor goes to what changed.
        let buffer = Buffer::of(file.clone());
        if self.has_focus(ui) && older.file.path == file.path {
            let end = buffer::difference(&older.text, &buffer.text).inserted.end;
            self.reveal = Some(end..end);
        }
        buffer
    }

    fn show_finder(&mut self, ui: &mut Ui, buffer: &Buffer) {
        let Some(finder) = &mut self.finder else {
            return;
        };
        match finder.show(ui, &buffer.text, self.cursor) {
            Finding::Unchanged => {}
            Finding::MovedTo(bytes) => self.reveal = Some(bytes),
            Finding::Closed => {
                self.finder = None;
                focus_field(ui, &buffer.file.path);
            }
        }
    }

    fn edit(&mut self, ui: &mut Ui, buffer: &mut Buffer, state: &State, out: &mut Outbox) {
        let path = buffer.file.path.clone();
        let can_edit = state.workspace().can_edit(&path);

        let reveal = self.reveal.take();
        let reveal = reveal.filter(|bytes| buffer.text.get(bytes.clone()).is_some());
        if let Some(bytes) = &reveal {
            select(ui, &path, &buffer.text, bytes.clone());
        }

        let mut typed = buffer.text.clone();
        let field = if can_edit {
            self.text_field(ui, &path, &mut typed)
        } else {
            self.text_field(ui, &path, &mut typed.as_str())
        };

        let page = Page {
            galley: &field.galley,
            origin: field.galley_pos,
            text: &typed,
        };
        if let Some(bytes) = reveal {
            ui.scroll_to_rect(page.rect(bytes).expand2(CONTEXT), None);
        }
        if let Some(finder) = &self.finder {
            finder.mark(ui, &page);
        }
        page.mark_faults(ui, &path, state.diagnostics());
        page.number_lines(ui, self.cursor);
        if !can_edit {
            return;
        }

        if let Some(scrubbed) = self.scrubber.follow(ui, &page) {
            typed = scrubbed;
        } else if let Some((indented, cursor)) =
            buffer::with_indentation(&buffer.text, &typed, self.cursor)
        {
            typed = indented;
            select(ui, &path, &typed, cursor..cursor);
        }

        if typed != buffer.text {
            // The buffer runs ahead, or the next frame would take the typing for an undo.
            *buffer = buffer.retyped(&typed);
            let text = buffer.file.text.clone();
            out.send(Command::TypeText { path, text });
        }
    }

    fn text_field(
        &mut self,
        ui: &mut Ui,
        path: &FilePath,
        text: &mut dyn TextBuffer,
    ) -> TextEditOutput {
        let language = Language::of(path);
        let mut layouter = |ui: &Ui, text: &dyn TextBuffer, _wrap_width: f32| {
            self.highlighter.layout(ui, text.as_str(), language)
        };
        let field = TextEdit::multiline(text)
            .id(field_id(path))
            .code_editor()
            .frame(Frame::new().inner_margin(TEXT_MARGIN))
            .desired_width(f32::INFINITY)
            .min_size(ui.available_size())
            .layouter(&mut layouter)
            .show(ui);

        // In the frame after a click, egui would still take an arrow key as a move of the focus.
        if field.response.has_focus() {
            ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
        }

        let name = format!("Text of {}", path.file_name());
        field.response.response.clone().accessible_name(name);
        if let Some(selection) = field.cursor_range {
            let first_character = selection.as_sorted_char_range().start.0;
            self.cursor = buffer::byte_of(text.as_str(), first_character);
        }
        field
    }
}

fn select(ui: &Ui, path: &FilePath, text: &str, bytes: Range<usize>) {
    let cursor_at = |byte: usize| CCursor::new(text[..byte].chars().count());
    let selection = CCursorRange::two(cursor_at(bytes.start), cursor_at(bytes.end));

    let id = field_id(path);
    let mut field = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    field.cursor.set_char_range(Some(selection));
    field.store(ui.ctx(), id);
}

fn banner(ui: &mut Ui, path: &FilePath, state: &State, out: &mut Outbox) {
    if !state.workspace().can_edit(path) {
        ui.label(theme::faint(
            "This file is built in, and cannot be changed. Your own function of the same name wins over it.",
        ));
    }
    if state.workspace().has_conflict(path) {
        ui.colored_label(
            theme::WARM,
            "This file changed on disk in lines that you also changed. The version you drop is kept beside it.",
        );
        ui.horizontal(|ui| {
            if ui.button("Save mine").clicked() {
                out.send(Command::Save);
            }
            if ui.button("Take the disk's").clicked() {
                out.send(Command::TakeStoredText(path.clone()));
            }
        });
    }
}
