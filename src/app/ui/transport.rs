//! The bottom bar: time, the picture's size, and what the last edit did.

use egui::{Align, DragValue, Layout, RichText, Slider, Ui};

use super::commands::Command;
use super::icons::{self, Icon};
use super::{Panels, theme};
use crate::app::studio::Studio;
use crate::app::viewer::Sizing;
use crate::preset::MAX_SIDE;

/// The scrub bar grows by this many seconds whenever time reaches its end.
const TIMELINE_SECONDS: f64 = 60.0;

impl Panels {
    pub(super) fn transport(&mut self, ui: &mut Ui, studio: &mut Studio) {
        ui.horizontal(|ui| {
            let play = if studio.clock.paused {
                Icon::Play
            } else {
                Icon::Pause
            };
            for (icon, command) in [
                (Icon::Rewind, Command::Restart),
                (play, Command::TogglePause),
                (Icon::Step, Command::Step),
            ] {
                let (name, shortcut) = command.describe(ui);
                if icons::button(ui, icon, false, name)
                    .on_hover_text(format!("{name} ({shortcut})"))
                    .clicked()
                {
                    self.run(command, studio);
                }
            }
            timeline(ui, studio);
            let speed = DragValue::new(&mut studio.clock.speed)
                .range(0.0..=16.0)
                .speed(0.01)
                .max_decimals(2)
                .suffix("×");
            ui.add(speed)
                .accessible_name("Speed")
                .on_hover_text("Speed");
            ui.separator();
            let [width, height] = studio.renderer.size();
            let config = egui::containers::menu::MenuConfig::new()
                .close_behavior(egui::PopupCloseBehavior::CloseOnClickOutside);
            egui::containers::menu::MenuButton::new(format!("{width} × {height}"))
                .config(config)
                .ui(ui, |ui| size_menu(ui, studio));
            if !studio.clock.paused && studio.frame_seconds > 0.0 {
                ui.label(theme::faint(format!(
                    "{:.0} fps",
                    1.0 / studio.frame_seconds
                )))
                .on_hover_text(studio.renderer.gpu.name());
            }
            ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                ui.add(egui::Label::new(status(studio)).truncate())
            });
        });
    }
}

fn timeline(ui: &mut Ui, studio: &mut Studio) {
    let mut time = studio.clock.time;
    let end = ((time / TIMELINE_SECONDS).floor() + 1.0).max(1.0) * TIMELINE_SECONDS - 0.01;
    ui.spacing_mut().slider_width = (0.22 * ui.available_width()).clamp(80.0, 420.0);
    let bar = ui
        .add(
            Slider::new(&mut time, 0.0..=end)
                .show_value(false)
                .smart_aim(false)
                .clamping(egui::SliderClamping::Edits),
        )
        .accessible_name("Timeline");
    let number = ui
        .add_sized(
            [64.0, 20.0],
            DragValue::new(&mut time)
                .speed(0.02)
                .fixed_decimals(2)
                .suffix(" s"),
        )
        .accessible_name("Time");
    if (bar.changed() || number.changed()) && time.is_finite() {
        studio.clock.time = time;
        studio.redraw();
    }
}

fn size_menu(ui: &mut Ui, studio: &mut Studio) {
    let designed = studio.plan().size();
    let viewer = &mut studio.viewer;
    ui.radio_value(
        &mut viewer.sizing,
        Sizing::Fit,
        "Fit the window, in the pipeline's shape",
    );
    ui.radio_value(&mut viewer.sizing, Sizing::Fill, "Fill the window");
    ui.horizontal(|ui| {
        let mut size = if let Sizing::Fixed(size) = viewer.sizing {
            size
        } else {
            designed
        };
        let mut chosen = ui
            .radio(matches!(viewer.sizing, Sizing::Fixed(_)), "Fixed")
            .clicked();
        for (side, name) in size.iter_mut().zip(["Width", "Height"]) {
            chosen |= ui
                .add(
                    DragValue::new(side)
                        .range(1..=MAX_SIDE)
                        .update_while_editing(false),
                )
                .accessible_name(name)
                .changed();
        }
        if chosen {
            viewer.sizing = Sizing::Fixed(size);
        }
    });
    ui.separator();
    ui.label(theme::faint("Resolution"));
    ui.horizontal(|ui| {
        for scale in [0.25, 0.5, 0.75, 1.0, 2.0] {
            if ui
                .selectable_label(
                    !viewer.automatic_scale && viewer.scale == scale,
                    format!("{}%", scale * 100.0),
                )
                .clicked()
            {
                (viewer.scale, viewer.automatic_scale) = (scale, false);
            }
        }
        let automatic = ui
            .selectable_label(viewer.automatic_scale, "Auto")
            .on_hover_text("Lowers the resolution to hold 30 frames a second");
        viewer.automatic_scale |= automatic.clicked();
    });
}

fn status(studio: &Studio) -> RichText {
    match studio
        .diagnostics
        .iter()
        .filter(|diagnostic| diagnostic.is_error())
        .count()
    {
        0 if let Some(warning) = studio.diagnostics.first() => {
            RichText::new(warning.to_sentence()).color(theme::WARM)
        }
        0 if studio.status.is_empty() => {
            theme::faint("Tab hides the panels, and F1 lists the shortcuts")
        }
        0 => theme::faint(&studio.status),
        errors => {
            let picture = if studio.plan().steps.is_empty() {
                ""
            } else {
                "; the last good picture runs on"
            };
            RichText::new(format!(
                "{errors} {}{picture}",
                if errors == 1 { "error" } else { "errors" }
            ))
            .color(theme::ERROR)
        }
    }
}
