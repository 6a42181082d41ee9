//! The small dialogs that ask one thing.

use std::path::Path;

use egui::{Key, ScrollArea, TextEdit, Ui};

use super::Next;
use super::buttons::{self, Answer};
use crate::app::command::{Command, Leaving};
use crate::app::state::State;
use crate::app::ui::{Outbox, theme};
use crate::preset::lookup;

#[derive(Clone, Copy)]
enum UnsavedAnswer {
    Save,
    Discard,
    Cancel,
}

pub(super) fn unsaved(ui: &mut Ui, leaving: &Leaving, state: &State, out: &mut Outbox) -> Next {
    ui.label(state.project.unsaved_file_names().join(", "));
    let answers = [
        ("Save them", UnsavedAnswer::Save),
        ("Discard them", UnsavedAnswer::Discard),
        ("Cancel", UnsavedAnswer::Cancel),
    ];
    let answer = match buttons::row(ui, &answers) {
        Some(clicked) => clicked,
        None if ui.input(|input| input.key_pressed(Key::Enter)) && !is_new(ui) => {
            UnsavedAnswer::Save
        }
        None => return Next::Stay,
    };
    match answer {
        UnsavedAnswer::Save => out.send(Command::SaveAndLeave(leaving.clone())),
        UnsavedAnswer::Discard => out.send(Command::DiscardAndLeave(leaving.clone())),
        UnsavedAnswer::Cancel => {}
    }
    Next::Close
}

/// In its first frame, an Enter is the one that opened the dialog.
fn is_new(ui: &Ui) -> bool {
    !ui.memory(|memory| memory.areas().visible_last_frame(&ui.layer_id()))
}

pub(super) fn new_look(ui: &mut Ui, typed: &mut String, state: &State, out: &mut Outbox) -> Next {
    ui.label(theme::faint(
        "Your unsaved changes move into the look, and you can switch back to it at any time.",
    ));
    let field = TextEdit::singleline(typed)
        .hint_text("Its name")
        .desired_width(f32::INFINITY);
    let field = ui.add(field).accessible_name("Name of the look");
    let entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
    if typed.is_empty() {
        field.request_focus();
    }

    let name = typed.trim();
    let is_taken = lookup(&state.plan().description.looks, name).is_some();
    if is_taken {
        ui.colored_label(theme::WARM, "There is a look of that name.");
    }

    let answer = buttons::accept_or_cancel(ui, "Keep it");
    let is_accepted = entered || answer == Some(Answer::Accept);
    if is_accepted && !is_taken && !name.is_empty() {
        out.send(Command::SaveLook(name.to_owned()));
        return Next::Close;
    }
    match answer {
        Some(Answer::Cancel) => Next::Close,
        _ => Next::Stay,
    }
}

pub(super) fn pick_shader(ui: &mut Ui, path: &Path, titles: &[String], out: &mut Outbox) -> Next {
    let mut picked = None;
    ScrollArea::vertical().max_height(400.0).show(ui, |ui| {
        ui.vertical_centered_justified(|ui| {
            for (index, title) in titles.iter().enumerate() {
                if ui.button(title).clicked() {
                    picked = Some(index + 1);
                }
            }
        });
    });
    let is_cancelled = buttons::single(ui, "Cancel");

    if picked.is_some() {
        out.send(Command::Leave(Leaving::Open {
            path: path.to_owned(),
            shader: picked,
        }));
        return Next::Close;
    }
    if is_cancelled {
        Next::Close
    } else {
        Next::Stay
    }
}
