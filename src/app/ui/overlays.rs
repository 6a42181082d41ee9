//! What floats over the picture: errors at the bottom, questions, notices and progress at the top.

use egui::{Align2, Area, Label, Margin, ProgressBar, Rect, RichText, Ui};

use super::icons::{self, Icon};
use super::prompts::{self, Prompt};
use super::{Outbox, error_list, theme};
use crate::app::command::Command;
use crate::app::state::{Notice, State, Subject, Task};
use crate::files::has_errors;

pub(super) fn show(ui: &Ui, is_typing: bool, state: &State, out: &mut Outbox) {
    let area = ui.available_rect_before_wrap();

    // Warnings go to the terminal and the status line; only errors may cover the picture.
    // Code that lies over the picture shows its own, and half-typed code has another with each key.
    if has_errors(state.diagnostics()) && !is_typing && !state.layout.shows_code_over_picture() {
        floating("errors", Align2::LEFT_BOTTOM, area).show(ui.ctx(), |ui| {
            theme::card().show(ui, |ui| error_list::show(ui, area, state, out));
        });
    }

    let has_subject = state.view.viewer.subject != Subject::Picture;
    let has_progress = state
        .tasks
        .running()
        .iter()
        .any(|task| task.label.is_some());
    let prompts = prompts::due(ui, state);
    if has_subject || has_progress || state.notice.is_some() || !prompts.is_empty() {
        floating("notices", Align2::CENTER_TOP, area).show(ui.ctx(), |ui| {
            let widest = if prompts.is_empty() {
                560.0
            } else {
                prompts::WIDTH
            };
            ui.set_max_width((area.width() - 40.0).clamp(100.0, widest));
            cards(ui, prompts, state, out);
        });
    }
}

fn floating(name: &str, corner: Align2, area: Rect) -> Area {
    Area::new(egui::Id::unique(name))
        .pivot(corner)
        .fixed_pos(corner.pos_in_rect(&area.shrink(8.0)))
        .constrain(false)
        .fade_in(false)
}

fn cards(ui: &mut Ui, prompts: Vec<Prompt>, state: &State, out: &mut Outbox) {
    for prompt in prompts {
        prompts::show(ui, prompt, out);
    }
    if let Some(name) = state.view.viewer.subject.name() {
        subject_card(ui, name, out);
        let is_gone = state.plan().image(name).is_none();
        if is_gone {
            out.send(Command::View(Subject::Picture));
        }
    }
    for task in state.tasks.running() {
        progress_card(ui, task, out);
    }
    if let Some(notice) = &state.notice {
        notice_card(ui, notice, out);
    }
}

fn subject_card(ui: &mut Ui, name: &str, out: &mut Outbox) {
    let card = theme::card().inner_margin(Margin::symmetric(8, 2));
    card.show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.label(format!("Viewing {name}"));
            if icons::button(ui, Icon::Close, "Back to the picture").clicked() {
                out.send(Command::View(Subject::Picture));
            }
        });
    });
}

fn progress_card(ui: &mut Ui, task: &Task, out: &mut Outbox) {
    let Some(label) = &task.label else {
        return;
    };
    let bar = ProgressBar::new(task.share_done())
        .desired_width(160.0)
        .show_percentage();
    theme::card().show(ui, |ui| {
        ui.horizontal(|ui| {
            ui.label(label);
            ui.add(bar);
            if ui.button("Cancel").clicked() {
                out.send(Command::CancelTask(task.id));
            }
        });
    });
}

fn notice_card(ui: &mut Ui, notice: &Notice, out: &mut Outbox) {
    ui.ctx().request_repaint_after(notice.time_left());

    let color = if notice.is_error {
        theme::ERROR
    } else {
        theme::TEXT
    };
    let card = theme::card().show(ui, |ui| {
        ui.add(Label::new(RichText::new(&notice.text).color(color)).wrap());
        if notice.screenshot.is_some() && ui.button("Leave the sources out").clicked() {
            out.send(Command::LeaveSourcesOut);
        }
    });
    if card.response.contains_pointer() {
        out.send(Command::KeepNotice);
    }
}
