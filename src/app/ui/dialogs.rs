//! The modal dialogs, one at a time.

use std::path::PathBuf;

use egui::{Align, Layout, Ui};

use super::commands::COMMANDS;
use super::export_form::ExportForm;
use super::path_field::{Browse, PathField};
use super::{Panels, Request, open_form, theme};
use crate::app::studio::Studio;
use crate::files::{Diagnostic, FilePath};
use crate::preset::{Edit, lookup};
use crate::project::shader_titles;

/// Something that would drop unsaved changes.
#[derive(Clone)]
pub(super) enum Leaving {
    Quit,
    /// With the number of a shader, for an export that holds several.
    Open(PathBuf, Option<usize>),
    Preset(String),
}

pub(super) enum Dialog {
    Open(PathField),
    Unsaved(Leaving),
    SaveAs(PathField, Option<Leaving>),
    Export(ExportForm),
    Pack(PathField),
    NewLook(String),
    /// Of the texture or mesh of this name.
    SwitchFile(String, PathField),
    /// A Shadertoy account export, and the titles of its shaders.
    PickShader(PathBuf, Vec<String>),
    Shortcuts,
}

impl Dialog {
    pub fn save_as(studio: &Studio, then: Option<Leaving>) -> Dialog {
        let candidate = |number: u32| {
            FilePath::disk(if number > 1 {
                format!("{}-{number}", studio.slug())
            } else {
                studio.slug()
            })
            .as_path()
            .to_owned()
        };
        Dialog::SaveAs(
            PathField::holding(
                &(1..100)
                    .map(candidate)
                    .find(|folder| !folder.exists())
                    .unwrap_or_default(),
            ),
            then,
        )
    }

    fn title(&self) -> &'static str {
        match self {
            Dialog::Open(_) => "Open a project",
            Dialog::Unsaved(_) => "Save your changes?",
            Dialog::SaveAs(..) => "Save into a folder",
            Dialog::Export(_) => "Export a picture or a clip",
            Dialog::Pack(_) => "Pack into one file",
            Dialog::NewLook(_) => "New look",
            Dialog::SwitchFile(..) => "Use another file",
            Dialog::PickShader(..) => "Which shader?",
            Dialog::Shortcuts => "Keys and pointer",
        }
    }
}

/// A dialog's buttons, the first of them its default. Gives the index of the one that was clicked.
pub(super) fn buttons(ui: &mut Ui, labels: &[&str]) -> Option<usize> {
    ui.add_space(8.0);
    let row = ui.allocate_ui_with_layout(
        egui::vec2(ui.available_width(), 24.0),
        Layout::right_to_left(Align::Center),
        |ui| {
            let button = |index: usize| {
                egui::Button::new(labels[index])
                    .fill(if index == 0 {
                        theme::SELECTED
                    } else {
                        theme::RAISED
                    })
                    .min_size([76.0, 24.0].into())
            };
            (0..labels.len()).fold(None, |clicked, index| {
                ui.add(button(index)).clicked().then_some(index).or(clicked)
            })
        },
    );
    row.inner
}

/// A path, and a button that acts on it. True when the dialog is done.
fn path_form(
    ui: &mut Ui,
    field: &mut PathField,
    browse: Browse,
    verb: &str,
    studio: &mut Studio,
    act: impl FnOnce(&mut Studio, PathBuf) -> Result<(), Diagnostic>,
) -> bool {
    let (entered, pressed) = (
        field.show(ui, browse, &studio.wake),
        buttons(ui, &[verb, "Cancel"]),
    );
    if (entered || pressed == Some(0)) && !field.text.trim().is_empty() {
        field.fault = act(studio, field.path()).err();
        return field.fault.is_none();
    }
    pressed == Some(1)
}

impl Panels {
    pub fn open(&mut self, path: PathBuf, studio: &mut Studio) {
        match shader_titles(&path).unwrap_or_default() {
            titles if titles.len() > 1 => self.dialog = Some(Dialog::PickShader(path, titles)),
            _ => self.leave(Leaving::Open(path, None), studio),
        }
    }

    /// Asks first if anything is unsaved.
    pub(super) fn leave(&mut self, leaving: Leaving, studio: &mut Studio) {
        match studio.workspace.is_saved() {
            false => self.dialog = Some(Dialog::Unsaved(leaving)),
            true => self.leave_now(leaving, studio),
        }
    }

    fn leave_now(&mut self, leaving: Leaving, studio: &mut Studio) {
        let opened = match leaving {
            Leaving::Quit => return self.requests.push(Request::Quit),
            Leaving::Open(path, number) => {
                studio.open(&path, number.map(|number| number.to_string()))
            }
            Leaving::Preset(name) => studio.open_preset(&name),
        };
        if studio.attempt(opened).is_some() {
            (self.editor, self.selected_pass) = Default::default();
        }
    }

    pub(super) fn show_dialog(&mut self, ui: &Ui, studio: &mut Studio) {
        let Some(mut dialog) = self.dialog.take() else {
            return;
        };
        let frame = theme::card().fill(theme::PANEL).inner_margin(18);
        let modal = egui::Modal::new(egui::Id::unique(dialog.title()))
            .frame(frame)
            .show(ui.ctx(), |ui| {
                ui.set_width(if matches!(dialog, Dialog::Open(_) | Dialog::Shortcuts) {
                    open_form::WIDTH
                } else {
                    440.0
                });
                ui.heading(dialog.title());
                ui.add_space(6.0);
                self.dialog_body(ui, &mut dialog, studio)
            });
        // The body may have opened the next dialog.
        if !modal.inner && !modal.should_close() && self.dialog.is_none() {
            self.dialog = Some(dialog);
        }
    }

    fn dialog_body(&mut self, ui: &mut Ui, dialog: &mut Dialog, studio: &mut Studio) -> bool {
        match dialog {
            Dialog::Open(field) => self.open_form(ui, field, studio),
            Dialog::Export(form) => form.show(ui, studio),
            Dialog::Unsaved(leaving) => self.unsaved(ui, leaving, studio),
            Dialog::NewLook(name) => new_look(ui, name, studio),
            Dialog::Shortcuts => shortcuts(ui),
            Dialog::PickShader(path, titles) => {
                let list = egui::ScrollArea::vertical()
                    .max_height(400.0)
                    .show(ui, |ui| {
                        ui.vertical_centered_justified(|ui| {
                            (1..)
                                .zip(titles)
                                .filter(|(_, title)| ui.button(title.as_str()).clicked())
                                .last()
                        })
                        .inner
                    });
                let picked = list.inner.map(|(number, _)| {
                    self.leave(Leaving::Open(path.clone(), Some(number)), studio)
                });
                buttons(ui, &["Cancel"]).is_some() || picked.is_some()
            }
            Dialog::SaveAs(field, then) => {
                ui.label(theme::faint(
                    "The pipeline and its shaders are copied there, with your changes.",
                ));
                path_form(
                    ui,
                    field,
                    Browse::Folder,
                    "Save there",
                    studio,
                    |studio, folder| {
                        studio.save_as(&folder)?;
                        self.editor = Default::default();
                        then.take()
                            .into_iter()
                            .for_each(|leaving| self.leave_now(leaving, studio));
                        Ok(())
                    },
                )
            }
            Dialog::Pack(field) => {
                ui.label(theme::faint(
                    "A .glisten file holds the project as it is on screen, with all that it uses.",
                ));
                let verb = if field.path().with_extension("glisten").exists() {
                    "Replace"
                } else {
                    "Pack"
                };
                path_form(ui, field, Browse::NewFile, verb, studio, |studio, path| {
                    studio.pack(&path.with_extension("glisten"));
                    Ok(())
                })
            }
            Dialog::SwitchFile(resource, field) => {
                path_form(ui, field, Browse::File, "Use it", studio, |studio, path| {
                    let file = FilePath::disk(&path)
                        .written_in(&studio.workspace.project.pipeline)
                        .unwrap_or_else(|| FilePath::disk(path).as_path().display().to_string());
                    studio.change(|workspace, _| {
                        workspace.edit(
                            &[Edit::SetFile {
                                resource: resource.clone(),
                                file,
                            }],
                            None,
                        )
                    });
                    Ok(())
                })
            }
        }
    }

    fn unsaved(&mut self, ui: &mut Ui, leaving: &Leaving, studio: &mut Studio) -> bool {
        ui.label(
            studio
                .workspace
                .unsaved()
                .map(FilePath::file_name)
                .collect::<Vec<_>>()
                .join(", "),
        );
        let pressed = buttons(ui, &["Save them", "Discard them", "Cancel"]);
        match pressed {
            Some(0) if !studio.workspace.has_folder() => {
                self.dialog = Some(Dialog::save_as(studio, Some(leaving.clone())))
            }
            Some(0) if !studio.save() => {}
            Some(0 | 1) => self.leave_now(leaving.clone(), studio),
            _ => {}
        }
        pressed.is_some()
    }
}

fn new_look(ui: &mut Ui, name: &mut String, studio: &mut Studio) -> bool {
    ui.label(theme::faint(
        "Your unsaved changes move into the look, and you can switch back to it at any time.",
    ));
    let field = ui
        .add(
            egui::TextEdit::singleline(name)
                .hint_text("Its name")
                .desired_width(f32::INFINITY),
        )
        .accessible_name("Name of the look");
    let entered = field.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter));
    if name.is_empty() {
        field.request_focus();
    }
    let is_taken = lookup(&studio.plan().description.looks, name.trim()).is_some();
    if is_taken {
        ui.colored_label(theme::WARM, "There is a look of that name.");
    }
    let pressed = buttons(ui, &["Keep it", "Cancel"]);
    if (entered || pressed == Some(0)) && !is_taken && !name.trim().is_empty() {
        studio.change(|workspace, plan| workspace.save_look(plan, name.trim()));
        return true;
    }
    pressed == Some(1)
}

fn shortcuts(ui: &mut Ui) -> bool {
    let ctrl = ui.ctx().format_modifiers(egui::Modifiers::COMMAND);
    let gestures = [
        ("Turn the camera", "Right drag".into()),
        ("Zoom", "Wheel".into()),
        ("Change a number in the code", format!("{ctrl}+drag")),
        ("Scale the panels", format!("{ctrl}+Plus, Minus")),
    ];
    let rows: Vec<(&str, String)> = COMMANDS
        .iter()
        .map(|row| row.0.describe(ui))
        .chain(gestures)
        .collect();
    let (left, right) = rows.split_at(rows.len().div_ceil(2));
    egui::Grid::new("shortcuts")
        .spacing([18.0, 4.0])
        .show(ui, |ui| {
            for (index, first) in left.iter().enumerate() {
                for (name, keys) in [first].into_iter().chain(right.get(index)) {
                    ui.colored_label(theme::ACCENT, keys);
                    ui.label(name.trim_end_matches('…'));
                }
                ui.end_row();
            }
        });
    buttons(ui, &["Close"]).is_some()
        || ui.input_mut(|input| input.consume_key(egui::Modifiers::NONE, egui::Key::F1))
}
