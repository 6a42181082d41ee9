//! The menu of a right click in the text.

use egui::{Button, Response, Ui};

use super::acts::Act;
use super::view::Page;
use super::{Editor, Turn, keys};
use crate::app::ui::shortcuts;
use crate::editing::Action;

const GROUPS: &[&[(&str, Act)]] = &[
    &[
        ("Go to the definition", Act::GoToDefinition),
        ("List the references", Act::ListReferences),
        ("Rename…", Act::Rename),
        ("Mend the error…", Act::QuickFix),
    ],
    &[
        ("Cut", Act::Cut),
        ("Copy", Act::Copy),
        ("Paste", Act::Paste),
        ("Select all", Act::Edit(Action::SelectAll)),
        ("Comment in or out", Act::Edit(Action::ToggleComment)),
    ],
    &[
        ("Find…", Act::Find),
        ("Replace…", Act::Replace),
        ("Go to a line…", Act::GoToLine),
        ("Go to a name…", Act::Outline),
        ("Go back", Act::GoBack),
    ],
];

fn changes_text(act: Act) -> bool {
    match act {
        Act::Edit(action) => action.changes_text(),
        _ => matches!(act, Act::Cut | Act::Paste | Act::Replace | Act::Rename),
    }
}

impl Editor {
    pub(super) fn show_menu(&mut self, ui: &Ui, text: &Response, page: &Page, turn: &mut Turn<'_>) {
        let mut chosen = None;
        text.context_menu(|ui| chosen = entries(ui, turn));
        if let Some(act) = chosen {
            self.act(act, ui, page, turn);
            let opens_field = self.picker.is_some() || matches!(act, Act::Find | Act::Replace);
            if !opens_field {
                self.focus.request();
            }
        }
    }
}

fn entries(ui: &mut Ui, turn: &Turn<'_>) -> Option<Act> {
    let mut chosen = None;
    let mut entry = |ui: &mut Ui, name: &str, act: Act| {
        let keys = match act {
            Act::Find => shortcuts::FIND.keys(ui),
            _ => keys::keys_for(ui, act),
        };
        let is_enabled = turn.open.can_edit || !changes_text(act);
        if ui
            .add_enabled(is_enabled, Button::new(name).shortcut_text(keys))
            .clicked()
        {
            chosen = Some(act);
        }
    };

    for group in GROUPS {
        for &(name, act) in *group {
            entry(ui, name, act);
        }
        ui.separator();
    }
    let wraps = turn.state.layout.code_style.wraps;
    let name = if wraps {
        "Stop wrapping lines"
    } else {
        "Wrap long lines"
    };
    entry(ui, name, Act::ToggleWrap);
    chosen
}
