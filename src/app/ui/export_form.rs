//! The "Export" dialog, which fills in the same job as `glisten render`.

use egui::{DragValue, Ui};

use super::dialogs::buttons;
use super::path_field::{Browse, PathField};
use super::{controls, theme};
use crate::app::studio::Studio;
use crate::export::{Job, MAX_SUPERSAMPLE, Output, OutputKind};
use crate::files::Diagnostic;
use crate::preset::{MAX_SIDE, Size};

const FORMATS: [(&str, &str); 7] = [
    ("PNG", ".png"),
    ("JPEG", ".jpg"),
    ("EXR", ".exr"),
    ("Sequence", "-%04d.png"),
    ("GIF", ".gif"),
    ("MP4", ".mp4"),
    ("WebM", ".webm"),
];

pub(super) struct ExportForm {
    file: PathField,
    size: Size,
    start: f64,
    seconds: f64,
    fps: f64,
    warmup: u32,
    supersample: u32,
    sixteen_bits: bool,
}

impl ExportForm {
    pub fn new(studio: &Studio) -> ExportForm {
        ExportForm {
            file: PathField::holding(&studio.unused_path("png")),
            size: studio.plan().size(),
            start: (studio.clock.time * 100.0).round() / 100.0,
            seconds: 5.0,
            fps: 30.0,
            warmup: if studio.plan().remembers() { 30 } else { 0 },
            supersample: 1,
            sixteen_bits: false,
        }
    }

    /// True when the dialog is done.
    pub fn show(&mut self, ui: &mut Ui, studio: &mut Studio) -> bool {
        let current = FORMATS
            .iter()
            .filter(|(_, ending)| self.file.text.ends_with(ending))
            .max_by_key(|(_, ending)| ending.len());
        ui.horizontal(|ui| {
            for format in &FORMATS {
                if ui
                    .selectable_label(current == Some(format), format.0)
                    .clicked()
                {
                    self.file.text = format!(
                        "{}{}",
                        self.file
                            .text
                            .trim_end_matches(current.map_or("", |current| current.1)),
                        format.1
                    );
                }
            }
        });
        let entered = self.file.show(ui, Browse::NewFile, &studio.wake);
        let output = Output::new(&self.file.path());
        self.numbers(ui, output.as_ref().ok());
        let exists = self.file.path().exists();
        if exists {
            ui.colored_label(theme::WARM, "That file exists, and will be replaced.");
        }
        let pressed = buttons(ui, &[if exists { "Replace" } else { "Export" }, "Cancel"]);
        if pressed == Some(0) || (entered && !exists) {
            self.file.fault = output
                .map(|output| studio.export(self.job(output, studio)))
                .err()
                .map(Diagnostic::new);
            return self.file.fault.is_none();
        }
        pressed == Some(1)
    }

    fn numbers(&mut self, ui: &mut Ui, output: Option<&Output>) {
        controls::row(ui, "Size", "", |ui| {
            for (side, name) in self.size.iter_mut().zip(["Export width", "Export height"]) {
                ui.add(DragValue::new(side).range(1..=MAX_SIDE))
                    .accessible_name(name);
            }
        });
        let mut field = |name: &str, hint: &str, value: DragValue<'_>| {
            controls::row(ui, name, hint, |ui| {
                _ = ui.add(value).accessible_name(format!("Export {name}"))
            })
        };
        field(
            "Start",
            "The time of the first frame",
            DragValue::new(&mut self.start)
                .range(-1e6..=1e6)
                .speed(0.1)
                .suffix(" s"),
        );
        if output.is_some_and(|output| output.kind != OutputKind::Still) {
            field(
                "Length",
                "",
                DragValue::new(&mut self.seconds)
                    .range(0.01..=36_000.0)
                    .speed(0.1)
                    .suffix(" s"),
            );
            field(
                "Frame rate",
                "A GIF plays at 50 at most",
                DragValue::new(&mut self.fps)
                    .range(1.0..=240.0)
                    .max_decimals(3),
            );
        }
        field(
            "Warm-up",
            "Frames drawn before the first, so that trails and simulations have settled",
            DragValue::new(&mut self.warmup)
                .range(0..=100_000)
                .suffix(" frames"),
        );
        field(
            "Supersampling",
            "Draws larger and averages down",
            DragValue::new(&mut self.supersample)
                .range(1..=MAX_SUPERSAMPLE)
                .speed(0.05)
                .suffix("×"),
        );
        if output.is_some_and(Output::is_png) {
            ui.checkbox(&mut self.sixteen_bits, "16 bits a channel");
        }
    }

    fn job(&self, output: Output, studio: &Studio) -> Job {
        let frames = if output.kind == OutputKind::Still {
            1
        } else {
            ((self.seconds * self.fps).round() as u32).max(1)
        };
        let plain = Job::single_frame(
            Output {
                sixteen_bits: self.sixteen_bits && output.is_png(),
                ..output
            },
            Some(studio.snapshot()),
        );
        Job {
            size: Some(self.size),
            start: self.start,
            fps: self.fps,
            frames: 0..frames,
            warmup: self.warmup,
            supersample: self.supersample,
            ..plain
        }
    }
}
