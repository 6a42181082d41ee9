//! Takes the keys, the clipboard and the input method, while the text has the focus.

use egui::{Event, ImeEvent, Ui};

use super::acts::Act;
use super::open_file::Change;
use super::view::Page;
use super::{Editor, Turn, keys};

/// Seconds after a typed character, in which more are expected.
const PAUSE: f64 = 0.7;

impl Editor {
    /// If so, there will be a frame when the typing has paused.
    pub(in crate::app::ui) fn is_typing(&self, ui: &Ui) -> bool {
        let Some(typed_at) = self.typed_at else {
            return false;
        };
        let time_left = typed_at + PAUSE - ui.input(|input| input.time);
        // After a reset of the GPU, egui's clock starts anew.
        let is_recent = (0.0..=2.0 * PAUSE).contains(&time_left);
        if is_recent {
            ui.ctx().request_repaint_after_secs(time_left as f32);
        }
        is_recent || self.advice.is_offering()
    }

    pub(super) fn take_keys(&mut self, ui: &Ui, page: &Page, turn: &mut Turn<'_>) {
        let is_mac = ui.ctx().os().is_mac();
        // A key with Alt also sends its letter, which must not land in the text.
        let mut letter_is_spoken_for = false;

        for event in ui.input(|input| input.events.clone()) {
            match &event {
                Event::Key {
                    pressed: true,
                    key,
                    modifiers,
                    ..
                } if self.composition.is_empty() => {
                    letter_is_spoken_for = modifiers.alt && !is_mac;
                    if let Some(act) = keys::act_of(*key, *modifiers, is_mac) {
                        ui.input_mut(|input| input.consume_key(*modifiers, *key));
                        self.act(act, ui, page, turn);
                    }
                }
                Event::Text(_) if letter_is_spoken_for => letter_is_spoken_for = false,
                Event::Text(text) => {
                    self.typed_at = Some(ui.input(|input| input.time));
                    self.type_text(text, turn);
                }
                Event::Copy => self.act(Act::Copy, ui, page, turn),
                Event::Cut => self.act(Act::Cut, ui, page, turn),
                Event::Paste(text) => {
                    self.advice.dismiss();
                    turn.change(Change::Single, |document| {
                        document.paste(text, &self.copied)
                    });
                }
                Event::Ime(ImeEvent::Preedit { text, .. }) => self.composition.clone_from(text),
                Event::Ime(ImeEvent::Commit(text)) => {
                    self.composition.clear();
                    // The Enter that ends a composition can come as its text.
                    self.type_text(text.trim_end_matches(['\r', '\n']), turn);
                }
                _ => {}
            }
        }
    }

    fn type_text(&mut self, text: &str, turn: &mut Turn<'_>) {
        if text.is_empty() || !turn.open.can_edit {
            return;
        }
        self.remark = None;

        // Undo takes back a word at a time.
        let document = &turn.open.document;
        let follows_space = document.text().left_of(document.caret()).ends_with(' ');
        if text == " " && !follows_space {
            turn.open.end_step();
        }
        turn.change(Change::Typing, |document| document.type_text(text));
        self.advice.note_typing(text, &turn.open.document);
    }
}
