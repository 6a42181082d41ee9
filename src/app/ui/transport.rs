//! The bottom bar: time, the picture's size, and what the last edit did.

use std::time::Duration;

use egui::containers::menu::{MenuButton, MenuConfig};
use egui::{
    Align, DragValue, Label, Layout, PopupCloseBehavior, RichText, Slider, SliderClamping, Ui,
};

use super::icons::{self, Icon};
use super::shortcuts::{self, Shortcut};
use super::{Outbox, theme};
use crate::app::command::Command;
use crate::app::state::{Sizing, State};
use crate::app::wording;
use crate::preset::MAX_SIDE;

/// The scrub bar grows by this many seconds whenever time reaches its end.
const TIMELINE_SECONDS: f64 = 60.0;
/// It stops this short of its end, or dragging to the end would make it grow.
const TIMELINE_MARGIN_SECONDS: f64 = 0.01;
const MAX_SPEED: f64 = 16.0;
const SCALES: [f64; 5] = [0.25, 0.5, 0.75, 1.0, 2.0];

pub(super) fn show(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let clock = &state.playback.clock;
    ui.horizontal(|ui| {
        let play_or_pause = if clock.paused {
            Icon::Play
        } else {
            Icon::Pause
        };
        button(ui, Icon::Rewind, shortcuts::RESTART, out);
        button(ui, play_or_pause, shortcuts::TOGGLE_PAUSE, out);
        button(ui, Icon::Step, shortcuts::STEP, out);
        timeline(ui, clock.time, out);
        speed(ui, clock.speed, out);

        ui.separator();
        size_button(ui, state, out);
        frame_rate(ui, state);
        ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
            ui.add(Label::new(status(ui, state)).truncate());
        });
    });
}

fn button(ui: &mut Ui, icon: Icon, shortcut: Shortcut, out: &mut Outbox) {
    let tooltip = format!("{} ({})", shortcut.name, shortcut.keys(ui));
    let button = icons::button(ui, icon, shortcut.name).on_hover_text(tooltip);
    if button.clicked() {
        out.send(shortcut.command);
    }
}

fn timeline(ui: &mut Ui, mut time: f64, out: &mut Outbox) {
    let lengths = ((time / TIMELINE_SECONDS).floor() + 1.0).max(1.0);
    let end = lengths * TIMELINE_SECONDS - TIMELINE_MARGIN_SECONDS;

    ui.spacing_mut().slider_width = (0.22 * ui.available_width()).clamp(80.0, 420.0);
    let bar = Slider::new(&mut time, 0.0..=end)
        .show_value(false)
        .smart_aim(false)
        .clamping(SliderClamping::Edits);
    let bar = ui.add(bar).accessible_name("Timeline");

    let number = DragValue::new(&mut time)
        .speed(0.02)
        .fixed_decimals(2)
        .suffix(" s");
    let number = ui
        .add_sized([64.0, theme::ROW_HEIGHT], number)
        .accessible_name("Time");

    if (bar.changed() || number.changed()) && time.is_finite() {
        out.send(Command::SetTime(time));
    }
}

fn speed(ui: &mut Ui, mut speed: f64, out: &mut Outbox) {
    let field = DragValue::new(&mut speed)
        .range(0.0..=MAX_SPEED)
        .speed(0.01)
        .max_decimals(2)
        .suffix("×");
    let field = ui.add(field).accessible_name("Speed");
    if field.on_hover_text("Speed").changed() {
        out.send(Command::SetSpeed(speed));
    }
}

fn size_button(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let [width, height] = state.playback.renderer.size();
    let stays_open = MenuConfig::new().close_behavior(PopupCloseBehavior::CloseOnClickOutside);
    MenuButton::new(format!("{width} × {height}"))
        .config(stays_open)
        .ui(ui, |ui| {
            choose_sizing(ui, state, out);
            ui.separator();
            ui.label(theme::faint("Resolution"));
            ui.horizontal(|ui| choose_scale(ui, state, out));
        });
}

fn choose_sizing(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let sizing = state.view.viewer.sizing;
    let choices = [
        (Sizing::Fit, "Fit the window, in the pipeline's shape"),
        (Sizing::Fill, "Fill the window"),
    ];
    for (choice, label) in choices {
        if ui.radio(sizing == choice, label).clicked() {
            out.send(Command::SetSizing(choice));
        }
    }
    ui.horizontal(|ui| choose_fixed_size(ui, state, out));
}

fn choose_fixed_size(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let sizing = state.view.viewer.sizing;
    let mut size = match sizing {
        Sizing::Fixed(size) => size,
        Sizing::Fit | Sizing::Fill => state.plan().size(),
    };

    let is_fixed = matches!(sizing, Sizing::Fixed(_));
    let mut is_chosen = ui.radio(is_fixed, "Fixed").clicked();
    for (side, name) in size.iter_mut().zip(["Width", "Height"]) {
        let field = DragValue::new(side)
            .range(1..=MAX_SIDE)
            .update_while_editing(false);
        if ui.add(field).accessible_name(name).changed() {
            is_chosen = true;
        }
    }
    if is_chosen {
        out.send(Command::SetSizing(Sizing::Fixed(size)));
    }
}

fn choose_scale(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let viewer = &state.view.viewer;
    for scale in SCALES {
        let is_current = !viewer.scale_is_automatic && viewer.scale == scale;
        let label = format!("{}%", scale * 100.0);
        if ui.selectable_label(is_current, label).clicked() {
            out.send(Command::SetScale(scale));
        }
    }

    let automatic = ui
        .selectable_label(viewer.scale_is_automatic, "Auto")
        .on_hover_text("Lowers the resolution to hold 30 frames a second");
    if automatic.clicked() {
        out.send(Command::UseAutomaticScale);
    }
}

fn frame_rate(ui: &mut Ui, state: &State) {
    let playback = &state.playback;
    if !playback.clock.paused && playback.frame_seconds > 0.0 {
        let rate = 1.0 / playback.frame_seconds;
        ui.label(theme::faint(format!("{rate:.0} fps")))
            .on_hover_text(playback.gpu().name());
    }
}

fn status(ui: &Ui, state: &State) -> RichText {
    if let Some(slow) = &state.project.builds.slow {
        ui.ctx().request_repaint_after(Duration::from_secs(1));
        let passes = wording::list(&slow.passes);
        let seconds = slow.since.elapsed().as_secs();
        return RichText::new(format!("Compiling {passes}… {seconds} s")).color(theme::WARM);
    }

    let diagnostics = state.diagnostics();
    let errors = diagnostics.iter().filter(|fault| fault.is_error()).count();
    if errors > 0 {
        let noun = if errors == 1 { "error" } else { "errors" };
        let mut text = format!("{errors} {noun}");
        if state.playback.has_picture() {
            text.push_str("; the last good picture runs on");
        }
        return RichText::new(text).color(theme::ERROR);
    }
    if let Some(warning) = diagnostics.first() {
        return RichText::new(warning.to_sentence()).color(theme::WARM);
    }

    let last_build = &state.project.builds.status;
    if last_build.is_empty() {
        theme::faint("Tab hides the panels, and F1 lists the shortcuts")
    } else {
        theme::faint(last_build)
    }
}
