//! The top bar: menus, the project's name, and whether it is saved.

use egui::{Align, Layout, RichText, Ui};

use super::commands::Command;
use super::{Panels, theme};
use crate::app::studio::Studio;
use crate::files::FilePath;

impl Panels {
    pub(super) fn menu_bar(&mut self, ui: &mut Ui, studio: &mut Studio) {
        use Command::*;
        egui::MenuBar::new().ui(ui, |ui| {
            ui.spacing_mut().button_padding.x = 7.0;
            ui.menu_button("Project", |ui| {
                self.menu_item(ui, Open, studio);
                ui.add_enabled_ui(!studio.settings.recent.is_empty(), |ui| {
                    ui.menu_button("Recent", |ui| self.recent_projects(ui, studio))
                });
                self.menu_group(ui, &[Save, SaveAs], studio);
                self.menu_group(ui, &[Quit], studio);
            });
            ui.menu_button("Edit", |ui| {
                [Undo, Redo, Find, EditOutside]
                    .into_iter()
                    .for_each(|command| self.menu_item(ui, command, studio))
            });
            ui.menu_button("View", |ui| {
                self.menu_item(ui, TogglePanels, studio);
                self.menu_item(ui, FullScreen, studio);
                ui.checkbox(&mut self.shows_passes, "List of passes");
                self.menu_group(ui, &[Restart, ClearBuffers, ResetCamera, ResetGpu], studio);
                self.menu_group(ui, &[ShowShortcuts], studio);
            });
            ui.menu_button("Share", |ui| {
                self.menu_item(ui, Screenshot, studio);
                let mut with_sources = !studio.settings.screenshots_without_sources;
                let hint =
                    "Anyone who has the picture can then open the scene and read its shaders";
                if ui
                    .checkbox(&mut with_sources, "Screenshots include the sources")
                    .on_hover_text(hint)
                    .changed()
                {
                    studio.settings.screenshots_without_sources = !with_sources;
                    studio.settings.store();
                }
                self.menu_group(ui, &[Export, Pack], studio);
            });
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                self.save_state(ui, studio)
            });
        });
    }

    fn menu_group(&mut self, ui: &mut Ui, commands: &[Command], studio: &mut Studio) {
        ui.separator();
        commands
            .iter()
            .for_each(|&command| self.menu_item(ui, command, studio));
    }

    pub(super) fn recent_projects(&mut self, ui: &mut Ui, studio: &mut Studio) {
        for path in studio
            .settings
            .recent
            .clone()
            .into_iter()
            .filter(|path| path.exists())
        {
            if ui
                .add(
                    egui::Button::new(FilePath::disk(&path).to_string()).frame_when_inactive(false),
                )
                .clicked()
            {
                self.open(path, studio);
            }
        }
    }

    fn save_state(&mut self, ui: &mut Ui, studio: &mut Studio) {
        let unsaved: Vec<String> = studio
            .workspace
            .unsaved()
            .map(FilePath::file_name)
            .collect();
        if !unsaved.is_empty() || !studio.workspace.has_folder() {
            let label = if studio.workspace.has_folder() {
                "Save"
            } else {
                "Save as a project"
            };
            let fill = if unsaved.is_empty() {
                theme::RAISED
            } else {
                theme::SELECTED
            };
            if ui
                .add(egui::Button::new(label).fill(fill))
                .on_hover_text(Command::Save.describe(ui).1)
                .clicked()
            {
                self.run(Command::Save, studio);
            }
        }
        if !unsaved.is_empty() {
            ui.label(RichText::new("Unsaved changes").color(theme::WARM))
                .on_hover_text(unsaved.join("\n"));
        }
        let metadata = &studio.plan().description.metadata;
        let about = [
            &metadata.description,
            &metadata.author,
            &metadata.credit,
            &metadata.license,
            &Some(studio.workspace.project.main_file().to_string()),
        ];
        ui.add(egui::Label::new(theme::faint(studio.title())).truncate())
            .on_hover_text(
                about
                    .into_iter()
                    .flatten()
                    .cloned()
                    .collect::<Vec<_>>()
                    .join("\n"),
            );
    }
}
