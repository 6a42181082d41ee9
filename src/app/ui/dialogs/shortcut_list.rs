//! The list of keys and gestures.

use egui::{Grid, Key, Modifiers, Ui};

use super::{Next, buttons};
use crate::app::ui::{editor, shortcuts, theme};

struct Entry {
    keys: String,
    action: &'static str,
}

pub(super) fn show(ui: &mut Ui) -> Next {
    let entries = if shows_editor(ui) {
        editor_entries(ui)
    } else {
        entries(ui)
    };
    let (left, right) = entries.split_at(entries.len().div_ceil(2));
    Grid::new("shortcuts").spacing([18.0, 4.0]).show(ui, |ui| {
        for (row, entry) in left.iter().enumerate() {
            show_entry(ui, entry);
            if let Some(entry) = right.get(row) {
                show_entry(ui, entry);
            }
            ui.end_row();
        }
    });

    let is_clicked = buttons::single(ui, "Close");
    let is_pressed = ui.input_mut(|input| input.consume_key(Modifiers::NONE, Key::F1));
    if is_clicked || is_pressed {
        Next::Close
    } else {
        Next::Stay
    }
}

/// Shows the two tabs, and says which is open.
fn shows_editor(ui: &mut Ui) -> bool {
    let id = egui::Id::unique("shortcuts of the editor");
    let mut shows_editor = ui.data(|data| data.get_temp(id)).unwrap_or(false);
    ui.horizontal(|ui| {
        for (name, is_editor) in [("In the window", false), ("In the editor", true)] {
            if theme::tab(ui, shows_editor == is_editor, name).clicked() {
                shows_editor = is_editor;
            }
        }
    });
    ui.add_space(4.0);
    ui.data_mut(|data| data.insert_temp(id, shows_editor));
    shows_editor
}

fn editor_entries(ui: &Ui) -> Vec<Entry> {
    let listed = editor::listed_keys(ui).into_iter();
    listed
        .map(|(keys, action)| Entry { keys, action })
        .collect()
}

fn show_entry(ui: &mut Ui, entry: &Entry) {
    ui.colored_label(theme::ACCENT, &entry.keys);
    ui.label(entry.action);
}

fn entries(ui: &Ui) -> Vec<Entry> {
    let mut entries = Vec::new();
    for shortcut in shortcuts::LISTED {
        entries.push(Entry {
            keys: shortcut.keys(ui),
            action: shortcut.name.trim_end_matches('…'),
        });
    }

    let ctrl = shortcuts::command_key(ui);
    let gestures = [
        ("Right drag".to_owned(), "Turn the camera"),
        ("Wheel".to_owned(), "Zoom"),
        (format!("{ctrl}+drag"), "Change a number in the code"),
        (format!("{ctrl}+Plus, Minus"), "Scale the panels"),
    ];
    for (keys, action) in gestures {
        entries.push(Entry { keys, action });
    }
    entries
}
