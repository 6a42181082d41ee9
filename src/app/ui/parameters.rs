//! The panel of parameters: looks, shared values, each pass's own, and files that can be switched.

use egui::{Align, Button, CollapsingHeader, ComboBox, Layout, RichText, ScrollArea, Ui};

use super::controls::{self, Change};
use super::{Outbox, theme};
use crate::app::command::{Command, Dialog};
use crate::app::state::{ParamValue, State, Tunable};
use crate::preset::{FileRef, Name, Owner, names};

#[derive(Default)]
pub(in crate::app) struct Parameters {
    /// It stays set until the selected pass is in the plan.
    must_scroll_to_selection: bool,
}

struct Section<'a> {
    title: &'a str,
    tunables: Vec<Tunable<'a>>,
    scroll_here: bool,
}

/// A texture or a mesh that comes from one file.
struct FileSwitch<'a> {
    resource: &'a Name,
    file: &'a FileRef,
    choices: &'a [FileRef],
}

impl Parameters {
    pub fn scroll_to_selection(&mut self) {
        self.must_scroll_to_selection = true;
    }

    pub(super) fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        let hint = "A named set of values, laid over the pipeline's own";
        controls::row(ui, "Look", hint, |ui| {
            ui.with_layout(Layout::right_to_left(Align::Min), |ui| {
                new_look_button(ui, out);
                choose_look(ui, state, out);
            });
        });
        ui.separator();

        ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            shared_section(state).show(ui, out);
            self.pass_sections(ui, state, out);
            files_section(ui, state, out);
            if !has_parameters(state) {
                explain_parameters(ui);
            }
        });
    }

    fn pass_sections(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        for (index, pass) in state.plan().description.passes.iter().enumerate() {
            let scroll_here = self.must_scroll_to_selection && state.layout.is_selected(&pass.name);
            if scroll_here {
                self.must_scroll_to_selection = false;
            }

            let mut tunables = state.playback.tunables_of(index);
            tunables.retain(|tunable| tunable.setting.owner != Owner::Shared);
            let section = Section {
                title: &pass.name,
                tunables,
                scroll_here,
            };
            ui.push_id(pass.name.as_str(), |ui| {
                if !pass.enabled {
                    ui.multiply_opacity(0.5);
                }
                section.show(ui, out);
            });
        }
    }
}

fn heading(title: &str) -> CollapsingHeader {
    CollapsingHeader::new(RichText::new(title).color(theme::ACCENT)).default_open(true)
}

impl Section<'_> {
    fn show(&self, ui: &mut Ui, out: &mut Outbox) {
        if self.tunables.is_empty() {
            return;
        }

        let mut header = heading(self.title);
        if self.scroll_here {
            header = header.open(Some(true));
        }
        let shown = header.show_unindented(ui, |ui| {
            for &tunable in &self.tunables {
                ui.push_id(&tunable.param.name, |ui| control(ui, tunable, out));
            }
            ui.add_space(4.0);
        });
        if self.scroll_here {
            shown.header_response.scroll_to_me(Some(Align::TOP));
        }
    }
}

fn control(ui: &mut Ui, tunable: Tunable<'_>, out: &mut Outbox) {
    let Some(change) = controls::show(ui, tunable.param, tunable.setting) else {
        return;
    };
    let owner = tunable.setting.owner.clone();
    let name = tunable.param.name.clone();
    match change {
        Change::Set(components) => out.send(Command::SetParam(ParamValue {
            owner,
            name,
            components,
        })),
        Change::Reset => out.send(Command::ResetParam { owner, name }),
    }
}

fn shared_section(state: &State) -> Section<'_> {
    let tunables = names(&state.plan().description.params)
        .filter_map(|name| state.playback.tunable(&Owner::Shared, name))
        .collect();
    Section {
        title: "Shared",
        tunables,
        scroll_here: false,
    }
}

fn has_parameters(state: &State) -> bool {
    let pass_count = state.plan().description.passes.len();
    (0..pass_count).any(|pass| !state.playback.tunables_of(pass).is_empty())
}

fn explain_parameters(ui: &mut Ui) {
    let example = "/// @range(0, 10) @default(1)\nvar<uniform> speed: f32;";
    ui.label(theme::faint(
        "A uniform in a shader becomes a control here:",
    ));
    ui.label(RichText::new(example).monospace());
}

fn new_look_button(ui: &mut Ui, out: &mut Outbox) {
    let button = ui.button("New…");
    if button
        .on_hover_text("Keep your changes as a new look")
        .clicked()
    {
        out.send(Command::ShowDialog(Dialog::NewLook));
    }
}

fn choose_look(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let description = &state.plan().description;
    let chosen = description.look.as_ref().map(|look| look.as_str());

    let list = ComboBox::from_id_salt("look")
        .width(ui.available_width())
        .truncate()
        .selected_text(chosen.unwrap_or("None"));
    let list = list.show_ui(ui, |ui| {
        if controls::is_newly_chosen(ui, chosen.is_none(), "None") {
            out.send(Command::ChooseLook(None));
        }
        for look in names(&description.looks) {
            if controls::is_newly_chosen(ui, chosen == Some(look), look) {
                out.send(Command::ChooseLook(Some(look.to_owned())));
            }
        }
    });
    list.response.accessible_name("Choose a look");
}

fn files_section(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let switches = file_switches(state);
    if switches.is_empty() {
        return;
    }
    heading("Files").show_unindented(ui, |ui| {
        for switch in &switches {
            controls::row(ui, switch.resource, &switch.file.0, |ui| {
                switch.show(ui, state, out)
            });
        }
    });
}

fn file_switches(state: &State) -> Vec<FileSwitch<'_>> {
    let description = &state.plan().description;
    let mut switches = Vec::new();
    for (resource, mesh) in description.meshes.iter() {
        if let Some((file, choices)) = mesh.files() {
            switches.push(FileSwitch {
                resource,
                file,
                choices,
            });
        }
    }
    for (resource, texture) in description.textures.iter() {
        if let [file] = &texture.files[..] {
            let choices = &texture.choices;
            switches.push(FileSwitch {
                resource,
                file,
                choices,
            });
        }
    }

    // A variation cannot edit what its base declares.
    switches.retain(|switch| switch.resource.span.file.path == *state.project.pipeline_file());
    switches
}

impl FileSwitch<'_> {
    fn show(&self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        let list = ComboBox::from_id_salt(self.resource.as_str())
            .width(ui.available_width())
            .truncate()
            .selected_text(self.file.resolve().file_name());
        let list = list.show_ui(ui, |ui| self.list(ui, state, out));
        list.response
            .accessible_name(format!("File of {}", self.resource));
    }

    fn list(&self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        let mut files: Vec<&FileRef> = self.choices.iter().collect();
        if !self.choices.contains(self.file) {
            files.insert(0, self.file);
        }
        for file in files {
            if controls::is_newly_chosen(ui, file == self.file, &file.resolve().file_name()) {
                out.send(Command::SetFile {
                    resource: self.resource.value.clone(),
                    file: file.0.value.clone(),
                });
            }
        }

        let other = Button::selectable(false, "Another file…");
        let other = ui
            .add_enabled(state.workspace().has_folder(), other)
            .on_disabled_hover_text("Save this as a project first");
        if other.clicked() {
            let resource = self.resource.value.clone();
            out.send(Command::ShowDialog(Dialog::SwitchFile { resource }));
        }
    }
}
