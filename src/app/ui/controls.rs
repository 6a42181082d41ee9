//! The control that suits a parameter, and the labelled row that every control stands in.

use egui::accesskit::Role;
use egui::emath::round_to_decimals;
use egui::{
    Align, Checkbox, ComboBox, DragValue, Label, Layout, Sense, Slider, SliderClamping, Stroke, Ui,
    Vec2, WidgetInfo, vec2,
};

use super::icons::{self, Icon};
use super::theme;
use crate::plan::Setting;
use crate::shader::{Components, Control, NumberKind, Param};

const NUMBER_WIDTH: f32 = 48.0;
const RESET_WIDTH: f32 = 26.0;
const PAD_SIDE: f32 = 76.0;
const LABEL_SHARE_OF_ROW: f32 = 0.34;
const MAX_LABEL_WIDTH: f32 = 150.0;
const AXES: [&str; 4] = ["x", "y", "z", "w"];
/// Enough to tell a few hundred places along a range apart, and no more to clutter the file.
const SIGNIFICANT_DIGITS: f64 = 2.4;
const MAX_DECIMALS: f64 = 9.0;

pub(super) enum Change {
    Set(Components),
    Reset,
}

/// A label in a column of its own, and whatever `add` puts beside it.
pub(super) fn row<R>(ui: &mut Ui, label: &str, tooltip: &str, add: impl FnOnce(&mut Ui) -> R) -> R {
    let width = (LABEL_SHARE_OF_ROW * ui.available_width())
        .min(MAX_LABEL_WIDTH)
        .round();
    let row = ui.horizontal_top(|ui| {
        cell(ui, width, |ui| {
            ui.set_min_width(width);
            let label = ui.add(Label::new(label).truncate());
            if !tooltip.is_empty() {
                label.on_hover_text(tooltip);
            }
        });
        add(ui)
    });
    row.inner
}

fn cell(ui: &mut Ui, width: f32, add: impl FnOnce(&mut Ui)) {
    let size = vec2(width, theme::ROW_HEIGHT);
    ui.allocate_ui_with_layout(size, Layout::left_to_right(Align::Center), add);
}

/// Shows an entry of a list. True if it was clicked and is not the current one.
pub(super) fn is_newly_chosen(ui: &mut Ui, is_current: bool, label: &str) -> bool {
    ui.selectable_label(is_current, label).clicked() && !is_current
}

pub(super) fn show(ui: &mut Ui, param: &Param, setting: &Setting) -> Option<Change> {
    let name = param.name.replace('_', " ");
    row(ui, &name, &param.description, |ui| {
        if setting.sweep.is_empty() {
            control_with_reset(ui, param, &name, setting.value)
        } else {
            list_sweep(ui, param, &setting.sweep);
            None
        }
    })
}

fn list_sweep(ui: &mut Ui, param: &Param, sweep: &[Components]) {
    let values: Vec<String> = sweep
        .iter()
        .map(|value| param.written(*value).to_string())
        .collect();
    cell(ui, ui.available_width(), |ui| {
        ui.add(Label::new(theme::faint(values.join(", "))).truncate())
            .on_hover_text("The pass runs once for each. Change them in the pipeline file.");
    });
}

fn control_with_reset(ui: &mut Ui, param: &Param, name: &str, old: Components) -> Option<Change> {
    let mut value = old;
    let width = ui.available_width() - RESET_WIDTH;
    ui.vertical(|ui| {
        ui.set_width(width);
        control(ui, param, name, &mut value);
    });

    if !param.is_default(old) {
        let reset = icons::button(ui, Icon::Reset, &format!("Reset {name}"))
            .on_hover_text(format!("Reset to {}", param.written(param.default)));
        if reset.clicked() {
            return Some(Change::Reset);
        }
    }

    let is_finite = value.iter().all(|&part| (part as f32).is_finite());
    if value != old && is_finite {
        Some(Change::Set(value))
    } else {
        None
    }
}

fn control(ui: &mut Ui, param: &Param, name: &str, value: &mut Components) {
    match &param.control {
        Control::Toggle => toggle(ui, name, &mut value[0]),
        Control::Choice(choices) => choice(ui, name, choices, &mut value[0]),
        Control::Color => color(ui, param, name, value),
        Control::Number => numbers(ui, param, name, value),
    }
}

fn toggle(ui: &mut Ui, name: &str, value: &mut f64) {
    let mut is_on = *value != 0.0;
    let checkbox = ui.add(Checkbox::without_text(&mut is_on));
    if checkbox.accessible_name(name).changed() {
        *value = f64::from(is_on);
    }
}

fn choice(ui: &mut Ui, name: &str, choices: &[String], value: &mut f64) {
    let current = choices.get(*value as usize).map_or("", String::as_str);
    let list = ComboBox::from_id_salt("choice")
        .width(ui.available_width())
        .truncate()
        .selected_text(current);
    let list = list.show_ui(ui, |ui| {
        for (index, choice) in choices.iter().enumerate() {
            ui.selectable_value(value, index as f64, choice);
        }
    });
    list.response.accessible_name(name);
}

fn color(ui: &mut Ui, param: &Param, name: &str, value: &mut Components) {
    let mut bytes = [0, 1, 2].map(|channel| (value[channel] * 255.0).round() as u8);
    ui.horizontal(|ui| {
        let button = ui.color_edit_button_srgb(&mut bytes).accessible_name(name);
        if button.changed() {
            for (component, byte) in value.iter_mut().zip(bytes) {
                *component = f64::from(byte) / 255.0;
            }
        }
        let [red, green, blue] = bytes;
        ui.label(theme::faint(format!("#{red:02x}{green:02x}{blue:02x}")).monospace());
    });

    let has_alpha = param.components == 4;
    if has_alpha {
        let alpha = Param {
            range: Some([0.0, 1.0]),
            ..param.clone()
        };
        number(ui, &alpha, &format!("{name} alpha"), &mut value[3]);
    }
}

fn numbers(ui: &mut Ui, param: &Param, name: &str, value: &mut Components) {
    if param.components == 1 {
        number(ui, param, name, &mut value[0]);
    } else if param.components == 2
        && let Some(range) = param.range
    {
        pad_with_fields(ui, param, name, range, value);
    } else {
        for (component, axis) in value[..param.components].iter_mut().zip(AXES) {
            number(ui, param, &format!("{name} {axis}"), component);
        }
    }
}

/// A slider with a field, or only a field for a parameter with no range.
fn number(ui: &mut Ui, param: &Param, name: &str, value: &mut f64) {
    let Some(range) = param.range else {
        number_field(ui, param, name, value, ui.available_width());
        return;
    };
    ui.horizontal(|ui| {
        ui.spacing_mut().slider_width =
            ui.available_width() - NUMBER_WIDTH - ui.spacing().item_spacing.x;
        slider(ui, param, name, range, value);
        number_field(
            ui,
            param,
            &format!("{name} as a number"),
            value,
            NUMBER_WIDTH,
        );
    });
}

fn slider(ui: &mut Ui, param: &Param, name: &str, [mut low, high]: [f64; 2], value: &mut f64) {
    if param.kind == NumberKind::Unsigned {
        low = low.max(0.0);
    }
    let mut edited = *value;
    let mut slider = Slider::new(&mut edited, low..=high)
        .show_value(false)
        .logarithmic(param.logarithmic)
        .clamping(SliderClamping::Edits);
    if param.kind != NumberKind::Float {
        slider = slider.step_by(1.0);
    }

    let response = ui.add(slider).accessible_name(name);
    if response.changed() {
        *value = rounded(param, edited);
    }
    if !param.description.is_empty() {
        response.on_hover_text(&param.description);
    }
}

/// A number to drag or type. It may leave the slider's range, but not its type's.
fn number_field(ui: &mut Ui, param: &Param, name: &str, value: &mut f64, width: f32) {
    let mut edited = *value;
    let field = DragValue::new(&mut edited);
    let field = match param.kind {
        NumberKind::Float => {
            let last_decimal = 0.1_f64.powi(decimals(param, *value) as i32);
            field
                .speed(last_decimal)
                .custom_formatter(|number, _| format_float(number))
        }
        NumberKind::Signed => field.speed(0.1).max_decimals(0).range(i32::MIN..=i32::MAX),
        NumberKind::Unsigned => field.speed(0.1).max_decimals(0).range(0..=u32::MAX),
    };

    ui.spacing_mut().button_padding.x = 2.0;
    let response = ui
        .add_sized([width, theme::ROW_HEIGHT], field)
        .accessible_name(name);
    if response.changed() {
        let is_typed_float = param.kind == NumberKind::Float && !response.dragged();
        *value = if is_typed_float {
            edited
        } else {
            rounded(param, edited)
        };
    }
}

/// Four decimals, unless they would show a small number as 0.
fn format_float(number: f64) -> String {
    if number.abs() < 1e-4 {
        (number as f32).to_string()
    } else {
        round_to_decimals(number, 4).to_string()
    }
}

fn decimals(param: &Param, value: f64) -> usize {
    if param.kind != NumberKind::Float {
        return 0;
    }
    let extent = match param.range {
        Some([low, high]) if !param.logarithmic => high - low,
        _ => value.abs(),
    };
    let magnitude = if extent > 0.0 { extent.log10() } else { 0.0 };
    let decimals = (SIGNIFICANT_DIGITS - magnitude).round();
    decimals.clamp(0.0, MAX_DECIMALS) as usize
}

fn rounded(param: &Param, value: f64) -> f64 {
    round_to_decimals(value, decimals(param, value))
}

fn pad_with_fields(
    ui: &mut Ui,
    param: &Param,
    name: &str,
    range: [f64; 2],
    value: &mut Components,
) {
    ui.horizontal_top(|ui| {
        pad(ui, param, name, range, value);
        ui.vertical(|ui| {
            number_field(ui, param, &format!("{name} x"), &mut value[0], NUMBER_WIDTH);
            number_field(ui, param, &format!("{name} y"), &mut value[1], NUMBER_WIDTH);
        });
    });
}

/// x runs to the right and y down, as in the picture.
fn pad(ui: &mut Ui, param: &Param, name: &str, [low, high]: [f64; 2], value: &mut Components) {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(PAD_SIDE), Sense::click_and_drag());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, name));

    if let Some(pointer) = response.interact_pointer_pos() {
        let value_at = |share: f32| rounded(param, low + (high - low) * f64::from(share));
        let share = (rect.clamp(pointer) - rect.min) / rect.size();
        value[0] = value_at(share.x);
        value[1] = value_at(share.y);
    }

    let share_of = |value: f64| ((value - low) / (high - low)) as f32;
    let point = rect.clamp(rect.lerp_inside([share_of(value[0]), share_of(value[1])]));
    let line = Stroke::new(1.0, theme::RAISED);
    let painter = ui.painter();
    painter.rect_filled(rect, 4, theme::WELL);
    painter.hline(rect.x_range(), point.y, line);
    painter.vline(point.x, rect.y_range(), line);
    painter.circle_filled(point, 4.0, theme::ACCENT);
}
