//! The middle of the window: finds the room for the picture, and hands it the input that no panel took.

use egui::{Event, Key, MouseWheelUnit, PointerButton, Pos2, Rect, Response, Sense, Ui};

use crate::app::studio::Studio;
use crate::app::viewer::Lens;
use crate::frame::{Button, InputEvent};

const MARGIN: f32 = 12.0;
/// A touchpad's scroll of this many points counts as one notch of a wheel.
const POINTS_PER_NOTCH: f32 = 40.0;

/// Gives the area in points.
pub(super) fn show(ui: &mut Ui, studio: &mut Studio, is_bare: bool) -> Rect {
    let (area, scale) = (ui.available_rect_before_wrap(), ui.pixels_per_point());
    let inner = (if is_bare { area } else { area.shrink(MARGIN) }) * scale;
    studio.viewer.area = Rect::from_min_size(
        inner.min.round(),
        inner.size().round().max(egui::Vec2::splat(1.0)),
    );
    (studio.viewer.is_bare, studio.viewer.display_scale) = (is_bare, scale);
    let response = ui.interact(
        area,
        ui.scope_id().with("picture"),
        Sense::CLICK | Sense::DRAG,
    );
    let image = studio.viewer.image_rect(&studio.renderer) / scale;
    let is_inspecting = studio.viewer.lens.is_some();
    if is_inspecting {
        inspect(ui, &response, image, studio);
    }
    let has_pointer = !is_inspecting
        && (response.hovered() || response.is_pointer_button_down_on() || response.drag_stopped());
    let has_keys = !ui.ctx().egui_wants_keyboard_input()
        && ui.memory(|memory| memory.top_modal_layer().is_none());
    ui.input(|input| {
        input
            .events
            .iter()
            .for_each(|event| forward(event, image, has_pointer, has_keys, studio))
    });
    area
}

fn notches(event: &Event) -> f32 {
    match event {
        Event::MouseWheel {
            unit: MouseWheelUnit::Point,
            delta,
            ..
        } => delta.y / POINTS_PER_NOTCH,
        Event::MouseWheel { delta, .. } => delta.y,
        _ => 0.0,
    }
}

/// Releases always get through, so that nothing stays held.
fn forward(event: &Event, image: Rect, has_pointer: bool, has_keys: bool, studio: &mut Studio) {
    let moved_to = |position: Pos2| {
        InputEvent::Move(
            <[f32; 2]>::from((image.clamp(position) - image.min) / image.size()).into(),
        )
    };
    match *event {
        Event::PointerMoved(position)
            if has_pointer && (image.contains(position) || studio.input.buttons != 0) =>
        {
            studio.feed(moved_to(position))
        }
        Event::PointerButton {
            pos,
            button,
            pressed,
            ..
        } if !pressed || (has_pointer && image.contains(pos)) => {
            let button = match button {
                PointerButton::Primary => Button::Left,
                PointerButton::Secondary => Button::Right,
                PointerButton::Middle => Button::Middle,
                _ => return,
            };
            if pressed {
                studio.feed(moved_to(pos));
            }
            studio.feed(InputEvent::Button(button, pressed));
        }
        Event::MouseWheel { .. } if has_pointer => studio.feed(InputEvent::Wheel(notches(event))),
        Event::Key {
            key,
            pressed,
            repeat: false,
            modifiers,
            ..
        } if !pressed || (has_keys && !modifiers.command) => {
            key_code(key)
                .into_iter()
                .for_each(|code| studio.feed(InputEvent::Key(code, pressed)));
        }
        Event::WindowFocused(false) => studio.release_all(),
        _ => {}
    }
}

fn key_code(key: Key) -> Option<u8> {
    let named = [
        (Key::Backspace, 8),
        (Key::Enter, 13),
        (Key::ShiftLeft, 16),
        (Key::ShiftRight, 16),
        (Key::PageUp, 33),
        (Key::PageDown, 34),
        (Key::End, 35),
        (Key::ArrowLeft, 37),
        (Key::ArrowUp, 38),
        (Key::ArrowRight, 39),
        (Key::ArrowDown, 40),
        (Key::Delete, 46),
    ];
    match key.name().as_bytes() {
        [letter_or_digit] if letter_or_digit.is_ascii_alphanumeric() => Some(*letter_or_digit),
        _ => named
            .iter()
            .find(|(known, _)| *known == key)
            .map(|(_, code)| *code),
    }
}

/// The wheel zooms about the pointer, a drag pans, and a double click shows the whole image again.
fn inspect(ui: &Ui, response: &Response, image: Rect, studio: &mut Studio) {
    let size = studio.viewer.image(&studio.renderer).shown_size();
    let pointer = response.hover_pos();
    let texel = |at: Pos2| {
        [0, 1]
            .map(|axis| (((at - image.min) / image.size())[axis] * size[axis] as f32) as u32)
            .into_iter()
            .zip(size)
    };
    studio.gauges.pointed_at = pointer.filter(|at| image.contains(*at)).and_then(|at| {
        texel(at)
            .map(|(at, side)| at.min(side - 1))
            .collect::<Vec<u32>>()
            .try_into()
            .ok()
    });
    let (scale, centre) = (ui.pixels_per_point(), studio.viewer.area.center());
    let Some(lens) = &mut studio.viewer.lens else {
        return;
    };
    lens.pan += response.drag_delta() * scale;
    if let Some(pointer) = pointer {
        ui.ctx().set_cursor_icon(egui::CursorIcon::Crosshair);
        let zoom = (lens.zoom
            * 1.25_f32.powf(ui.input(|input| input.events.iter().map(notches).sum())))
        .clamp(0.25, 128.0);
        let from_centre = pointer * scale - centre;
        lens.pan = from_centre - (from_centre - lens.pan) * zoom / lens.zoom;
        lens.zoom = zoom;
    }
    if response.double_clicked() {
        *lens = Lens {
            zoom: 1.0,
            pan: egui::Vec2::ZERO,
            ..*lens
        };
    }
}
