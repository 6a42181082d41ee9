//! The errors over the picture, as the terminal shows them. A click leads to the code.

use egui::accesskit::Role;
use egui::{
    Button, CursorIcon, Label, Rect, RichText, ScrollArea, Sense, Ui, Vec2, WidgetInfo, vec2,
};

use super::{Outbox, theme};
use crate::app::command::Command;
use crate::app::state::State;
use crate::files::Diagnostic;

/// Errors never cover more of the picture's height than this.
const SHARE_OF_HEIGHT: f32 = 0.36;
/// What the card and its distance from the edge take.
const MARGINS: Vec2 = vec2(42.0, 26.0);
const LEAST_SIZE: Vec2 = vec2(40.0, 16.0);
const MAX_ERRORS_SHOWN: usize = 20;

pub(super) fn show(ui: &mut Ui, picture: Rect, state: &State, out: &mut Outbox) {
    let room = vec2(picture.width(), SHARE_OF_HEIGHT * picture.height());
    let size = (room - MARGINS).max(LEAST_SIZE);
    ui.set_width(size.x);
    ui.set_max_height(size.y);

    let shown = state.diagnostics().iter().take(MAX_ERRORS_SHOWN);
    ScrollArea::vertical()
        .max_height(size.y)
        .min_scrolled_height(0.0)
        .auto_shrink([false, true])
        .show(ui, |ui| {
            for (index, diagnostic) in shown.enumerate() {
                entry(ui, index, diagnostic, out);
            }
        });
}

fn entry(ui: &mut Ui, index: usize, diagnostic: &Diagnostic, out: &mut Outbox) {
    if !diagnostic.fixes.is_empty() {
        ui.horizontal_wrapped(|ui| fix_buttons(ui, diagnostic, out));
    }
    let rect = ui.scope(|ui| excerpt(ui, diagnostic)).response.rect;
    let link = ui
        .interact(rect, ui.scope_id().with(index), Sense::click())
        .on_hover_cursor(CursorIcon::PointingHand);
    let name = format!("Go to error {}", index + 1);
    link.widget_info(|| WidgetInfo::labeled(Role::Link, true, &name));

    if link.clicked()
        && let Some(place) = &diagnostic.span
    {
        out.send(Command::GoTo(place.clone()));
    }
}

/// They stand above the error, where a low window still shows them.
fn fix_buttons(ui: &mut Ui, diagnostic: &Diagnostic, out: &mut Outbox) {
    for fix in &diagnostic.fixes {
        if ui
            .add(Button::new(fix.to_order()).fill(theme::SELECTED))
            .clicked()
        {
            out.send(Command::Mend(fix.clone()));
        }
    }
}

/// The text that the terminal shows, in colour.
fn excerpt(ui: &mut Ui, diagnostic: &Diagnostic) {
    ui.spacing_mut().item_spacing.y = 1.0;
    let severity = theme::severity_color(diagnostic);

    for (index, line) in diagnostic.to_string().lines().enumerate() {
        if line.trim() == "|" {
            continue;
        }

        // Code and its carets must stay aligned, so they are cut and not wrapped.
        let label = |color| Label::new(RichText::new(line).monospace().color(color));
        let label = match line.trim_start().chars().next() {
            _ if index == 0 => label(severity).wrap(),
            Some('=') => label(theme::ACCENT).wrap(),
            Some('-' | ':') => label(theme::FAINT).wrap(),
            Some('|') => label(severity).truncate(),
            _ => label(theme::TEXT).truncate(),
        };
        ui.add(label);
    }
    ui.add_space(3.0);
}
