//! The top bar: menus, the project's name, and whether it is saved.

use std::time::SystemTime;

use egui::{Align, Button, Label, Layout, RichText, Ui};

use super::shortcuts::{self, Shortcut};
use super::{Outbox, theme};
use crate::app::command::{Command, Leaving};
use crate::app::state::State;
use crate::app::wording;
use crate::files::FilePath;
use crate::recovery::Source;

pub(super) fn show(ui: &mut Ui, state: &State, out: &mut Outbox) {
    egui::MenuBar::new().ui(ui, |ui| {
        ui.spacing_mut().button_padding.x = 7.0;
        ui.menu_button("Project", |ui| project_menu(ui, state, out));
        ui.menu_button("Edit", |ui| edit_menu(ui, state, out));
        ui.menu_button("View", |ui| view_menu(ui, state, out));
        ui.menu_button("Share", |ui| share_menu(ui, state, out));
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            save_state(ui, state, out);
            postponed_offer(ui, state, out);
            project_name(ui, state);
        });
    });
}

fn item(ui: &mut Ui, shortcut: Shortcut, out: &mut Outbox) {
    item_enabled_if(ui, true, shortcut, out);
}

fn item_enabled_if(ui: &mut Ui, is_enabled: bool, shortcut: Shortcut, out: &mut Outbox) {
    let button = Button::new(shortcut.name).shortcut_text(shortcut.keys(ui));
    if ui.add_enabled(is_enabled, button).clicked() {
        out.send(shortcut.command);
    }
}

fn project_menu(ui: &mut Ui, state: &State, out: &mut Outbox) {
    item(ui, shortcuts::OPEN, out);
    ui.add_enabled_ui(!state.preferences.recent.is_empty(), |ui| {
        ui.menu_button("Recent", |ui| recent_projects(ui, state, out));
    });
    let keeping = &state.project.keeping;
    ui.add_enabled_ui(!keeping.left_elsewhere.is_empty(), |ui| {
        ui.menu_button("Recover", |ui| projects_to_recover(ui, state, out));
    });
    ui.separator();
    item(ui, shortcuts::SAVE, out);
    item(ui, shortcuts::SAVE_AS, out);
    item_enabled_if(ui, keeping.can_restore(), shortcuts::RESTORE, out);
    if state.project.overrules_loop_budget() && ui.button("Trust its loop budget").clicked() {
        out.send(Command::TrustLoopBudget);
    }
    ui.separator();
    item(ui, shortcuts::QUIT, out);
}

fn edit_menu(ui: &mut Ui, state: &State, out: &mut Outbox) {
    item_enabled_if(ui, state.workspace().can_undo(), shortcuts::UNDO, out);
    item_enabled_if(ui, state.workspace().can_redo(), shortcuts::REDO, out);
    item(ui, shortcuts::SHOW_HISTORY, out);
    ui.separator();
    item(ui, shortcuts::FIND, out);
    item(ui, shortcuts::EDIT_OUTSIDE, out);
}

fn view_menu(ui: &mut Ui, state: &State, out: &mut Outbox) {
    item(ui, shortcuts::TOGGLE_PANELS, out);
    item(ui, shortcuts::CODE_OVER_PICTURE, out);
    item(ui, shortcuts::FULL_SCREEN, out);
    let mut shows_passes = state.layout.shows_passes;
    if ui.checkbox(&mut shows_passes, "List of passes").changed() {
        out.send(Command::ShowPassList(shows_passes));
    }
    ui.separator();
    item(ui, shortcuts::RESTART, out);
    item(ui, shortcuts::CLEAR_BUFFERS, out);
    item(ui, shortcuts::RESET_CAMERA, out);
    item(ui, shortcuts::RESET_GPU, out);
    ui.separator();
    item(ui, shortcuts::SHOW_SHORTCUTS, out);
}

fn share_menu(ui: &mut Ui, state: &State, out: &mut Outbox) {
    item(ui, shortcuts::SCREENSHOT, out);
    let mut with_sources = !state.preferences.screenshots_without_sources;
    let checkbox = ui
        .checkbox(&mut with_sources, "Screenshots include the sources")
        .on_hover_text("Anyone who has the picture can then open the scene and read its shaders");
    if checkbox.changed() {
        out.send(Command::IncludeSourcesInScreenshots(with_sources));
    }
    ui.separator();
    item(ui, shortcuts::EXPORT, out);
    item(ui, shortcuts::PACK, out);
    item(ui, shortcuts::MAKE_PAGE, out);
}

pub(super) fn recent_projects(ui: &mut Ui, state: &State, out: &mut Outbox) {
    for path in state.preferences.recent.iter().filter(|path| path.exists()) {
        let button = Button::new(FilePath::disk(path).to_string()).frame_when_inactive(false);
        if ui.add(button).clicked() {
            out.send(Command::Open(path.clone()));
        }
    }
}

/// Opening one of them brings the offer of its changes.
fn projects_to_recover(ui: &mut Ui, state: &State, out: &mut Outbox) {
    ui.label(theme::faint("Other projects with unsaved changes").small());
    for left in &state.project.keeping.left_elsewhere {
        let age = wording::age(left.written, SystemTime::now());
        let button = ui.add(Button::new(left.origin.name()).shortcut_text(age));
        let (place, open) = match &left.origin.source {
            Source::Preset(name) => (
                "Built in".to_owned(),
                Command::Leave(Leaving::Preset(name.clone())),
            ),
            Source::File(path) => (
                FilePath::disk(path).to_string(),
                Command::Open(path.clone()),
            ),
        };
        if button.on_hover_text(place).clicked() {
            out.send(open);
        }
    }
}

fn postponed_offer(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let keeping = &state.project.keeping;
    if !keeping.is_postponed || keeping.offer().is_none() {
        return;
    }
    let button = ui
        .button(RichText::new("Recover…").color(theme::WARM))
        .on_hover_text("An earlier run left unsaved changes");
    if button.clicked() {
        out.send(Command::PostponeLeftChanges(false));
    }
}

fn save_state(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let unsaved = state.project.unsaved_file_names();
    let is_saved = unsaved.is_empty();
    let has_folder = state.workspace().has_folder();

    if !is_saved || !has_folder {
        let label = if has_folder {
            "Save"
        } else {
            "Save as a project"
        };
        let fill = if is_saved {
            theme::RAISED
        } else {
            theme::SELECTED
        };
        let button = ui
            .add(Button::new(label).fill(fill))
            .on_hover_text(shortcuts::SAVE.keys(ui));
        if button.clicked() {
            out.send(Command::Save);
        }
    }
    if is_saved {
        return;
    }
    match state.project.keeping.run.journal.fault() {
        Some(fault) => ui
            .colored_label(theme::ERROR, "Unsaved changes, with no backup")
            .on_hover_text(fault.to_sentence()),
        None => ui
            .colored_label(theme::WARM, "Unsaved changes")
            .on_hover_text(unsaved.join("\n")),
    };
}

fn project_name(ui: &mut Ui, state: &State) {
    let metadata = &state.plan().description.metadata;
    let facts = [
        &metadata.description,
        &metadata.author,
        &metadata.credit,
        &metadata.license,
    ];
    let mut lines: Vec<String> = facts.into_iter().flatten().cloned().collect();
    lines.push(state.workspace().project.main_file().to_string());

    ui.add(Label::new(theme::faint(state.title())).truncate())
        .on_hover_text(lines.join("\n"));
}
