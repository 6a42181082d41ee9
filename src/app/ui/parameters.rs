//! The panel of parameters: looks, files that can be switched, shared values, and each pass's own.

use egui::{Align, ComboBox, Layout, RichText, Ui};

use super::dialogs::Dialog;
use super::path_field::PathField;
use super::{Panels, controls, theme};
use crate::app::studio::Studio;
use crate::plan::{Plan, Setting};
use crate::preset::{Edit, FileRef, Name, Owner, names};
use crate::shader::Param;

impl Panels {
    pub(super) fn parameters(&mut self, ui: &mut Ui, studio: &mut Studio) {
        let scene = studio.renderer.scene().clone();
        let plan = &scene.plan;
        self.looks(ui, plan, studio);
        ui.separator();
        egui::ScrollArea::vertical()
            .auto_shrink(false)
            .show(ui, |ui| {
                let of_pass = |index: usize| -> Vec<(&Param, Setting)> {
                    let params = plan.controls[index]
                        .shader
                        .iter()
                        .flat_map(|shader| &shader.interface.params);
                    params
                        .zip(studio.renderer.values().of_pass(index).iter().cloned())
                        .collect()
                };
                let by_pass: Vec<Vec<(&Param, Setting)>> =
                    (0..plan.controls.len()).map(of_pass).collect();
                let first_shared = |name: &str| {
                    by_pass.iter().flatten().find(|(param, setting)| {
                        setting.owner == Owner::Shared && param.name == name
                    })
                };
                section(
                    ui,
                    "Shared",
                    names(&plan.description.params)
                        .filter_map(first_shared)
                        .collect(),
                    false,
                    studio,
                );
                for (pass, params) in plan.description.passes.iter().zip(&by_pass) {
                    let is_new = self.selected_pass.as_ref() == Some(&pass.name.value)
                        && std::mem::take(&mut self.selection_is_new);
                    ui.push_id(pass.name.as_str(), |ui| {
                        ui.multiply_opacity(if pass.enabled { 1.0 } else { 0.5 });
                        section(
                            ui,
                            &pass.name,
                            params
                                .iter()
                                .filter(|(_, setting)| setting.owner != Owner::Shared)
                                .collect(),
                            is_new,
                            studio,
                        );
                    });
                }
                self.files(ui, plan, studio);
                if by_pass.iter().all(Vec::is_empty) {
                    ui.label(theme::faint(
                        "A uniform in a shader becomes a control here:",
                    ));
                    ui.label(
                        RichText::new("/// @range(0, 10) @default(1)\nvar<uniform> speed: f32;")
                            .monospace(),
                    );
                }
            });
    }

    fn looks(&mut self, ui: &mut Ui, plan: &Plan, studio: &mut Studio) {
        controls::row(
            ui,
            "Look",
            "A named set of values, laid over the pipeline's own",
            |ui| {
                ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                    if ui
                        .button("New…")
                        .on_hover_text("Keep your changes as a new look")
                        .clicked()
                    {
                        self.dialog = Some(Dialog::NewLook(String::new()));
                    }
                    choose_look(ui, plan, studio);
                });
            },
        );
    }

    fn files(&mut self, ui: &mut Ui, plan: &Plan, studio: &mut Studio) {
        let description = &plan.description;
        let pictures =
            description
                .textures
                .iter()
                .filter_map(|(name, texture)| match &texture.files[..] {
                    [file] => Some((name, (file, &texture.choices[..]))),
                    _ => None,
                });
        let models = description
            .meshes
            .iter()
            .filter_map(|(name, mesh)| Some((name, mesh.files()?)));
        let files: Vec<_> = models
            .chain(pictures)
            .filter(|(name, _)| name.span.file.path == studio.workspace.project.pipeline)
            .collect();
        if !files.is_empty() {
            heading("Files").show_unindented(ui, |ui| {
                files.into_iter().for_each(|(name, (file, choices))| {
                    self.file_switch(ui, name, file, choices, studio)
                })
            });
        }
    }

    fn file_switch(
        &mut self,
        ui: &mut Ui,
        name: &Name,
        file: &FileRef,
        choices: &[FileRef],
        studio: &mut Studio,
    ) {
        controls::row(ui, name, &file.0, |ui| {
            let list = ComboBox::from_id_salt(name.as_str())
                .width(ui.available_width())
                .truncate()
                .selected_text(file.resolve().file_name());
            let list = list.show_ui(ui, |ui| {
                for choice in Some(file)
                    .filter(|file| !choices.contains(file))
                    .into_iter()
                    .chain(choices)
                {
                    if ui
                        .selectable_label(choice == file, choice.resolve().file_name())
                        .clicked()
                        && choice != file
                    {
                        studio.change(|workspace, _| {
                            workspace.edit(
                                &[Edit::SetFile {
                                    resource: name.value.clone(),
                                    file: choice.0.value.clone(),
                                }],
                                None,
                            )
                        });
                    }
                }
                let other = ui.add_enabled(
                    studio.workspace.has_folder(),
                    egui::Button::selectable(false, "Another file…"),
                );
                if other
                    .on_disabled_hover_text("Save this as a project first")
                    .clicked()
                {
                    self.dialog =
                        Some(Dialog::SwitchFile(name.value.clone(), PathField::default()));
                }
            });
            list.response.accessible_name(format!("File of {name}"));
        });
    }
}

fn choose_look(ui: &mut Ui, plan: &Plan, studio: &mut Studio) {
    let chosen = plan.description.look.as_ref().map(|look| look.as_str());
    let list = ComboBox::from_id_salt("look")
        .width(ui.available_width())
        .truncate()
        .selected_text(chosen.unwrap_or("None"));
    let list = list.show_ui(ui, |ui| {
        for look in [None]
            .into_iter()
            .chain(names(&plan.description.looks).map(Some))
        {
            if ui
                .selectable_label(look == chosen, look.unwrap_or("None"))
                .clicked()
                && look != chosen
            {
                studio.change(|workspace, _| {
                    workspace.edit(&[Edit::ChooseLook(look.map(str::to_owned))], None)
                });
            }
        }
    });
    list.response.accessible_name("Choose a look");
}

fn heading(title: &str) -> egui::CollapsingHeader {
    egui::CollapsingHeader::new(RichText::new(title).color(theme::ACCENT)).default_open(true)
}

fn section(
    ui: &mut Ui,
    title: &str,
    params: Vec<&(&Param, Setting)>,
    scroll_here: bool,
    studio: &mut Studio,
) {
    if params.is_empty() {
        return;
    }
    let shown = heading(title)
        .open(scroll_here.then_some(true))
        .show_unindented(ui, |ui| {
            for (param, setting) in params {
                if let Some(change) = ui
                    .push_id(&param.name, |ui| controls::show(ui, param, setting))
                    .inner
                {
                    studio.set_param(&setting.owner, param, change);
                }
            }
            ui.add_space(4.0);
        });
    if scroll_here {
        shown.header_response.scroll_to_me(Some(Align::TOP));
    }
}
