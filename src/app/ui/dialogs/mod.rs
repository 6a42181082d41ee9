//! The modal dialogs, one at a time.
//!
//! The controller opens a [`Dialog`], and [`Dialogs`] holds what is typed into it. A dialog ends by sending
//! a command, like any panel. One whose command can fail stays open until the controller closes it or
//! gives it the error, so that a mistyped path can be mended.

mod buttons;
mod export;
mod folder_list;
mod gallery;
mod open;
mod outside_files;
mod page;
mod path_field;
mod questions;
mod shortcut_list;

use std::path::{Path, PathBuf};

use egui::Ui;

use super::{Outbox, theme};
use crate::app::Waker;
use crate::app::command::{Command, Dialog, Leaving};
use crate::app::state::State;
use crate::files::{Diagnostic, FilePath};
use buttons::Answer;
use export::ExportOptions;
use gallery::Gallery;
use path_field::{Browse, PathField};

const USUAL_WIDTH: f32 = 440.0;
const BUNDLE_EXTENSION: &str = "glisten";

/// What becomes of a dialog after a frame.
#[derive(Clone, Copy, PartialEq)]
enum Next {
    Stay,
    Close,
}

pub(in crate::app) struct Dialogs {
    current: Option<Form>,
    /// Loaded when it is first shown.
    gallery: Option<Gallery>,
    wake: Waker,
}

/// An open dialog, with the fields that any may use.
struct Form {
    dialog: Dialog,
    path: PathField,
    name: String,
    export: ExportOptions,
    page_has_sources: bool,
}

impl Dialogs {
    pub(super) fn new(wake: Waker) -> Dialogs {
        Dialogs {
            current: None,
            gallery: None,
            wake,
        }
    }

    pub fn is_open(&self) -> bool {
        self.current.is_some()
    }

    /// It takes the place of the one that is open.
    pub fn open(&mut self, dialog: Dialog, state: &State) {
        self.current = Some(Form {
            path: PathField::new(&suggested_path(&dialog, state), self.wake.clone()),
            name: String::new(),
            export: ExportOptions::new(state),
            page_has_sources: true,
            dialog,
        });
    }

    pub fn close(&mut self) {
        self.current = None;
    }

    /// The "Open" dialog has then done its job.
    pub fn note_project_opened(&mut self) {
        if let Some(form) = &self.current
            && matches!(form.dialog, Dialog::Open)
        {
            self.close();
        }
    }

    /// Says in the open dialog why this path did not work.
    pub fn show_fault(&mut self, path: &Path, fault: Diagnostic) {
        if let Some(form) = &mut self.current {
            form.path.text = path.display().to_string();
            form.path.fault = Some(fault);
        }
    }

    pub fn forget_textures(&mut self) {
        self.gallery = None;
    }

    pub(super) fn show(&mut self, ui: &Ui, state: &State, out: &mut Outbox) {
        let Some(form) = &mut self.current else {
            return;
        };

        let title = title(&form.dialog);
        let frame = theme::card().fill(theme::PANEL).inner_margin(18);
        let modal = egui::Modal::new(egui::Id::unique(title)).frame(frame);
        let shown = modal.show(ui.ctx(), |ui| {
            ui.set_width(width(&form.dialog));
            ui.heading(title);
            ui.add_space(6.0);
            form.show(ui, &mut self.gallery, state, out)
        });

        if shown.inner == Next::Close || shown.should_close() {
            self.close();
        }
    }
}

impl Form {
    fn show(
        &mut self,
        ui: &mut Ui,
        gallery: &mut Option<Gallery>,
        state: &State,
        out: &mut Outbox,
    ) -> Next {
        let path = &mut self.path;
        match &self.dialog {
            Dialog::Open => {
                let gallery = gallery.get_or_insert_with(|| Gallery::load(ui));
                open::show(ui, gallery, path, state, out)
            }
            Dialog::Unsaved(leaving) => questions::unsaved(ui, leaving, state, out),
            Dialog::SaveAs { then } => save_as(ui, path, then.clone(), out),
            Dialog::Export => export::show(ui, path, &mut self.export, state, out),
            Dialog::Pack => pack(ui, path, out),
            Dialog::Page => page::show(ui, path, &mut self.page_has_sources, out),
            Dialog::NewLook => questions::new_look(ui, &mut self.name, state, out),
            Dialog::SwitchFile { resource } => switch_file(ui, path, resource, state, out),
            Dialog::PickShader { path, titles } => questions::pick_shader(ui, path, titles, out),
            Dialog::OutsideFiles { files, destination } => {
                outside_files::show(ui, files, *destination, out)
            }
            Dialog::Shortcuts => shortcut_list::show(ui),
        }
    }
}

fn title(dialog: &Dialog) -> &'static str {
    match dialog {
        Dialog::Open => "Open a project",
        Dialog::Unsaved(_) => "Save your changes?",
        Dialog::SaveAs { .. } => "Save into a folder",
        Dialog::Export => "Export a picture or a clip",
        Dialog::Pack => "Pack into one file",
        Dialog::Page => "Make a web page",
        Dialog::NewLook => "New look",
        Dialog::SwitchFile { .. } => "Use another file",
        Dialog::PickShader { .. } => "Which shader?",
        Dialog::OutsideFiles { .. } => "Include outside files?",
        Dialog::Shortcuts => "Keys and pointer",
    }
}

fn width(dialog: &Dialog) -> f32 {
    match dialog {
        Dialog::Open | Dialog::Shortcuts => gallery::WIDTH,
        _ => USUAL_WIDTH,
    }
}

fn suggested_path(dialog: &Dialog, state: &State) -> PathBuf {
    match dialog {
        Dialog::SaveAs { .. } => unused_folder(&state.file_stem()),
        Dialog::Export => state.unused_path("png"),
        Dialog::Pack => state.unused_path(BUNDLE_EXTENSION),
        Dialog::Page => state.unused_path(page::EXTENSION),
        _ => PathBuf::new(),
    }
}

/// In the current folder.
fn unused_folder(stem: &str) -> PathBuf {
    for number in 1..100 {
        let name = match number {
            1 => stem.to_owned(),
            _ => format!("{stem}-{number}"),
        };
        let folder = FilePath::disk(name).as_path().to_owned();
        if !folder.exists() {
            return folder;
        }
    }
    PathBuf::new()
}

fn save_as(ui: &mut Ui, field: &mut PathField, then: Option<Leaving>, out: &mut Outbox) -> Next {
    ui.label(theme::faint(
        "The pipeline and its shaders are copied there, with your changes.",
    ));
    match field.ask(ui, Browse::Folder, "Save there") {
        Some(Answer::Accept) => {
            let folder = field.path();
            out.send(Command::SaveAs { folder, then });
            Next::Stay
        }
        Some(Answer::Cancel) => Next::Close,
        None => Next::Stay,
    }
}

fn pack(ui: &mut Ui, field: &mut PathField, out: &mut Outbox) -> Next {
    ui.label(theme::faint(
        "A .glisten file holds the project as it is on screen, with all that it uses.",
    ));
    let exists = field.path().with_extension(BUNDLE_EXTENSION).exists();
    let verb = if exists { "Replace" } else { "Pack" };

    let Some(answer) = field.ask(ui, Browse::NewFile, verb) else {
        return Next::Stay;
    };
    if answer == Answer::Accept {
        out.send(Command::Pack(field.path().with_extension(BUNDLE_EXTENSION)));
    }
    Next::Close
}

fn switch_file(
    ui: &mut Ui,
    field: &mut PathField,
    resource: &str,
    state: &State,
    out: &mut Outbox,
) -> Next {
    let Some(answer) = field.ask(ui, Browse::File, "Use it") else {
        return Next::Stay;
    };
    if answer == Answer::Accept {
        let path = FilePath::disk(field.path());
        let file = match path.written_in(state.project.pipeline_file()) {
            Some(relative) => relative,
            None => path.as_path().display().to_string(),
        };
        let resource = resource.to_owned();
        out.send(Command::SetFile { resource, file });
    }
    Next::Close
}
