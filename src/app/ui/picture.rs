//! The middle of the window: finds the room for the picture, and takes the input that no panel took.

use egui::{CursorIcon, Pos2, Rect, Response, Sense, Ui, Vec2};

use super::Outbox;
use super::shader_input::{self, ShaderInput};
use crate::app::command::Command;
use crate::app::state::{Inspection, PictureArea, State};
use crate::preset::Size;

const MARGIN: f32 = 12.0;
const ZOOM_PER_NOTCH: f32 = 1.25;
const LEAST_ZOOM: f32 = 0.25;
const MOST_ZOOM: f32 = 128.0;

pub(super) fn take_area(ui: &Ui, state: &State, out: &mut Outbox) {
    let is_whole_window = !state.layout.shows_panels;
    let margin = if is_whole_window { 0.0 } else { MARGIN };
    let pixels_per_point = ui.pixels_per_point();
    let pixels = ui.available_rect_before_wrap().shrink(margin) * pixels_per_point;
    let size = pixels.size().round().max(Vec2::splat(1.0));

    let area = PictureArea {
        rect: Rect::from_min_size(pixels.min.round(), size),
        is_whole_window,
        pixels_per_point,
    };
    if area != state.view.viewer.area {
        out.send(Command::SetPictureArea(area));
    }
}

pub(super) fn take_input(ui: &Ui, state: &State, out: &mut Outbox) {
    let area = ui.available_rect_before_wrap();
    let id = ui.scope_id().with("picture");
    let response = ui.interact(area, id, Sense::CLICK | Sense::DRAG);
    let renderer = &state.playback.renderer;
    let image = state.view.image_rect(renderer) / ui.pixels_per_point();

    let inspection = state.view.viewer.inspection;
    if let Some(inspection) = inspection {
        if let Some(pointer) = response.hover_pos() {
            ui.ctx().set_cursor_icon(CursorIcon::Crosshair);
            out.wanted.texel = texel_at(pointer, image, state.view.image(renderer).shown_size());
        }
        let moved = zoom_and_pan(ui, &response, state.view.viewer.area, inspection);
        if moved != inspection {
            out.send(Command::SetInspection(moved));
        }
    }

    let pointer_is_here =
        response.hovered() || response.is_pointer_button_down_on() || response.drag_stopped();
    let has_modal = ui.memory(|memory| memory.top_modal_layer().is_some());
    let mut shader_input = ShaderInput {
        image,
        has_pointer: pointer_is_here && inspection.is_none(),
        has_keys: !ui.ctx().egui_wants_keyboard_input() && !has_modal,
        held_buttons: state.playback.input.buttons,
    };
    ui.input(|input| {
        for event in &input.events {
            shader_input.forward(event, out);
        }
    });
}

fn texel_at(pointer: Pos2, image: Rect, [width, height]: Size) -> Option<[u32; 2]> {
    if !image.contains(pointer) {
        return None;
    }
    let share = (pointer - image.min) / image.size();
    let x = (share.x * width as f32) as u32;
    let y = (share.y * height as f32) as u32;
    Some([x.min(width - 1), y.min(height - 1)])
}

/// The wheel zooms about the pointer, a drag pans, and a double click shows the whole image again.
fn zoom_and_pan(
    ui: &Ui,
    response: &Response,
    area: PictureArea,
    mut inspection: Inspection,
) -> Inspection {
    inspection.pan += response.drag_delta() * area.pixels_per_point;

    let notches: f32 = ui.input(|input| input.events.iter().map(shader_input::notches).sum());
    if notches != 0.0
        && let Some(pointer) = response.hover_pos()
    {
        let zoom = (inspection.zoom * ZOOM_PER_NOTCH.powf(notches)).clamp(LEAST_ZOOM, MOST_ZOOM);
        let from_area_centre = pointer * area.pixels_per_point - area.rect.center();
        let from_image_centre = from_area_centre - inspection.pan;
        inspection.pan = from_area_centre - from_image_centre * zoom / inspection.zoom;
        inspection.zoom = zoom;
    }

    if response.double_clicked() {
        inspection.show_whole_image();
    }
    inspection
}
