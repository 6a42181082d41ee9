//! The code editor. It edits drafts, so the picture follows the typing without a save.
//!
//! The workspace owns the text. An [`OpenFile`] holds a copy in a `Document`, and sends the whole text
//! back after each change. So undo, an outside edit, a rename and a panel's change all reach the editor
//! in the same way: the file's text differs from the document's.
//!
//! | part | does |
//! |---|---|
//! | `keys.rs`, `keyboard.rs`, `pointer.rs`, `menu.rs` | turn input into an `Act` or an edit |
//! | `acts.rs`, `navigation.rs` | carry those out, with `crate::editing` and the language service |
//! | `view/` | draws the rows that are in view, and no others |
//! | `advice/` | completion, hints and swatches. While typing, the service runs on a thread of its own |
//! | `find.rs`, `picker.rs` | the find bar, and the list that jumps to a line, a name, a file or a fix |
//!
//! It has no folding, and no undo of its own.

mod acts;
mod advice;
mod file_tabs;
mod find;
mod focus;
mod keyboard;
mod keys;
mod menu;
mod navigation;
mod open_file;
mod picker;
mod pointer;
mod scrub;
mod status_line;
mod text_area;
mod view;

use std::collections::HashMap;
use std::sync::Arc;

use egui::{Key, Ui};

use super::{Outbox, theme};
use crate::app::Waker;
use crate::app::command::Command;
use crate::app::state::State;
use crate::editing::Copied;
use crate::files::{FilePath, Span, TextFile};
use advice::Advice;
use find::Finder;
use focus::Focus;
pub(super) use keys::listed_keys;
use navigation::Trail;
use open_file::OpenFile;
use picker::Picker;
use pointer::Pointer;
use scrub::Scrubber;

pub(in crate::app) struct Editor {
    path: Option<FilePath>,
    /// Every file that has been shown, each with its own caret and view.
    files: HashMap<FilePath, OpenFile>,
    /// A place to go to in the next frame.
    destination: Option<Span>,
    trail: Trail,
    focus: Focus,
    pointer: Pointer,
    /// What an input method has composed so far.
    composition: String,
    /// On egui's clock.
    typed_at: Option<f64>,
    copied: Copied,
    /// Why the last key did nothing, or what it did.
    remark: Option<String>,
    advice: Advice,
    finder: Finder,
    picker: Option<Picker>,
    scrubber: Scrubber,
    wake: Waker,
}

/// What the parts of the editor work on in one frame.
struct Turn<'a> {
    open: &'a mut OpenFile,
    state: &'a State,
    out: &'a mut Outbox,
}

impl Editor {
    pub fn new(wake: Waker) -> Editor {
        Editor {
            path: None,
            files: HashMap::new(),
            destination: None,
            trail: Trail::default(),
            focus: Focus::default(),
            pointer: Pointer::default(),
            composition: String::new(),
            typed_at: None,
            copied: Copied::default(),
            remark: None,
            advice: Advice::new(wake.clone()),
            finder: Finder::default(),
            picker: None,
            scrubber: Scrubber::default(),
            wake,
        }
    }

    pub fn open(&mut self, path: FilePath) {
        if self.path.as_ref() != Some(&path) {
            self.advice.dismiss();
            self.picker = None;
            self.path = Some(path);
        }
    }

    /// Call in a frame that does not show the editor.
    pub(super) fn note_hidden(&mut self) {
        self.picker = None;
        self.focus = Focus::default();
        self.typed_at = None;
        self.advice.dismiss();
    }

    pub fn close_project(&mut self) {
        *self = Editor::new(self.wake.clone());
    }

    /// Goes on at the same place in a copy of the project. The arguments are the two pipeline files.
    pub fn move_to_copy(&mut self, original: &FilePath, copy: &FilePath) {
        let in_copy = |path: &FilePath| Some(copy.sibling(&path.written_in(original)?));
        let old = std::mem::replace(self, Editor::new(self.wake.clone()));
        self.path = old.path.as_ref().and_then(in_copy);
        for (path, open) in old.files {
            if let Some(path) = in_copy(&path) {
                self.files.insert(path, open);
            }
        }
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

    /// Gives the keys to the text, once that is shown.
    pub fn take_focus(&mut self) {
        self.focus.request();
    }

    pub fn start_finding(&mut self) {
        let open = self.path.as_ref().and_then(|path| self.files.get(path));
        self.finder.start(open.map(|open| &open.document));
        self.picker = None;
        self.focus.withdraw_request();
    }

    /// Call after an undo or a redo, with the drafts from before it. The caret goes to what changed.
    pub fn show_undone(&mut self, before: &[Arc<TextFile>], is_redo: bool, state: &State) {
        let after = state.workspace().drafts();
        let gone = before.iter().filter(|draft| !after.contains(draft));
        let new = after.iter().filter(|draft| !before.contains(draft));
        let changed: Vec<&FilePath> = gone.chain(new).map(|draft| &draft.path).collect();

        let is_in_view = changed.iter().any(|&path| self.path.as_ref() == Some(path));
        let is_typing = self.focus.was_held();
        if is_typing
            && !is_in_view
            && let Some(&path) = changed.first()
        {
            self.open(path.clone());
        }
        if let Some(file) = self.current_file(state)
            && let Some(open) = self.files.get_mut(&file.path)
        {
            open.follow_undo(file, is_redo);
        }
        self.advice.dismiss();
    }

    pub(super) fn has_focus(&self, ui: &Ui) -> bool {
        Focus::is_held(ui)
    }

    /// Whether a press of this key in this frame is the editor's own, and no shortcut of the window.
    pub(super) fn claims(&self, ui: &Ui, key: Key) -> bool {
        let has_keys = self.has_focus(ui) || Finder::has_focus(ui);
        has_keys && keys::is_pressed_for_an_act(ui, key)
    }

    /// Its field takes the keys, even in a frame that starts with the focus nowhere.
    pub(super) fn is_asking(&self) -> bool {
        self.picker.is_some()
    }

    pub fn cursor_place(&self, state: &State) -> Option<Span> {
        let file = self.current_file(state)?;
        match self.files.get(&file.path) {
            Some(open) => Some(open.caret_place()),
            None => Some(file.span(0..0)),
        }
    }

    #[cfg(test)]
    pub fn awaits_advice(&self) -> bool {
        self.advice.is_awaited()
    }

    fn current_file(&self, state: &State) -> Option<Arc<TextFile>> {
        let path = self.path.as_ref()?;
        let visited = self.files.get(path).filter(|open| open.is_visited);
        let file = state.workspace().text(path);
        file.or(visited.map(|open| &open.file)).cloned()
    }

    pub(super) fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        self.open_if_none(state);
        if !state.layout.shows_code_over_picture()
            && let Some(clicked) = file_tabs::show(ui, self.path.as_ref(), state)
        {
            self.open(clicked);
            self.focus.request();
        }
        let Some(mut open) = self.take_open_file(state) else {
            return;
        };
        banner(ui, &open, state, out);

        let mut turn = Turn {
            open: &mut open,
            state,
            out,
        };
        self.show_finder(ui, &mut turn);
        self.show_text_area(ui, &mut turn);

        if self.path.as_ref() != Some(&open.file.path) {
            ui.ctx().request_repaint();
        }
        self.files.insert(open.file.path.clone(), open);
    }

    /// With the text that the workspace has now.
    fn take_open_file(&mut self, state: &State) -> Option<OpenFile> {
        let file = self.current_file(state)?;
        let known = self.files.remove(&file.path);
        let mut open = known.unwrap_or_else(|| OpenFile::new(file.clone()));
        open.follow(file);

        let workspace = state.workspace();
        let path = &open.file.path;
        open.is_visited = workspace.text(path).is_none();
        open.can_edit = !open.is_visited && workspace.can_edit(path);
        if let Some(place) = self.destination.take_if(|place| place.file.path == *path) {
            open.jump_to(&place);
        }
        Some(open)
    }
}

fn banner(ui: &mut Ui, open: &OpenFile, state: &State, out: &mut Outbox) {
    let path = &open.file.path;
    if !open.can_edit {
        let reason = match path.on_disk() {
            Some(_) => "No pass uses this file, so it is only shown here.",
            None => {
                "This file is built in, and cannot be changed. Your own function of the same name wins over it."
            }
        };
        ui.label(theme::faint(reason).background_color(theme::PANEL));
    }
    if state.workspace().has_conflict(path) {
        let warning = "This file changed on disk in lines that you also changed. The version you drop is kept beside it.";
        ui.label(
            egui::RichText::new(warning)
                .color(theme::WARM)
                .background_color(theme::PANEL),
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
