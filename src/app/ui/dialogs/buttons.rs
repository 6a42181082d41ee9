//! The row of buttons at the foot of a dialog.

use egui::{Align, Button, Layout, Ui, Vec2, vec2};

use crate::app::ui::theme;

const LEAST_SIZE: Vec2 = vec2(76.0, 24.0);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Answer {
    Accept,
    Cancel,
}

/// The first button is the default. Gives the meaning of the one that was clicked.
pub(super) fn row<T: Copy>(ui: &mut Ui, buttons: &[(&str, T)]) -> Option<T> {
    ui.add_space(8.0);
    let size = vec2(ui.available_width(), LEAST_SIZE.y);

    let mut clicked = None;
    ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
        for (index, &(label, meaning)) in buttons.iter().enumerate() {
            let fill = if index == 0 {
                theme::SELECTED
            } else {
                theme::RAISED
            };
            let button = Button::new(label).fill(fill).min_size(LEAST_SIZE);
            if ui.add(button).clicked() {
                clicked = Some(meaning);
            }
        }
    });
    clicked
}

pub(super) fn accept_or_cancel(ui: &mut Ui, verb: &str) -> Option<Answer> {
    row(ui, &[(verb, Answer::Accept), ("Cancel", Answer::Cancel)])
}

/// True if it was clicked.
pub(super) fn single(ui: &mut Ui, label: &str) -> bool {
    row(ui, &[(label, ())]).is_some()
}
