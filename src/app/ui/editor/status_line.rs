//! The line under the text: what the editor has to say, and where the caret is.

use egui::{Align, Label, Layout, Rect, RichText, Ui, UiBuilder};

use super::acts::Act;
use super::{Turn, keys};
use crate::app::ui::{shortcuts, theme};

pub(super) const HEIGHT: f32 = 20.0;

pub(super) fn show(ui: &mut Ui, rect: Rect, remark: Option<&str>, turn: &Turn<'_>) {
    let layout = Layout::right_to_left(Align::Center);
    let mut ui = ui.new_child(UiBuilder::new().max_rect(rect).layout(layout));
    let label = |text: RichText| Label::new(text.small().background_color(theme::PANEL)).truncate();

    let place = place(&ui, turn);
    ui.add(label(theme::faint(place)));
    let message = match remark {
        Some(remark) => Some(RichText::new(remark).color(theme::WARM)),
        None => fault(&ui, turn),
    };
    if let Some(message) = message {
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(label(message))
        });
    }
}

fn place(ui: &Ui, turn: &Turn<'_>) -> String {
    let document = &turn.open.document;
    let line = document.text().line_of(document.caret()) + 1;
    let column = document.text().left_of(document.caret()).chars().count() + 1;
    let mut place = format!("Line {line}, column {column}");
    if document.has_many_carets() {
        place = format!("{} carets", document.selections().len());
    }
    if !turn.state.layout.shows_code_over_picture() {
        return place;
    }

    // There are no tabs and no menu then.
    let path = &turn.open.file.path;
    let mark = if turn.state.workspace().is_unsaved(path) {
        " •"
    } else {
        ""
    };
    let way_out = shortcuts::CODE_OVER_PICTURE.keys(ui);
    format!(
        " {}{mark}   {place}   {way_out} puts the code away ",
        path.file_name()
    )
}

/// Over the picture, this stands in for the list of errors. Beside that list, it only tells of a fix.
fn fault(ui: &Ui, turn: &Turn<'_>) -> Option<RichText> {
    let fault = turn
        .state
        .diagnostics()
        .iter()
        .find(|fault| fault.is_error())?;
    let fix = fault.fixes.first();
    let keys = keys::keys_for(ui, Act::QuickFix);
    if !turn.state.layout.shows_code_over_picture() {
        return fix.map(|fix| theme::faint(format!("{keys}   {}", fix.to_order())));
    }

    let mut parts = Vec::new();
    let place = fault.span.as_ref();
    parts.extend(place.map(|place| format!("{}:{}", place.file.path.file_name(), place.line())));
    parts.push(fault.to_sentence());
    parts.extend(fix.map(|_| format!("{keys} mends it")));
    Some(RichText::new(parts.join("   ")).color(theme::ERROR))
}
