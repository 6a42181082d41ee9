//! The control that suits a parameter.

use egui::{Align, ComboBox, DragValue, Layout, Sense, Slider, Stroke, Ui, Vec2, vec2};

use super::icons::{self, Icon};
use super::theme;
use crate::plan::Setting;
use crate::shader::{Components, Control, NumberKind, Param};

const NUMBER_WIDTH: f32 = 48.0;
const RESET_WIDTH: f32 = 26.0;
const PAD_SIDE: f32 = 76.0;

/// A label in a column of its own, and whatever `add` puts beside it.
pub(super) fn row<R>(ui: &mut Ui, label: &str, tooltip: &str, add: impl FnOnce(&mut Ui) -> R) -> R {
    let width = (0.34 * ui.available_width()).min(150.0).round();
    let row = ui.horizontal_top(|ui| {
        ui.allocate_ui_with_layout(
            vec2(width, 20.0),
            Layout::left_to_right(Align::Center),
            |ui| {
                ui.set_min_width(width);
                let label = ui.add(egui::Label::new(label).truncate());
                if !tooltip.is_empty() {
                    label.on_hover_text(tooltip);
                }
            },
        );
        add(ui)
    });
    row.inner
}

/// `Some` for a change: a new value, or `None` for a reset to the default.
pub(super) fn show(ui: &mut Ui, param: &Param, setting: &Setting) -> Option<Option<Components>> {
    let name = param.name.replace('_', " ");
    row(ui, &name, &param.description, |ui| {
        if !setting.sweep.is_empty() {
            let values: Vec<String> = setting
                .sweep
                .iter()
                .map(|value| param.written(*value).to_string())
                .collect();
            let label = egui::Label::new(theme::faint(values.join(", "))).truncate();
            ui.allocate_ui_with_layout(
                vec2(ui.available_width(), 20.0),
                Layout::left_to_right(Align::Center),
                |ui| {
                    ui.add(label).on_hover_text(
                        "The pass runs once for each. Change them in the pipeline file.",
                    )
                },
            );
            return None;
        }
        let (mut value, width) = (setting.value, ui.available_width() - RESET_WIDTH);
        ui.vertical(|ui| {
            ui.set_width(width);
            edit(ui, param, &name, &mut value);
        });
        let reset = |ui: &mut Ui| {
            icons::button(ui, Icon::Reset, false, &format!("Reset {name}"))
                .on_hover_text(format!("Reset to {}", param.written(param.default)))
        };
        match !param.is_default(setting.value) && reset(ui).clicked() {
            true => Some(None),
            false => (value != setting.value
                && value.iter().all(|&part| (part as f32).is_finite()))
            .then_some(Some(value)),
        }
    })
}

fn edit(ui: &mut Ui, param: &Param, name: &str, value: &mut Components) {
    match (&param.control, param.components, param.range) {
        (Control::Toggle, ..) => {
            let mut on = value[0] != 0.0;
            if ui
                .add(egui::Checkbox::without_text(&mut on))
                .accessible_name(name)
                .changed()
            {
                value[0] = f64::from(on);
            }
        }
        (Control::Choice(names), ..) => {
            let list = ComboBox::from_id_salt("choice")
                .width(ui.available_width())
                .truncate()
                .selected_text(names.get(value[0] as usize).map_or("", String::as_str));
            let list = list.show_ui(ui, |ui| {
                (0..).zip(names).for_each(|(index, choice)| {
                    _ = ui.selectable_value(&mut value[0], f64::from(index), choice)
                })
            });
            list.response.accessible_name(name);
        }
        (Control::Color, ..) => color(ui, param, name, value),
        (Control::Number, 1, _) => number(ui, param, name, &mut value[0]),
        (Control::Number, 2, Some(range)) => {
            ui.horizontal_top(|ui| {
                pad(ui, param, name, range, value);
                ui.vertical(|ui| {
                    (0..2).for_each(|axis| {
                        typed(
                            ui,
                            param,
                            &format!("{name} {}", ["x", "y"][axis]),
                            &mut value[axis],
                            NUMBER_WIDTH,
                        )
                    })
                });
            });
        }
        (Control::Number, count, _) => (0..count).for_each(|axis| {
            number(
                ui,
                param,
                &format!("{name} {}", ["x", "y", "z", "w"][axis]),
                &mut value[axis],
            )
        }),
    }
}

/// Enough to tell a few hundred places along the range apart, and no more to clutter the file.
fn decimals(param: &Param, value: f64) -> usize {
    let scale = param
        .range
        .filter(|_| !param.logarithmic)
        .map_or(value.abs(), |[low, high]| high - low);
    if param.kind == NumberKind::Float {
        (2.4 - if scale > 0.0 { scale.log10() } else { 0.0 })
            .round()
            .clamp(0.0, 9.0) as usize
    } else {
        0
    }
}

fn rounded(param: &Param, value: f64) -> f64 {
    egui::emath::round_to_decimals(value, decimals(param, value))
}

fn number(ui: &mut Ui, param: &Param, name: &str, value: &mut f64) {
    let Some([low, high]) = param.range else {
        return typed(ui, param, name, value, ui.available_width());
    };
    ui.horizontal(|ui| {
        ui.spacing_mut().slider_width =
            ui.available_width() - NUMBER_WIDTH - ui.spacing().item_spacing.x;
        let mut slid = *value;
        let low = if param.kind == NumberKind::Unsigned {
            low.max(0.0)
        } else {
            low
        };
        let slider = Slider::new(&mut slid, low..=high)
            .show_value(false)
            .logarithmic(param.logarithmic)
            .clamping(egui::SliderClamping::Edits);
        let slider = ui
            .add(if param.kind == NumberKind::Float {
                slider
            } else {
                slider.step_by(1.0)
            })
            .accessible_name(name);
        if slider.changed() {
            *value = rounded(param, slid);
        }
        if !param.description.is_empty() {
            slider.on_hover_text(&param.description);
        }
        typed(
            ui,
            param,
            &format!("{name} as a number"),
            value,
            NUMBER_WIDTH,
        );
    });
}

/// A number to drag or type. It may leave the slider's range, but not its type's.
fn typed(ui: &mut Ui, param: &Param, name: &str, value: &mut f64, width: f32) {
    let mut edited = *value;
    let field = match param.kind {
        NumberKind::Float => {
            let places = decimals(param, *value);
            let shown = |number: f64, _| {
                if number.abs() < 1e-4 {
                    (number as f32).to_string()
                } else {
                    egui::emath::round_to_decimals(number, 4).to_string()
                }
            };
            DragValue::new(&mut edited)
                .speed(0.1_f64.powi(places as i32))
                .custom_formatter(shown)
        }
        NumberKind::Signed => DragValue::new(&mut edited)
            .speed(0.1)
            .max_decimals(0)
            .range(i32::MIN..=i32::MAX),
        NumberKind::Unsigned => DragValue::new(&mut edited)
            .speed(0.1)
            .max_decimals(0)
            .range(0..=u32::MAX),
    };
    ui.spacing_mut().button_padding.x = 2.0;
    let field = ui.add_sized([width, 20.0], field).accessible_name(name);
    if field.changed() {
        *value = if field.dragged() || param.kind != NumberKind::Float {
            rounded(param, edited)
        } else {
            edited
        };
    }
}

fn color(ui: &mut Ui, param: &Param, name: &str, value: &mut Components) {
    let mut bytes = [0, 1, 2].map(|channel| (value[channel] * 255.0).round() as u8);
    ui.horizontal(|ui| {
        if ui
            .color_edit_button_srgb(&mut bytes)
            .accessible_name(name)
            .changed()
        {
            (0..3).for_each(|channel| value[channel] = f64::from(bytes[channel]) / 255.0);
        }
        ui.label(
            theme::faint(format!("#{:02x}{:02x}{:02x}", bytes[0], bytes[1], bytes[2])).monospace(),
        );
    });
    if param.components == 4 {
        number(
            ui,
            &Param {
                range: Some([0.0, 1.0]),
                ..param.clone()
            },
            &format!("{name} alpha"),
            &mut value[3],
        );
    }
}

/// x runs to the right and y down, as in the picture.
fn pad(ui: &mut Ui, param: &Param, name: &str, [low, high]: [f64; 2], value: &mut Components) {
    let (rect, response) = ui.allocate_exact_size(Vec2::splat(PAD_SIDE), Sense::click_and_drag());
    response.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Button, true, name));
    if let Some(pointer) = response.interact_pointer_pos() {
        let share = (rect.clamp(pointer) - rect.min) / rect.size();
        (0..2).for_each(|axis| {
            value[axis] = rounded(param, low + (high - low) * f64::from(share[axis]))
        });
    }
    let point = rect
        .clamp(rect.lerp_inside([0, 1].map(|axis| ((value[axis] - low) / (high - low)) as f32)));
    let (painter, line) = (ui.painter(), Stroke::new(1.0, theme::RAISED));
    painter.rect_filled(rect, 4, theme::WELL);
    painter.hline(rect.x_range(), point.y, line);
    painter.vline(point.x, rect.y_range(), line);
    painter.circle_filled(point, 4.0, theme::ACCENT);
}
