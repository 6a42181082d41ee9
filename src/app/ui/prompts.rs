//! Questions that can wait, as cards over the picture. None takes the keys or stops the picture.

use std::time::SystemTime;

use egui::{Button, Color32, Label, RichText, Stroke, Ui, vec2};

use super::{Outbox, shortcuts, theme};
use crate::app::command::Command;
use crate::app::state::State;
use crate::app::wording;
use crate::preset::LoopBudget;
use crate::project::is_refusal;
use crate::recovery::LeftJournal;

/// Of a card, and of the notices below it.
pub(super) const WIDTH: f32 = 440.0;

pub(super) struct Prompt {
    title: String,
    text: String,
    /// The first is the one that is suggested.
    answers: Vec<(&'static str, Command)>,
}

/// The ones to show in this frame.
pub(super) fn due(ui: &Ui, state: &State) -> Vec<Prompt> {
    let mut prompts = Vec::new();
    if state.diagnostics().iter().any(is_refusal) {
        prompts.push(refused_version());
    }

    let keeping = &state.project.keeping;
    let time_left = keeping.time_left_without_panels();
    if !state.layout.shows_panels && time_left.is_zero() {
        return prompts;
    }

    if let Some(budget) = state.project.loop_budget_to_ask_about() {
        prompts.push(loop_budget(budget));
    }
    if let Some(left) = keeping.offer()
        && !keeping.is_postponed
    {
        prompts.push(left_changes(ui, left, state));
    }
    if !prompts.is_empty() && !time_left.is_zero() {
        ui.ctx().request_repaint_after(time_left);
    }
    prompts
}

fn refused_version() -> Prompt {
    Prompt {
        title: "This version is held back".into(),
        text: "glisten stopped while it was building or first drawing it, and might do so again. \
               Any edit to its code lets it run."
            .into(),
        answers: vec![("Run it anyway", Command::RunAnyway)],
    }
}

fn loop_budget(budget: LoopBudget) -> Prompt {
    let asks_for = match budget {
        LoopBudget::Off => "switches off the guard against endless loops".to_owned(),
        LoopBudget::Iterations(count) => format!("lets each pixel loop {count} times"),
    };
    Prompt {
        title: "Do you trust this file?".into(),
        text: format!(
            "Its loop_budget {asks_for}, so it could freeze your desktop. \
             Until you agree, it runs with the usual guard."
        ),
        answers: vec![
            ("Keep the guard", Command::KeepLoopGuard),
            ("Run it as written", Command::TrustLoopBudget),
        ],
    }
}

fn left_changes(ui: &Ui, left: &LeftJournal, state: &State) -> Prompt {
    let age = wording::age(left.written, SystemTime::now());
    let mut title = format!("Unsaved changes from {age}");
    let count = state.project.keeping.offer_count();
    if count > 1 {
        title += &format!(" (1 of {count})");
    }

    let mut answers = vec![
        ("Later", Command::PostponeLeftChanges(true)),
        ("Discard", Command::DiscardLeftChanges),
    ];
    let text = match &left.files {
        Ok(files) => {
            answers.insert(0, ("Restore", Command::RestoreLeftChanges));
            format!(
                "glisten ended before you saved {}. Restoring ({}) writes no file, and can be undone.",
                wording::file_names(files.iter().map(|file| &file.path)),
                shortcuts::RESTORE.keys(ui),
            )
        }
        Err(why) => format!("{} cannot be restored: {why}.", left.path()),
    };
    Prompt {
        title,
        text,
        answers,
    }
}

pub(super) fn show(ui: &mut Ui, prompt: Prompt, out: &mut Outbox) {
    let card = theme::card()
        .stroke(Stroke::new(1.0, theme::SELECTED))
        .inner_margin(12);
    card.show(ui, |ui| {
        ui.set_width(ui.available_width());
        ui.add(Label::new(RichText::new(prompt.title).color(Color32::WHITE)).wrap());
        ui.add(Label::new(theme::faint(prompt.text)).wrap());
        ui.add_space(2.0);
        ui.horizontal_wrapped(|ui| answers(ui, prompt.answers, out));
    });
}

fn answers(ui: &mut Ui, answers: Vec<(&str, Command)>, out: &mut Outbox) {
    for (index, (label, command)) in answers.into_iter().enumerate() {
        let fill = if index == 0 {
            theme::SELECTED
        } else {
            theme::RAISED
        };
        let button = Button::new(label).fill(fill).min_size(vec2(0.0, 24.0));
        if ui.add(button).clicked() {
            out.send(command);
        }
    }
}
