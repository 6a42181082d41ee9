//! The inspector's panel. The image itself is in the middle of the window.

use std::ops::Range;

use egui::{Color32, ComboBox, Rect, RichText, Slider, Ui, pos2, vec2};

use super::{Outbox, controls, theme};
use crate::app::command::Command;
use crate::app::state::{Histogram, Inspection, State, Subject};

const CHANNEL_NAMES: [&str; 4] = ["R", "G", "B", "A"];
const CHANNEL_COLORS: [Color32; 4] = [
    Color32::from_rgb(240, 110, 110),
    Color32::from_rgb(120, 210, 130),
    Color32::from_rgb(115, 160, 250),
    Color32::from_rgb(190, 190, 190),
];
const COLOR_CHANNELS: usize = 3;
const MAX_STOPS: f32 = 12.0;
const HISTOGRAM_HEIGHT: f32 = 96.0;

pub(super) fn show(ui: &mut Ui, state: &State, out: &mut Outbox) {
    controls::row(ui, "Image", "", |ui| choose_subject(ui, state, out));
    let Some(inspection) = state.view.viewer.inspection else {
        return;
    };

    let spec = state.view.image(&state.playback.renderer).spec;
    let [width, height] = spec.size;
    let size_and_format = format!("{width} × {height}, {:?}", spec.format);
    controls::row(ui, "", "", |ui| ui.label(theme::faint(size_and_format)));

    let adjusted = adjust(ui, state, inspection);
    if adjusted != inspection {
        out.send(Command::SetInspection(adjusted));
    }

    let channel_count = usize::from(spec.format.channels());
    ui.separator();
    if let Some(histogram) = &state.view.readbacks.histogram {
        let channels = match adjusted.channel {
            Some(channel) => channel..channel + 1,
            None => 0..channel_count.min(COLOR_CHANNELS),
        };
        plot(ui, histogram, channels);
        describe(ui, histogram);
    }
    ui.separator();
    pointed_texel(ui, state, channel_count);
}

fn subject_label(subject: &Subject) -> &str {
    subject.name().unwrap_or("The picture")
}

fn choose_subject(ui: &mut Ui, state: &State, out: &mut Outbox) {
    let current = &state.view.viewer.subject;
    let mut choices = vec![Subject::Picture];
    for name in state.plan().image_names() {
        choices.push(Subject::Resource(name.to_owned()));
    }

    let list = ComboBox::from_id_salt("subject")
        .width(ui.available_width())
        .height(400.0)
        .selected_text(subject_label(current));
    let list = list.show_ui(ui, |ui| {
        for choice in choices {
            if controls::is_newly_chosen(ui, choice == *current, subject_label(&choice)) {
                out.send(Command::View(choice));
            }
        }
    });
    list.response.accessible_name("Image to inspect");
}

fn adjust(ui: &mut Ui, state: &State, mut inspection: Inspection) -> Inspection {
    controls::row(ui, "Channel", "", |ui| {
        choose_channel(ui, &mut inspection.channel);
    });

    let hint = "In stops. It changes only what you see.";
    controls::row(ui, "Exposure", hint, |ui| {
        exposure(ui, &mut inspection.exposure_stops);
    });

    let magnification = state.view.magnification(&state.playback.renderer);
    controls::row(ui, "Zoom", "The wheel zooms and a drag pans", |ui| {
        zoom(ui, &mut inspection, magnification);
    });

    ui.checkbox(
        &mut inspection.mark_invalid,
        "Mark NaN magenta and infinity cyan",
    );
    inspection
}

fn choose_channel(ui: &mut Ui, channel: &mut Option<usize>) {
    ui.spacing_mut().item_spacing.x = 2.0;
    ui.selectable_value(channel, None, "All");
    for (index, name) in CHANNEL_NAMES.into_iter().enumerate() {
        ui.selectable_value(channel, Some(index), name);
    }
}

fn exposure(ui: &mut Ui, stops: &mut f32) {
    ui.spacing_mut().slider_width = ui.available_width() - 60.0;
    ui.add(Slider::new(stops, -MAX_STOPS..=MAX_STOPS).show_value(false))
        .accessible_name("Exposure in stops");
    ui.label(format!("{stops:+.1}"));
}

fn zoom(ui: &mut Ui, inspection: &mut Inspection, magnification: f32) {
    if ui.button("Fit").clicked() {
        inspection.show_whole_image();
    }
    if ui.button("1:1").clicked() {
        inspection.zoom /= magnification;
        inspection.pan /= magnification;
    }
    ui.label(theme::faint(format!("{:.0}%", 100.0 * magnification)));
}

fn plot(ui: &mut Ui, histogram: &Histogram, channels: Range<usize>) {
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), HISTOGRAM_HEIGHT));
    ui.painter().rect_filled(rect, 4, theme::WELL);

    let plot = rect.shrink(4.0);
    let left_of = |bin: usize| plot.left() + plot.width() * bin as f32 / Histogram::BINS as f32;
    let counts = histogram.bins[channels.clone()].iter().flatten();
    let tallest = counts.copied().max().unwrap_or(0).max(1);

    for channel in channels {
        let color = CHANNEL_COLORS[channel].gamma_multiply(0.6).additive();
        for (bin, &count) in histogram.bins[channel].iter().enumerate() {
            // The square root keeps a few stray texels visible beside a tall peak.
            let height = plot.height() * (count as f32 / tallest as f32).sqrt();
            let bar = Rect::from_min_max(
                pos2(left_of(bin), plot.bottom() - height),
                pos2(left_of(bin + 1), plot.bottom()),
            );
            ui.painter().rect_filled(bar, 0, color);
        }
    }
}

fn describe(ui: &mut Ui, histogram: &Histogram) {
    egui::Sides::new().show(
        ui,
        |ui| ui.label(axis_label(histogram.low)),
        |ui| ui.label(axis_label(histogram.high)),
    );

    let invalid = [
        ("NaN", histogram.texels_with_nan, Color32::MAGENTA),
        ("Infinity", histogram.texels_with_infinity, Color32::CYAN),
    ];
    for (what, count, color) in invalid {
        if count > 0 {
            let percent = 100.0 * count as f32 / histogram.texels as f32;
            ui.colored_label(color, format!("{what} in {percent:.2}% of the texels"));
        }
    }
}

fn axis_label(value: f32) -> RichText {
    let text = if value.abs() < 1e5 {
        format!("{value:.2}")
    } else {
        format!("{value:.2e}")
    };
    theme::faint(text).small()
}

fn pointed_texel(ui: &mut Ui, state: &State, channel_count: usize) {
    let Some(texel) = state.view.readbacks.pointed_texel() else {
        ui.label(theme::faint("Point at the picture to read a texel"));
        return;
    };

    let [x, y] = texel.position;
    ui.label(theme::faint(format!("Texel {x}, {y}")));
    for channel in 0..channel_count {
        let text = format!("{} {:?}", CHANNEL_NAMES[channel], texel.value[channel]);
        ui.label(
            RichText::new(text)
                .monospace()
                .color(CHANNEL_COLORS[channel]),
        );
    }
}
