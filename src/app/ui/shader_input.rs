//! Turns egui's events into the pointer and the keys that shaders see.

use egui::{Event, Key, MouseWheelUnit, PointerButton, Pos2, Rect};

use super::Outbox;
use crate::app::command::Command;
use crate::frame::{Button, InputEvent};

/// A touchpad's scroll of this many points counts as one notch of a wheel.
const POINTS_PER_NOTCH: f32 = 40.0;

/// For the events of one frame.
pub(super) struct ShaderInput {
    /// Where the picture is, in points.
    pub image: Rect,
    /// No panel uses the pointer.
    pub has_pointer: bool,
    /// No panel uses the keys.
    pub has_keys: bool,
    /// As bits. It follows the events, since a press and a move can come in one frame.
    pub held_buttons: u32,
}

impl ShaderInput {
    /// Releases always get through, so that nothing stays held.
    pub fn forward(&mut self, event: &Event, out: &mut Outbox) {
        match *event {
            Event::PointerMoved(position) => self.move_pointer(position, out),
            Event::PointerButton {
                pos,
                button,
                pressed,
                ..
            } => {
                let Some(button) = button_of(button) else {
                    return;
                };
                if pressed {
                    self.press(button, pos, out);
                } else {
                    self.release(button, out);
                }
            }
            Event::MouseWheel { .. } if self.has_pointer => {
                out.send(Command::Input(InputEvent::Wheel(notches(event))));
            }
            Event::Key {
                key,
                pressed,
                repeat: false,
                modifiers,
                ..
            } => {
                let gets_through = !pressed || (self.has_keys && !modifiers.command);
                if gets_through && let Some(code) = key_code(key) {
                    out.send(Command::Input(InputEvent::Key(code, pressed)));
                }
            }
            // A window that loses the focus is not told when keys and buttons go up.
            Event::WindowFocused(false) => {
                self.held_buttons = 0;
                out.send(Command::ReleaseInput);
            }
            _ => {}
        }
    }

    /// A drag that began on the picture goes on outside it.
    fn move_pointer(&self, position: Pos2, out: &mut Outbox) {
        let is_dragging = self.held_buttons != 0;
        if self.has_pointer && (is_dragging || self.image.contains(position)) {
            let share = (self.image.clamp(position) - self.image.min) / self.image.size();
            let share = glam::Vec2::new(share.x, share.y);
            out.send(Command::Input(InputEvent::Move(share)));
        }
    }

    fn press(&mut self, button: Button, position: Pos2, out: &mut Outbox) {
        if self.has_pointer && self.image.contains(position) {
            self.move_pointer(position, out);
            self.held_buttons |= button as u32;
            out.send(Command::Input(InputEvent::Button(button, true)));
        }
    }

    fn release(&mut self, button: Button, out: &mut Outbox) {
        self.held_buttons &= !(button as u32);
        out.send(Command::Input(InputEvent::Button(button, false)));
    }
}

/// How far an event turns the wheel.
pub(super) fn notches(event: &Event) -> f32 {
    let Event::MouseWheel { unit, delta, .. } = event else {
        return 0.0;
    };
    match unit {
        MouseWheelUnit::Point => delta.y / POINTS_PER_NOTCH,
        MouseWheelUnit::Line | MouseWheelUnit::Page => delta.y,
    }
}

fn button_of(button: PointerButton) -> Option<Button> {
    match button {
        PointerButton::Primary => Some(Button::Left),
        PointerButton::Secondary => Some(Button::Right),
        PointerButton::Middle => Some(Button::Middle),
        _ => None,
    }
}

/// As browsers number the keys.
fn key_code(key: Key) -> Option<u8> {
    match key {
        Key::Backspace => Some(8),
        Key::Enter => Some(13),
        Key::ShiftLeft | Key::ShiftRight => Some(16),
        Key::PageUp => Some(33),
        Key::PageDown => Some(34),
        Key::End => Some(35),
        Key::ArrowLeft => Some(37),
        Key::ArrowUp => Some(38),
        Key::ArrowRight => Some(39),
        Key::ArrowDown => Some(40),
        Key::Delete => Some(46),
        _ => match key.name().as_bytes() {
            [letter_or_digit] if letter_or_digit.is_ascii_alphanumeric() => Some(*letter_or_digit),
            _ => None,
        },
    }
}
