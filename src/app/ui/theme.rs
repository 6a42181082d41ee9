//! Quiet greys with one teal accent, so that the picture is the brightest thing in the window.

use std::sync::Arc;

use egui::{
    Color32, CornerRadius, FontId, Frame, Margin, Response, RichText, Stroke, TextStyle, Ui, vec2,
};

use super::system_fonts::SystemFonts;
use crate::files::Diagnostic;

/// The height of one line of controls.
pub(super) const ROW_HEIGHT: f32 = 20.0;

pub(in crate::app) const BACKDROP: Color32 = Color32::from_rgb(17, 19, 22);
pub(super) const PANEL: Color32 = Color32::from_rgb(27, 30, 34);
pub(super) const RAISED: Color32 = Color32::from_rgb(42, 46, 52);
const RAIL: Color32 = Color32::from_rgb(56, 61, 69);
pub(super) const WELL: Color32 = Color32::from_rgb(19, 21, 24);
pub(super) const TEXT: Color32 = Color32::from_rgb(208, 213, 219);
pub(super) const FAINT: Color32 = Color32::from_rgb(139, 147, 157);
pub(super) const ACCENT: Color32 = Color32::from_rgb(118, 196, 208);
pub(super) const SELECTED: Color32 = Color32::from_rgb(44, 88, 99);
pub(super) const WARM: Color32 = Color32::from_rgb(240, 190, 130);
pub(super) const ERROR: Color32 = Color32::from_rgb(255, 128, 120);

pub(in crate::app) fn apply_theme(context: &egui::Context) {
    context.add_font_provider(Arc::new(SystemFonts::new()));
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
        set_text_and_spacing(style);
        set_visuals(&mut style.visuals);
        set_widgets(&mut style.visuals.widgets);
    });
}

fn set_text_and_spacing(style: &mut egui::Style) {
    style.text_styles = [
        (TextStyle::Small, FontId::proportional(11.5)),
        (TextStyle::Body, FontId::proportional(13.5)),
        (TextStyle::Button, FontId::proportional(13.5)),
        (TextStyle::Heading, FontId::proportional(18.0)),
        (TextStyle::Monospace, FontId::monospace(12.5)),
    ]
    .into();
    style.spacing.item_spacing = vec2(6.0, 5.0);
    style.spacing.button_padding = vec2(8.0, 2.0);
    style.spacing.interact_size.y = ROW_HEIGHT;
    style.spacing.slider_rail_height = 4.0;
    style.interaction.selectable_labels = false;
}

fn set_visuals(visuals: &mut egui::Visuals) {
    visuals.panel_fill = PANEL;
    visuals.window_fill = PANEL;
    visuals.window_stroke = Stroke::new(1.0, RAISED);
    visuals.extreme_bg_color = WELL;
    visuals.selection.bg_fill = SELECTED;
    visuals.selection.stroke = Stroke::new(1.0, Color32::WHITE);

    visuals.weak_text_color = Some(FAINT);
    visuals.error_fg_color = ERROR;
    visuals.warn_fg_color = WARM;

    visuals.slider_trailing_fill = true;
    visuals.handle_shape = egui::style::HandleShape::Rect { aspect_ratio: 0.45 };
    // A blinking cursor would keep a paused window drawing.
    visuals.text_cursor.blink = false;
}

fn set_widgets(widgets: &mut egui::style::Widgets) {
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, RAISED);
    widgets.noninteractive.fg_stroke.color = TEXT;
    widgets.inactive.fg_stroke.color = TEXT;
    widgets.inactive.weak_bg_fill = RAISED;
    widgets.inactive.bg_fill = RAIL;

    let rounded = CornerRadius::same(4);
    widgets.inactive.corner_radius = rounded;
    widgets.hovered.corner_radius = rounded;
    widgets.active.corner_radius = rounded;
    widgets.open.corner_radius = rounded;
}

pub(super) fn severity_color(diagnostic: &Diagnostic) -> Color32 {
    if diagnostic.is_error() { ERROR } else { WARM }
}

pub(super) fn panel() -> Frame {
    Frame::new()
        .fill(PANEL)
        .inner_margin(Margin::symmetric(10, 8))
}

pub(super) fn bar() -> Frame {
    Frame::new()
        .fill(PANEL)
        .inner_margin(Margin::symmetric(10, 5))
}

/// For what floats over the picture.
pub(super) fn card() -> Frame {
    Frame::new()
        .fill(WELL.gamma_multiply(0.95))
        .stroke(Stroke::new(1.0, RAISED))
        .corner_radius(6)
        .inner_margin(Margin::symmetric(12, 8))
}

pub(super) fn faint(text: impl Into<String>) -> RichText {
    RichText::new(text).color(FAINT)
}

pub(super) fn tab(ui: &mut Ui, is_open: bool, name: &str) -> Response {
    let color = if is_open { Color32::WHITE } else { FAINT };
    let button = egui::Button::new(RichText::new(name).color(color)).frame_when_inactive(false);
    let response = ui.add(button);
    if is_open {
        ui.painter().hline(
            response.rect.x_range().shrink(6.0),
            response.rect.bottom() + 1.0,
            Stroke::new(2.0, ACCENT),
        );
    }
    response
}
