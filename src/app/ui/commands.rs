//! Everything that a key or a menu can do, in one table that the shortcut list also shows.

use egui::{Key, KeyboardShortcut, Modifiers, Ui};

use super::dialogs::{Dialog, Leaving};
use super::export_form::ExportForm;
use super::path_field::PathField;
use super::{Panels, Request, Tab};
use crate::app::external::open_in_editor;
use crate::app::studio::Studio;
use crate::app::viewer::Subject;
use crate::workspace::Workspace;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Command {
    TogglePanels,
    ShowShortcuts,
    TogglePause,
    Step,
    Restart,
    ClearBuffers,
    ResetCamera,
    ShowParameters,
    ShowCode,
    ShowInspector,
    Open,
    SaveAs,
    Save,
    Redo,
    Undo,
    Find,
    EditOutside,
    Screenshot,
    Export,
    Pack,
    FullScreen,
    Back,
    ResetGpu,
    Quit,
}

const PLAIN: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

/// A shortcut with Shift stands before the one without, which would match it too.
pub(super) const COMMANDS: &[(Command, &str, Modifiers, Key)] = &[
    (
        Command::TogglePanels,
        "Hide or show the panels",
        PLAIN,
        Key::Tab,
    ),
    (Command::ShowShortcuts, "Shortcuts", PLAIN, Key::F1),
    (Command::TogglePause, "Pause or play", PLAIN, Key::Space),
    (Command::Step, "Step one frame", PLAIN, Key::Period),
    (Command::ClearBuffers, "Clear buffers", CTRL_SHIFT, Key::R),
    (
        Command::Restart,
        "Reset time and clear buffers",
        CTRL,
        Key::R,
    ),
    (Command::ResetCamera, "Reset the camera", PLAIN, Key::Home),
    (Command::ShowParameters, "Show parameters", CTRL, Key::Num1),
    (Command::ShowCode, "Show code", CTRL, Key::Num2),
    (
        Command::ShowInspector,
        "Show the inspector",
        CTRL,
        Key::Num3,
    ),
    (Command::FullScreen, "Full screen", PLAIN, Key::F11),
    (
        Command::Back,
        "Back to the picture, or out of full screen",
        PLAIN,
        Key::Escape,
    ),
    (Command::Open, "Open…", CTRL, Key::O),
    (Command::SaveAs, "Save as a project…", CTRL_SHIFT, Key::S),
    (Command::Save, "Save", CTRL, Key::S),
    (Command::Redo, "Redo", CTRL_SHIFT, Key::Z),
    (Command::Undo, "Undo", CTRL, Key::Z),
    (Command::Find, "Find", CTRL, Key::F),
    (Command::Export, "Export…", CTRL_SHIFT, Key::E),
    (
        Command::EditOutside,
        "Open in your own editor",
        CTRL,
        Key::E,
    ),
    (Command::Screenshot, "Screenshot", PLAIN, Key::F12),
    (Command::Pack, "Pack into one file…", CTRL_SHIFT, Key::P),
    (Command::ResetGpu, "Reset the GPU", CTRL_SHIFT, Key::G),
    (Command::Quit, "Quit", CTRL, Key::Q),
];

impl Command {
    /// Its name, and its shortcut as this system spells it.
    pub fn describe(self, ui: &Ui) -> (&'static str, String) {
        let row = COMMANDS.iter().find(|row| row.0 == self);
        row.map(|&(_, name, modifiers, key)| {
            (
                name,
                ui.ctx()
                    .format_shortcut(&KeyboardShortcut::new(modifiers, key)),
            )
        })
        .unwrap_or_default()
    }

    pub fn is_available(self, studio: &Studio) -> bool {
        match self {
            Command::Undo => studio.workspace.can_undo(),
            Command::Redo => studio.workspace.can_redo(),
            _ => true,
        }
    }
}

impl Panels {
    pub(super) fn run_shortcuts(&mut self, ui: &Ui, studio: &mut Studio) {
        if self.dialog.is_some() {
            return;
        }
        // Escape takes the focus away before this runs, and must not also count as a command.
        let was_typing = ui
            .data(|data| data.get_temp(egui::Id::NULL))
            .unwrap_or(false);
        let is_typing = ui.ctx().egui_wants_keyboard_input() || egui::Popup::is_any_open(ui.ctx());
        ui.data_mut(|data| data.insert_temp(egui::Id::NULL, is_typing));
        for &(command, _, modifiers, key) in
            COMMANDS.iter().chain(&[(Command::Redo, "", CTRL, Key::Y)])
        {
            let belongs_to_the_field = match command {
                Command::Undo | Command::Redo => is_typing && !self.editor.has_focus(ui),
                Command::Back => is_typing || was_typing,
                _ => {
                    is_typing
                        && modifiers.is_none()
                        && !matches!(key, Key::F1 | Key::F11 | Key::F12)
                }
            };
            if !belongs_to_the_field && ui.input_mut(|input| input.consume_key(modifiers, key)) {
                // egui has already taken Tab as a move of the focus.
                ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
                self.run(command, studio);
            }
        }
    }

    pub(super) fn run(&mut self, command: Command, studio: &mut Studio) {
        match command {
            Command::TogglePanels => self.visible = !self.visible,
            Command::ShowShortcuts => self.dialog = Some(Dialog::Shortcuts),
            Command::TogglePause => studio.clock.paused = !studio.clock.paused,
            Command::Step => studio.clock.step(),
            Command::Restart => {
                studio.clock.rewind();
                studio.clear_buffers();
            }
            Command::ClearBuffers => studio.clear_buffers(),
            Command::ResetCamera => {
                studio.input.orbit = Default::default();
                studio.redraw();
            }
            Command::ShowParameters => self.open_tab(Tab::Parameters, studio),
            Command::ShowCode => self.open_tab(Tab::Code, studio),
            Command::ShowInspector => self.open_tab(Tab::Inspector, studio),
            Command::Open => self.dialog = Some(Dialog::Open(PathField::default())),
            Command::Save if studio.workspace.has_folder() => _ = studio.save(),
            Command::Save | Command::SaveAs => self.dialog = Some(Dialog::save_as(studio, None)),
            Command::Undo => studio.touch(Workspace::undo),
            Command::Redo => studio.touch(Workspace::redo),
            Command::Find => {
                self.open_tab(Tab::Code, studio);
                self.editor.start_finding();
            }
            Command::EditOutside => self.edit_outside(studio),
            Command::Screenshot => studio.screenshot(),
            Command::Export => self.dialog = Some(Dialog::Export(ExportForm::new(studio))),
            Command::Pack => {
                self.dialog = Some(Dialog::Pack(PathField::holding(
                    &studio.unused_path("glisten"),
                )))
            }
            Command::FullScreen => self.requests.push(Request::ToggleFullScreen),
            Command::Back if studio.viewer.subject != Subject::Picture => {
                studio.view(Subject::Picture)
            }
            Command::Back => self.requests.push(Request::LeaveFullScreen),
            Command::ResetGpu => studio.renderer.gpu.destroy(),
            Command::Quit => self.leave(Leaving::Quit, studio),
        }
    }

    /// At the first error if there is one, else where the editor's cursor is.
    fn edit_outside(&mut self, studio: &mut Studio) {
        self.editor.open_if_none(studio);
        let error = studio
            .diagnostics
            .iter()
            .find_map(|diagnostic| diagnostic.span.clone());
        if let Some(place) = error.or_else(|| self.editor.cursor_place(studio)) {
            studio.attempt(open_in_editor(
                &place.file.path,
                place.line(),
                place.column(),
            ));
        }
    }

    pub(super) fn menu_item(&mut self, ui: &mut Ui, command: Command, studio: &mut Studio) {
        let (name, shortcut) = command.describe(ui);
        if ui
            .add_enabled(
                command.is_available(studio),
                egui::Button::new(name).shortcut_text(shortcut),
            )
            .clicked()
        {
            self.run(command, studio);
        }
    }
}
