//! Keeps the keys in the text. Left alone, egui would take Tab, Escape and the arrows to move the focus.

use egui::{EventFilter, FocusDirection, Id, Key, Ui};

const EVERY_KEY: EventFilter = EventFilter {
    tab: true,
    horizontal_arrows: true,
    vertical_arrows: true,
    escape: true,
};

#[derive(Default)]
pub(super) struct Focus {
    is_requested: bool,
    /// The last pass of egui that ended with the keys in the text.
    held_in_pass: Option<u64>,
}

/// One for all files, so that the keys stay when another is opened.
pub(super) fn text_id() -> Id {
    Id::unique("code text")
}

pub(super) fn has_dialog(ui: &Ui) -> bool {
    ui.memory(|memory| memory.top_modal_layer().is_some())
}

impl Focus {
    pub fn is_held(ui: &Ui) -> bool {
        ui.memory(|memory| memory.has_focus(text_id()))
    }

    /// At the end of the last frame.
    pub fn was_held(&self) -> bool {
        self.held_in_pass.is_some()
    }

    pub fn request(&mut self) {
        self.is_requested = true;
    }

    pub fn withdraw_request(&mut self) {
        self.is_requested = false;
    }

    /// egui heeds its filter only from the second frame with the focus. This stands in for it in the first.
    pub fn before_input(&self, ui: &Ui) {
        let last_pass = ui.ctx().cumulative_pass_nr().checked_sub(1);
        let was_just_held = self.was_held() && self.held_in_pass == last_pass;
        let is_escaped = ui.input(|input| input.key_pressed(Key::Escape));
        ui.memory_mut(|memory| {
            if was_just_held && is_escaped && memory.focused().is_none() {
                memory.request_focus(text_id());
            }
            if memory.has_focus(text_id()) {
                memory.move_focus(FocusDirection::None);
            }
        });
    }

    /// It comes last, since a click elsewhere in this frame would take the focus away again.
    pub fn after_input(&mut self, ui: &Ui) {
        if has_dialog(ui) {
            // The keys come back when it closes.
            self.is_requested |= self.was_held();
        } else if std::mem::take(&mut self.is_requested) && !Focus::is_held(ui) {
            ui.memory_mut(|memory| memory.request_focus(text_id()));
            ui.ctx().request_repaint();
        }
        ui.memory_mut(|memory| memory.set_focus_lock_filter(text_id(), EVERY_KEY));
        self.held_in_pass = Focus::is_held(ui).then(|| ui.ctx().cumulative_pass_nr());
    }
}
