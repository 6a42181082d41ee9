//! The panels. They hold only what is open and selected; everything else lives in the studio.

mod commands;
mod controls;
mod dialogs;
mod editor;
mod export_form;
mod icons;
mod inspector;
mod menu_bar;
mod open_form;
mod overlays;
mod parameters;
mod passes;
mod path_field;
mod picture;
#[cfg(test)]
mod tests;
mod theme;
mod transport;

use egui::{Panel, Ui};

use super::studio::Studio;
use crate::files::Span;
use dialogs::{Dialog, Leaving};
use editor::Editor;
pub(super) use theme::{BACKDROP, apply_theme};

/// What only the window can do.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Request {
    Quit,
    ToggleFullScreen,
    LeaveFullScreen,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Tab {
    Parameters,
    Code,
    Inspector,
}

pub(super) struct Panels {
    visible: bool,
    shows_passes: bool,
    tab: Tab,
    selected_pass: Option<String>,
    /// The parameters should scroll to the selected pass.
    selection_is_new: bool,
    editor: Editor,
    dialog: Option<Dialog>,
    gallery: Option<open_form::Gallery>,
    requests: Vec<Request>,
}

impl Panels {
    pub fn new(visible: bool) -> Panels {
        Panels {
            visible,
            shows_passes: true,
            tab: Tab::Parameters,
            selected_pass: None,
            selection_is_new: false,
            editor: Editor::default(),
            dialog: None,
            gallery: None,
            requests: Vec::new(),
        }
    }

    pub fn take_requests(&mut self) -> Vec<Request> {
        std::mem::take(&mut self.requests)
    }

    pub fn forget_textures(&mut self) {
        self.gallery = None;
    }

    pub fn ask_to_quit(&mut self, studio: &mut Studio) {
        self.leave(Leaving::Quit, studio);
    }

    pub fn show(&mut self, ui: &mut Ui, studio: &mut Studio) {
        if let Some(dropped) = ui.input(|input| {
            input
                .raw
                .dropped_files
                .first()
                .map(|file| file.path().to_owned())
        }) {
            self.open(dropped, studio);
        }
        if ui.input(|input| input.pointer.any_down()) {
            studio.workspace.prolong_gesture();
        }
        self.run_shortcuts(ui, studio);
        let is_inspecting = self.visible && self.tab == Tab::Inspector;
        if is_inspecting != studio.viewer.lens.is_some() {
            studio.viewer.lens = is_inspecting.then(Default::default);
            studio.gauges.invalidate();
        }
        if self.visible {
            self.show_panels(ui, studio);
        }
        let area = picture::show(ui, studio, !self.visible);
        self.show_overlays(ui, area, studio);
        self.show_dialog(ui, studio);
    }

    fn show_panels(&mut self, ui: &mut Ui, studio: &mut Studio) {
        let width = ui.available_width();
        Panel::top("menu bar")
            .frame(theme::bar())
            .show(ui, |ui| self.menu_bar(ui, studio));
        Panel::bottom("transport")
            .frame(theme::bar())
            .show(ui, |ui| self.transport(ui, studio));
        // Code needs the room more than the list does.
        if self.shows_passes && (self.tab != Tab::Code || width >= 1500.0) {
            Panel::left("passes")
                .frame(theme::panel())
                .default_size(252.0)
                .size_range(200.0..=480.0)
                .show(ui, |ui| self.passes(ui, studio));
        }
        let side = match self.tab {
            Tab::Code => Panel::right("code")
                .default_size(0.5 * width)
                .size_range(300.0..=(0.8 * width).max(300.0)),
            _ => Panel::right("side")
                .default_size(316.0)
                .size_range(280.0..=600.0),
        };
        side.frame(theme::panel()).show(ui, |ui| {
            ui.take_available_space();
            ui.horizontal(|ui| {
                for (tab, name) in [
                    (Tab::Parameters, "Parameters"),
                    (Tab::Code, "Code"),
                    (Tab::Inspector, "Inspector"),
                ] {
                    if theme::tab(ui, self.tab == tab, name).clicked() {
                        self.open_tab(tab, studio);
                    }
                }
            });
            ui.add_space(4.0);
            // A child takes no room in its parent, so a row that is too wide cannot widen the panel.
            let ui =
                &mut ui.new_child(egui::UiBuilder::new().max_rect(ui.available_rect_before_wrap()));
            match self.tab {
                Tab::Parameters => self.parameters(ui, studio),
                Tab::Code => self.editor.show(ui, studio),
                Tab::Inspector => inspector::show(ui, studio),
            }
        });
    }

    fn open_tab(&mut self, tab: Tab, studio: &Studio) {
        (self.visible, self.tab) = (true, tab);
        if tab == Tab::Code {
            self.editor.open_if_none(studio);
        }
    }

    fn select(&mut self, pass: &str, studio: &Studio) {
        (self.selected_pass, self.selection_is_new) = (Some(pass.to_owned()), true);
        if let Some(pass) = studio.plan().description.pass(pass) {
            self.editor.open(pass.shader.resolve());
        }
    }

    fn go_to(&mut self, place: &Span) {
        (self.visible, self.tab) = (true, Tab::Code);
        self.editor.go_to(place);
    }
}
