//! The row of the project's text files, above the editor.

use egui::{RichText, TextWrapMode, Ui, vec2};

use crate::app::state::State;
use crate::app::ui::theme;
use crate::files::FilePath;

const TEXT_SIZE: f32 = 12.5;

/// Gives the file that was clicked.
pub(super) fn show(ui: &mut Ui, open: Option<&FilePath>, state: &State) -> Option<FilePath> {
    let in_row = in_row(open, state);
    let mut in_menu = text_files(state);
    in_menu.retain(|path| !in_row.contains(path));

    let mut clicked = None;
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = vec2(2.0, 2.0);
        ui.style_mut().wrap_mode = Some(TextWrapMode::Extend);
        clicked = tabs(ui, &in_row, open, state);

        if !in_menu.is_empty() {
            ui.menu_button(RichText::new("Library").size(TEXT_SIZE), |ui| {
                if let Some(path) = tabs(ui, &in_menu, open, state) {
                    clicked = Some(path);
                }
            });
        }
    });
    clicked
}

/// The library is in a menu, but for a file of it that is open.
pub(super) fn in_row(open: Option<&FilePath>, state: &State) -> Vec<FilePath> {
    let mut files = text_files(state);
    files.retain(|path| !is_in_library(path) || open == Some(path));
    if let Some(open) = open
        && !files.contains(open)
    {
        files.push(open.clone());
    }
    files
}

/// The pipeline file first, then the shaders in the order of their passes.
pub(super) fn text_files(state: &State) -> Vec<FilePath> {
    let workspace = state.workspace();
    let mut candidates = vec![state.project.pipeline_file().clone()];
    for pass in &state.plan().description.passes {
        candidates.push(pass.shader.resolve());
    }
    candidates.extend_from_slice(&state.project.builds.files);
    candidates.extend_from_slice(&state.project.copied_files);
    candidates.extend(workspace.unsaved().cloned());

    let mut files = Vec::new();
    for path in candidates {
        if workspace.text(&path).is_some() && !files.contains(&path) {
            files.push(path);
        }
    }
    files
}

fn is_in_library(path: &FilePath) -> bool {
    let folder = path.sibling(".");
    folder.file_name().ends_with("lib")
}

fn tabs(
    ui: &mut Ui,
    files: &[FilePath],
    open: Option<&FilePath>,
    state: &State,
) -> Option<FilePath> {
    let mut clicked = None;
    for path in files {
        let tab = ui.selectable_label(open == Some(path), label(path, state));
        if tab.on_hover_text(path.to_string()).clicked() {
            clicked = Some(path.clone());
        }
    }
    clicked
}

fn label(path: &FilePath, state: &State) -> RichText {
    let mut name = path.file_name();
    if state.workspace().is_unsaved(path) {
        name.push_str(" •");
    }

    let label = RichText::new(name).size(TEXT_SIZE);
    if state.diagnostics().iter().any(|fault| fault.is_in(path)) {
        label.color(theme::ERROR)
    } else {
        label
    }
}
