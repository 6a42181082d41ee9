//! The inspector's panel. The image itself is in the middle of the window.

use egui::{Color32, ComboBox, Rect, RichText, Slider, Ui, pos2, vec2};

use super::{controls, theme};
use crate::app::gauges::{BINS, Histogram};
use crate::app::studio::Studio;
use crate::app::viewer::{Lens, Subject};

const CHANNELS: [(&str, Color32); 4] = [
    ("R", Color32::from_rgb(240, 110, 110)),
    ("G", Color32::from_rgb(120, 210, 130)),
    ("B", Color32::from_rgb(115, 160, 250)),
    ("A", Color32::from_rgb(190, 190, 190)),
];

pub(super) fn show(ui: &mut Ui, studio: &mut Studio) {
    choose_subject(ui, studio);
    let Some(mut lens) = studio.viewer.lens else {
        return;
    };
    let image = studio.viewer.image(&studio.renderer);
    let (spec, shown) = (image.spec, image.shown_size());
    controls::row(ui, "", "", |ui| {
        ui.label(theme::faint(format!(
            "{} × {}, {:?}",
            spec.size[0], spec.size[1], spec.format
        )))
    });
    controls::row(ui, "Channel", "", |ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        (0..)
            .zip(["All", "R", "G", "B", "A"])
            .for_each(|(channel, name)| _ = ui.selectable_value(&mut lens.channel, channel, name));
    });
    controls::row(
        ui,
        "Exposure",
        "In stops. It changes only what you see.",
        |ui| {
            ui.spacing_mut().slider_width = ui.available_width() - 60.0;
            ui.add(Slider::new(&mut lens.stops, -12.0..=12.0).show_value(false))
                .accessible_name("Exposure in stops");
            ui.label(format!("{:+.1}", lens.stops));
        },
    );
    let magnification = studio.viewer.image_rect(&studio.renderer).width() / shown[0] as f32;
    controls::row(ui, "Zoom", "The wheel zooms and a drag pans", |ui| {
        if ui.button("Fit").clicked() {
            lens = Lens {
                zoom: 1.0,
                pan: egui::Vec2::ZERO,
                ..lens
            };
        }
        if ui.button("1:1").clicked() {
            lens = Lens {
                zoom: lens.zoom / magnification,
                pan: lens.pan / magnification,
                ..lens
            };
        }
        ui.label(theme::faint(format!("{:.0}%", 100.0 * magnification)));
    });
    ui.checkbox(&mut lens.mark_invalid, "Mark NaN magenta and infinity cyan");
    studio.viewer.lens = Some(lens);
    ui.separator();
    if let Some(counts) = &studio.gauges.histogram {
        histogram(ui, counts, lens.channel, spec.format.channels().into());
    }
    ui.separator();
    match studio
        .gauges
        .reading
        .filter(|_| studio.gauges.pointed_at.is_some())
    {
        None => _ = ui.label(theme::faint("Point at the picture to read a texel")),
        Some(([x, y], texel)) => {
            ui.label(theme::faint(format!("Texel {x}, {y}")));
            for ((name, color), value) in CHANNELS
                .into_iter()
                .zip(texel)
                .take(spec.format.channels().into())
            {
                ui.label(
                    RichText::new(format!("{name} {value:?}"))
                        .monospace()
                        .color(color),
                );
            }
        }
    }
}

fn choose_subject(ui: &mut Ui, studio: &mut Studio) {
    let name = |subject: &Subject| match subject {
        Subject::Picture => "The picture".to_owned(),
        Subject::Pass(name) | Subject::Resource(name) => name.clone(),
    };
    let mut subject = studio.viewer.subject.clone();
    controls::row(ui, "Image", "", |ui| {
        let list = ComboBox::from_id_salt("subject")
            .width(ui.available_width())
            .height(400.0)
            .selected_text(name(&subject))
            .show_ui(ui, |ui| {
                for choice in [Subject::Picture].into_iter().chain(
                    studio
                        .plan()
                        .source_names()
                        .map(|name| Subject::Resource(name.into())),
                ) {
                    ui.selectable_value(&mut subject, choice.clone(), name(&choice));
                }
            });
        list.response.accessible_name("Image to inspect");
    });
    if subject != studio.viewer.subject {
        studio.view(subject);
    }
}

fn histogram(ui: &mut Ui, counts: &Histogram, chosen: u32, channels: usize) {
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), 96.0));
    ui.painter().rect_filled(rect, 4, theme::WELL);
    let (plot, shown) = (
        rect.shrink(4.0),
        if chosen == 0 {
            0..channels.min(3)
        } else {
            chosen as usize - 1..chosen as usize
        },
    );
    let tallest = counts.bins[shown.clone()]
        .iter()
        .flatten()
        .copied()
        .max()
        .unwrap_or(0)
        .max(1) as f32;
    for channel in shown {
        let color = CHANNELS[channel].1.gamma_multiply(0.6).additive();
        for (bin, count) in counts.bins[channel].iter().enumerate() {
            // The square root keeps a few stray texels visible beside a tall peak.
            let (x, height) = (
                |bin: usize| plot.left() + plot.width() * bin as f32 / BINS as f32,
                plot.height() * (*count as f32 / tallest).sqrt(),
            );
            ui.painter().rect_filled(
                Rect::from_min_max(
                    pos2(x(bin), plot.bottom() - height),
                    pos2(x(bin + 1), plot.bottom()),
                ),
                0,
                color,
            );
        }
    }
    let [low, high] = counts.range.map(|end| {
        theme::faint(if end.abs() < 1e5 {
            format!("{end:.2}")
        } else {
            format!("{end:.2e}")
        })
        .small()
    });
    egui::Sides::new().show(ui, |ui| ui.label(low), |ui| ui.label(high));
    for (count, what, color) in [
        (counts.nan, "NaN", Color32::MAGENTA),
        (counts.infinite, "Infinity", Color32::CYAN),
    ] {
        if count > 0 {
            ui.colored_label(
                color,
                format!(
                    "{what} in {:.2}% of the texels",
                    100.0 * count as f32 / counts.sampled as f32
                ),
            );
        }
    }
}
