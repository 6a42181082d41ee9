//! Lists the files from outside the project's folder that a copy of the project would hold.

use egui::{Label, RichText, ScrollArea, Ui};

use super::{Next, buttons};
use crate::app::command::{Command, Destination};
use crate::app::ui::{Outbox, theme};
use crate::files::{FilePath, escape_controls};

const MAX_LIST_HEIGHT: f32 = 240.0;

#[derive(Clone, Copy)]
enum Answer {
    Include,
    PictureOnly,
    Cancel,
}

pub(super) fn show(
    ui: &mut Ui,
    files: &[FilePath],
    destination: Destination,
    out: &mut Outbox,
) -> Next {
    let holder = match destination {
        Destination::Screenshot => "screenshot",
        Destination::Bundle => "bundle",
        Destination::Page => "web page",
        Destination::Folder => "new folder",
    };
    ui.label(theme::faint(format!(
        "The {holder} would hold a copy of these files from outside the project. Anyone who gets it can read them."
    )));
    ui.add_space(4.0);

    let well = egui::Frame::new()
        .fill(theme::WELL)
        .corner_radius(4)
        .inner_margin(8);
    well.show(ui, |ui| {
        let list = ScrollArea::vertical()
            .max_height(MAX_LIST_HEIGHT)
            .auto_shrink([false, true]);
        list.show(ui, |ui| whole_paths(ui, files));
    });

    let mut answers = vec![
        ("Include them", Answer::Include),
        ("Cancel", Answer::Cancel),
    ];
    if destination == Destination::Screenshot {
        answers.insert(0, ("Picture only", Answer::PictureOnly));
    }
    let Some(answer) = buttons::row(ui, &answers) else {
        return Next::Stay;
    };
    match answer {
        Answer::Include => out.send(Command::IncludeOutsideFiles),
        Answer::PictureOnly => out.send(Command::TakeScreenshotWithoutSources),
        Answer::Cancel => {}
    }
    Next::Close
}

fn whole_paths(ui: &mut Ui, files: &[FilePath]) {
    for file in files {
        let path = file.as_path().to_string_lossy();
        let text = RichText::new(escape_controls(&path))
            .monospace()
            .color(theme::WARM);
        ui.add(Label::new(text).wrap());
    }
}
