//! The "Make a web page" dialog.

use egui::Ui;

use super::Next;
use super::buttons::{self, Answer};
use super::path_field::{Browse, PathField};
use crate::app::command::Command;
use crate::app::ui::{Outbox, theme};

pub(super) const EXTENSION: &str = "html";

pub(super) fn show(
    ui: &mut Ui,
    field: &mut PathField,
    with_sources: &mut bool,
    out: &mut Outbox,
) -> Next {
    ui.label(theme::faint(
        "One file that plays live in a browser, from this moment on, with its looks and controls.",
    ));
    let entered = field.show(ui, Browse::NewFile);
    ui.checkbox(with_sources, "Include the sources")
        .on_hover_text("Visitors can then read the files, and open the page in glisten");

    let mut path = field.path();
    if !path
        .extension()
        .is_some_and(|own| own == EXTENSION || own == "htm")
    {
        path.add_extension(EXTENSION);
    }
    let exists = path.exists();
    if exists {
        ui.colored_label(theme::WARM, "That file exists, and will be replaced.");
    }
    let verb = if exists { "Replace" } else { "Make the page" };
    let answer = buttons::accept_or_cancel(ui, verb);
    if answer == Some(Answer::Cancel) {
        return Next::Close;
    }

    // Enter alone never replaces a file.
    let is_accepted = answer == Some(Answer::Accept) || (entered && !exists);
    if !is_accepted || path.file_name().is_none() {
        return Next::Stay;
    }
    out.send(Command::MakePage {
        path,
        with_sources: *with_sources,
    });
    Next::Close
}
