//! The "Export" dialog, which fills in the same job as `glisten render`.

use egui::{DragValue, Ui};

use super::Next;
use super::buttons::{self, Answer};
use super::path_field::{Browse, PathField};
use crate::app::command::Command;
use crate::app::state::State;
use crate::app::ui::{Outbox, controls, theme};
use crate::export::{Job, MAX_SUPERSAMPLE, Output, OutputKind};
use crate::files::Diagnostic;
use crate::preset::{MAX_SIDE, Size};

/// The name of each format, and how its files' names end.
const FORMATS: [(&str, &str); 7] = [
    ("PNG", ".png"),
    ("JPEG", ".jpg"),
    ("EXR", ".exr"),
    ("Sequence", "-%04d.png"),
    ("GIF", ".gif"),
    ("MP4", ".mp4"),
    ("WebM", ".webm"),
];
/// For a pipeline whose frames build on earlier ones.
const USUAL_WARMUP_FRAMES: u32 = 30;

pub(super) struct ExportOptions {
    size: Size,
    start: f64,
    seconds: f64,
    fps: f64,
    warmup: u32,
    supersample: u32,
    sixteen_bits: bool,
}

pub(super) fn show(
    ui: &mut Ui,
    file: &mut PathField,
    options: &mut ExportOptions,
    state: &State,
    out: &mut Outbox,
) -> Next {
    ui.horizontal(|ui| choose_format(ui, &mut file.text));
    let entered = file.show(ui, Browse::NewFile);
    let output = Output::new(&file.path());
    options.show(ui, output.as_ref().ok());

    let exists = file.path().exists();
    if exists {
        ui.colored_label(theme::WARM, "That file exists, and will be replaced.");
    }
    let verb = if exists { "Replace" } else { "Export" };
    let answer = buttons::accept_or_cancel(ui, verb);
    if answer == Some(Answer::Cancel) {
        return Next::Close;
    }

    // Enter alone never replaces a file.
    let is_accepted = answer == Some(Answer::Accept) || (entered && !exists);
    if !is_accepted {
        return Next::Stay;
    }
    match output {
        Ok(output) => {
            out.send(Command::Export(Box::new(options.job(output, state))));
            Next::Close
        }
        Err(why) => {
            file.fault = Some(Diagnostic::new(why));
            Next::Stay
        }
    }
}

/// The format is the ending of the file's name.
fn choose_format(ui: &mut Ui, path: &mut String) {
    let current_ending = FORMATS
        .into_iter()
        .map(|(_, ending)| ending)
        .filter(|ending| path.ends_with(ending))
        .max_by_key(|ending| ending.len())
        .unwrap_or("");

    for (name, ending) in FORMATS {
        if ui
            .selectable_label(ending == current_ending, name)
            .clicked()
        {
            let stem = path.trim_end_matches(current_ending);
            *path = format!("{stem}{ending}");
        }
    }
}

fn number_row(ui: &mut Ui, name: &str, hint: &str, field: DragValue<'_>) {
    controls::row(ui, name, hint, |ui| {
        ui.add(field).accessible_name(format!("Export {name}"));
    });
}

impl ExportOptions {
    pub fn new(state: &State) -> ExportOptions {
        let plan = state.plan();
        ExportOptions {
            size: plan.size(),
            start: (state.playback.clock.time * 100.0).round() / 100.0,
            seconds: 5.0,
            fps: 30.0,
            warmup: if plan.remembers() {
                USUAL_WARMUP_FRAMES
            } else {
                0
            },
            supersample: 1,
            sixteen_bits: false,
        }
    }

    fn show(&mut self, ui: &mut Ui, output: Option<&Output>) {
        controls::row(ui, "Size", "", |ui| {
            for (side, name) in self.size.iter_mut().zip(["Export width", "Export height"]) {
                ui.add(DragValue::new(side).range(1..=MAX_SIDE))
                    .accessible_name(name);
            }
        });

        let start = DragValue::new(&mut self.start)
            .range(-1e6..=1e6)
            .speed(0.1)
            .suffix(" s");
        number_row(ui, "Start", "The time of the first frame", start);

        if output.is_some_and(|output| output.kind != OutputKind::Still) {
            self.show_clip_options(ui);
        }

        let warmup = DragValue::new(&mut self.warmup)
            .range(0..=100_000)
            .suffix(" frames");
        let hint = "Frames drawn before the first, so that trails and simulations have settled";
        number_row(ui, "Warm-up", hint, warmup);

        let supersample = DragValue::new(&mut self.supersample)
            .range(1..=MAX_SUPERSAMPLE)
            .speed(0.05)
            .suffix("×");
        number_row(
            ui,
            "Supersampling",
            "Draws larger and averages down",
            supersample,
        );

        if output.is_some_and(Output::is_png) {
            ui.checkbox(&mut self.sixteen_bits, "16 bits a channel");
        }
    }

    fn show_clip_options(&mut self, ui: &mut Ui) {
        let length = DragValue::new(&mut self.seconds)
            .range(0.01..=36_000.0)
            .speed(0.1)
            .suffix(" s");
        number_row(ui, "Length", "", length);

        let rate = DragValue::new(&mut self.fps)
            .range(1.0..=240.0)
            .max_decimals(3);
        number_row(ui, "Frame rate", "A GIF plays at 50 at most", rate);
    }

    fn job(&self, mut output: Output, state: &State) -> Job {
        output.sixteen_bits = self.sixteen_bits && output.is_png();
        let frame_count = if output.kind == OutputKind::Still {
            1
        } else {
            (self.seconds * self.fps).round().max(1.0) as u32
        };
        Job {
            size: Some(self.size),
            start: self.start,
            fps: self.fps,
            frames: 0..frame_count,
            warmup: self.warmup,
            supersample: self.supersample,
            ..Job::single_frame(output, Some(state.playback.snapshot()))
        }
    }
}
