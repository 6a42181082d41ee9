//! Quiet greys with one teal accent, so that the picture is the brightest thing in the window.

use egui::{
    Color32, CornerRadius, FontId, Frame, Margin, Response, RichText, Stroke, TextStyle, Ui, vec2,
};

pub(in crate::app) const BACKDROP: Color32 = Color32::from_rgb(17, 19, 22);
pub(super) const PANEL: Color32 = Color32::from_rgb(27, 30, 34);
pub(super) const RAISED: Color32 = Color32::from_rgb(42, 46, 52);
pub(super) const WELL: Color32 = Color32::from_rgb(19, 21, 24);
pub(super) const TEXT: Color32 = Color32::from_rgb(208, 213, 219);
pub(super) const FAINT: Color32 = Color32::from_rgb(139, 147, 157);
pub(super) const ACCENT: Color32 = Color32::from_rgb(118, 196, 208);
pub(super) const SELECTED: Color32 = Color32::from_rgb(44, 88, 99);
pub(super) const WARM: Color32 = Color32::from_rgb(240, 190, 130);
pub(super) const ERROR: Color32 = Color32::from_rgb(255, 128, 120);

pub(in crate::app) fn apply_theme(context: &egui::Context) {
    context.set_theme(egui::Theme::Dark);
    context.all_styles_mut(|style| {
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
        style.spacing.interact_size.y = 20.0;
        style.spacing.slider_rail_height = 4.0;
        style.interaction.selectable_labels = false;
        let visuals = &mut style.visuals;
        (
            visuals.panel_fill,
            visuals.window_fill,
            visuals.extreme_bg_color,
        ) = (PANEL, PANEL, WELL);
        (visuals.selection.bg_fill, visuals.selection.stroke) =
            (SELECTED, Stroke::new(1.0, Color32::WHITE));
        (
            visuals.weak_text_color,
            visuals.error_fg_color,
            visuals.warn_fg_color,
        ) = (Some(FAINT), ERROR, WARM);
        visuals.slider_trailing_fill = true;
        visuals.handle_shape = egui::style::HandleShape::Rect { aspect_ratio: 0.45 };
        // A blinking cursor would keep a paused window drawing.
        visuals.text_cursor.blink = false;
        visuals.window_stroke = Stroke::new(1.0, RAISED);
        let widgets = &mut visuals.widgets;
        widgets.noninteractive.bg_stroke = Stroke::new(1.0, RAISED);
        (
            widgets.noninteractive.fg_stroke.color,
            widgets.inactive.fg_stroke.color,
        ) = (TEXT, TEXT);
        (widgets.inactive.weak_bg_fill, widgets.inactive.bg_fill) =
            (RAISED, Color32::from_rgb(56, 61, 69));
        for state in [
            &mut widgets.inactive,
            &mut widgets.hovered,
            &mut widgets.active,
            &mut widgets.open,
        ] {
            state.corner_radius = CornerRadius::same(4);
        }
    });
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
    let response = ui.add(
        egui::Button::new(RichText::new(name).color(if is_open { Color32::WHITE } else { FAINT }))
            .frame_when_inactive(false),
    );
    if is_open {
        ui.painter().hline(
            response.rect.x_range().shrink(6.0),
            response.rect.bottom() + 1.0,
            Stroke::new(2.0, ACCENT),
        );
    }
    response
}
