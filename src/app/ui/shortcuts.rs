//! The commands that have a name and keys, for the keyboard, the menus and the list of shortcuts.

use egui::os::OperatingSystem;
use egui::{Key, KeyboardShortcut, ModifierNames, Modifiers, Ui};

use super::Outbox;
use super::editor::Editor;
use crate::app::command::{Command, Dialog, Leaving};
use crate::app::state::Tab;

pub(super) struct Shortcut {
    pub name: &'static str,
    modifiers: Modifiers,
    key: Key,
    pub command: Command,
}

const PLAIN: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;
const CTRL_SHIFT: Modifiers = Modifiers::COMMAND.plus(Modifiers::SHIFT);

pub(super) const TOGGLE_PANELS: Shortcut = Shortcut {
    name: "Hide or show the panels",
    modifiers: PLAIN,
    key: Key::Tab,
    command: Command::TogglePanels,
};
pub(super) const SHOW_SHORTCUTS: Shortcut = Shortcut {
    name: "Shortcuts",
    modifiers: PLAIN,
    key: Key::F1,
    command: Command::ShowDialog(Dialog::Shortcuts),
};
pub(super) const TOGGLE_PAUSE: Shortcut = Shortcut {
    name: "Pause or play",
    modifiers: PLAIN,
    key: Key::Space,
    command: Command::TogglePause,
};
pub(super) const STEP: Shortcut = Shortcut {
    name: "Step one frame",
    modifiers: PLAIN,
    key: Key::Period,
    command: Command::Step,
};
pub(super) const CLEAR_BUFFERS: Shortcut = Shortcut {
    name: "Clear buffers",
    modifiers: CTRL_SHIFT,
    key: Key::R,
    command: Command::ClearBuffers,
};
pub(super) const RESTART: Shortcut = Shortcut {
    name: "Reset time and clear buffers",
    modifiers: CTRL,
    key: Key::R,
    command: Command::Restart,
};
pub(super) const RESET_CAMERA: Shortcut = Shortcut {
    name: "Reset the camera",
    modifiers: PLAIN,
    key: Key::Home,
    command: Command::ResetCamera,
};
pub(super) const SHOW_PARAMETERS: Shortcut = Shortcut {
    name: "Show parameters",
    modifiers: CTRL,
    key: Key::Num1,
    command: Command::ShowTab(Tab::Parameters),
};
pub(super) const SHOW_CODE: Shortcut = Shortcut {
    name: "Show code",
    modifiers: CTRL,
    key: Key::Num2,
    command: Command::ShowTab(Tab::Code),
};
pub(super) const SHOW_INSPECTOR: Shortcut = Shortcut {
    name: "Show the inspector",
    modifiers: CTRL,
    key: Key::Num3,
    command: Command::ShowTab(Tab::Inspector),
};
pub(super) const SHOW_HISTORY: Shortcut = Shortcut {
    name: "Show the history",
    modifiers: CTRL,
    key: Key::Num4,
    command: Command::ShowTab(Tab::History),
};
pub(super) const CODE_OVER_PICTURE: Shortcut = Shortcut {
    name: "Code over the picture",
    modifiers: PLAIN,
    key: Key::F9,
    command: Command::ToggleCodeOverPicture,
};
pub(super) const FULL_SCREEN: Shortcut = Shortcut {
    name: "Full screen",
    modifiers: PLAIN,
    key: Key::F11,
    command: Command::ToggleFullScreen,
};
pub(super) const BACK: Shortcut = Shortcut {
    name: "Back to the picture, or out of full screen",
    modifiers: PLAIN,
    key: Key::Escape,
    command: Command::Back,
};
pub(super) const OPEN: Shortcut = Shortcut {
    name: "Open…",
    modifiers: CTRL,
    key: Key::O,
    command: Command::ShowDialog(Dialog::Open),
};
pub(super) const SAVE_AS: Shortcut = Shortcut {
    name: "Save as a project…",
    modifiers: CTRL_SHIFT,
    key: Key::S,
    command: Command::ShowDialog(Dialog::SaveAs { then: None }),
};
pub(super) const SAVE: Shortcut = Shortcut {
    name: "Save",
    modifiers: CTRL,
    key: Key::S,
    command: Command::Save,
};
pub(super) const RESTORE: Shortcut = Shortcut {
    name: "Restore unsaved changes",
    modifiers: CTRL_SHIFT,
    key: Key::T,
    command: Command::RestoreLeftChanges,
};
pub(super) const REDO: Shortcut = Shortcut {
    name: "Redo",
    modifiers: CTRL_SHIFT,
    key: Key::Z,
    command: Command::Redo,
};
pub(super) const UNDO: Shortcut = Shortcut {
    name: "Undo",
    modifiers: CTRL,
    key: Key::Z,
    command: Command::Undo,
};
pub(super) const FIND: Shortcut = Shortcut {
    name: "Find",
    modifiers: CTRL,
    key: Key::F,
    command: Command::Find,
};
pub(super) const EXPORT: Shortcut = Shortcut {
    name: "Export…",
    modifiers: CTRL_SHIFT,
    key: Key::E,
    command: Command::ShowDialog(Dialog::Export),
};
pub(super) const EDIT_OUTSIDE: Shortcut = Shortcut {
    name: "Open in your own editor",
    modifiers: CTRL,
    key: Key::E,
    command: Command::EditOutside,
};
pub(super) const SCREENSHOT: Shortcut = Shortcut {
    name: "Screenshot",
    modifiers: PLAIN,
    key: Key::F12,
    command: Command::Screenshot,
};
pub(super) const PACK: Shortcut = Shortcut {
    name: "Pack into one file…",
    modifiers: CTRL_SHIFT,
    key: Key::P,
    command: Command::ShowDialog(Dialog::Pack),
};
pub(super) const MAKE_PAGE: Shortcut = Shortcut {
    name: "Make a web page…",
    modifiers: CTRL_SHIFT,
    key: Key::H,
    command: Command::ShowDialog(Dialog::Page),
};
pub(super) const RESET_GPU: Shortcut = Shortcut {
    name: "Reset the GPU",
    modifiers: CTRL_SHIFT,
    key: Key::G,
    command: Command::ResetGpu,
};
pub(super) const QUIT: Shortcut = Shortcut {
    name: "Quit",
    modifiers: CTRL,
    key: Key::Q,
    command: Command::Leave(Leaving::Quit),
};

/// A shortcut with Shift stands before the one without, which would match it too.
pub(super) const LISTED: &[Shortcut] = &[
    TOGGLE_PANELS,
    SHOW_SHORTCUTS,
    TOGGLE_PAUSE,
    STEP,
    CLEAR_BUFFERS,
    RESTART,
    RESET_CAMERA,
    SHOW_PARAMETERS,
    SHOW_CODE,
    SHOW_INSPECTOR,
    SHOW_HISTORY,
    CODE_OVER_PICTURE,
    FULL_SCREEN,
    BACK,
    OPEN,
    SAVE_AS,
    SAVE,
    RESTORE,
    REDO,
    UNDO,
    FIND,
    EXPORT,
    EDIT_OUTSIDE,
    SCREENSHOT,
    PACK,
    MAKE_PAGE,
    RESET_GPU,
    QUIT,
];

/// Second keys for a command, which the list of shortcuts leaves out.
const UNLISTED: &[Shortcut] = &[Shortcut {
    name: "Redo",
    modifiers: CTRL,
    key: Key::Y,
    command: Command::Redo,
}];

impl Shortcut {
    /// As this system spells them.
    pub fn keys(&self, ui: &Ui) -> String {
        self.keys_on(ui.ctx().os())
    }

    /// In words. Asking whether there are symbols for them would read the system's fonts.
    pub fn keys_on(&self, system: OperatingSystem) -> String {
        let keys = KeyboardShortcut::new(self.modifiers, self.key);
        keys.format(&ModifierNames::NAMES, system.is_mac())
    }

    pub fn run_if_pressed(&self, ui: &Ui, out: &mut Outbox) {
        if ui.input_mut(|input| input.consume_key(self.modifiers, self.key)) {
            // egui has already taken Tab as a move of the focus.
            ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
            out.send(self.command.clone());
        }
    }
}

/// "Ctrl", or "Cmd" on a Mac.
pub(super) fn command_key(ui: &Ui) -> String {
    ModifierNames::NAMES.format(&CTRL, ui.ctx().os().is_mac())
}

/// For the terminal.
pub(in crate::app) fn keys_that_restore() -> String {
    RESTORE.keys_on(OperatingSystem::from_target_os())
}

#[derive(Default)]
pub(super) struct Keyboard {
    /// A text field or a menu had the keys in the last frame.
    was_typing: bool,
}

impl Keyboard {
    pub fn run_shortcuts(&mut self, ui: &Ui, editor: &Editor, out: &mut Outbox) {
        let is_typing = ui.ctx().egui_wants_keyboard_input()
            || egui::Popup::is_any_open(ui.ctx())
            || editor.is_asking();

        for shortcut in LISTED.iter().chain(UNLISTED) {
            let belongs_to_the_field = match shortcut.command {
                Command::Undo | Command::Redo => is_typing && !editor.has_focus(ui),
                // Escape takes the focus away before this runs, and must not also count as a command.
                Command::Back => is_typing || self.was_typing,
                _ => is_typing && can_be_typed(shortcut),
            };
            if !belongs_to_the_field && !editor.claims(ui, shortcut.key) {
                shortcut.run_if_pressed(ui, out);
            }
        }

        self.was_typing = is_typing;
    }
}

fn can_be_typed(shortcut: &Shortcut) -> bool {
    let is_function_key = matches!(shortcut.key, Key::F1 | Key::F9 | Key::F11 | Key::F12);
    shortcut.modifiers.is_none() && !is_function_key
}
