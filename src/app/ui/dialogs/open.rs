//! The "Open" dialog: the gallery of built-in presets, recent projects, and any path.

use std::path::Path;

use egui::{RichText, ScrollArea, Ui};

use super::Next;
use super::buttons::Answer;
use super::gallery::Gallery;
use super::path_field::{Browse, PathField};
use crate::app::command::Command;
use crate::app::state::State;
use crate::app::ui::{Outbox, menu_bar, theme};
use crate::files::Diagnostic;
use crate::project::{OpenOptions, Project};

/// The height that the title, the path and the buttons need.
const ROOM_AROUND_LISTS: f32 = 220.0;
const ROOM_FOR_FILES: f32 = 180.0;
const WHAT_OPENS: &str =
    "A pipeline, a folder, a shader, a Shadertoy export, a bundle, a page or a screenshot.";

/// It stays until a project has opened.
pub(super) fn show(
    ui: &mut Ui,
    gallery: &Gallery,
    field: &mut PathField,
    state: &State,
    out: &mut Outbox,
) -> Next {
    let mut height = ui.ctx().content_rect().height() - ROOM_AROUND_LISTS;
    if field.shows_list() {
        height -= ROOM_FOR_FILES;
    }
    ScrollArea::vertical().max_height(height).show(ui, |ui| {
        gallery.show(ui, out);
        if !state.preferences.recent.is_empty() {
            ui.add_space(6.0);
            ui.label(RichText::new("Recent").color(theme::ACCENT));
            menu_bar::recent_projects(ui, state, out);
        }
    });

    ui.add_space(6.0);
    let mut hint = WHAT_OPENS.to_owned();
    if state.layout.takes_dropped_files {
        hint.push_str(" Or drop it on the window.");
    }
    ui.label(theme::faint(hint));
    match field.ask(ui, Browse::File, "Open") {
        Some(Answer::Accept) => {
            field.fault = why_it_cannot_open(&field.path());
            if field.fault.is_none() {
                out.send(Command::Open(field.path()));
            }
            Next::Stay
        }
        Some(Answer::Cancel) => Next::Close,
        None => Next::Stay,
    }
}

fn why_it_cannot_open(path: &Path) -> Option<Diagnostic> {
    // A file that holds several shaders is no fault: the user is asked which.
    let options = OpenOptions {
        shader: Some("1".into()),
        media: None,
    };
    Project::locate_with(Some(path), &options).err()
}
