//! The find bar. It ignores the case of ASCII letters.

use std::ops::Range;

use egui::{Key, TextEdit, Ui};

use super::marks::Page;
use crate::app::ui::icons::{self, Icon};
use crate::app::ui::theme;

#[derive(Default)]
pub(super) struct Finder {
    query: String,
    matches: Vec<Range<usize>>,
    current: usize,
    pub wants_focus: bool,
    pub is_closed: bool,
}

impl Finder {
    /// The match to go to, when that has changed.
    pub fn show(&mut self, ui: &mut Ui, text: &str, cursor: usize) -> Option<Range<usize>> {
        let row = ui.horizontal(|ui| {
            let field = ui
                .add(
                    TextEdit::singleline(&mut self.query)
                        .hint_text("Find")
                        .desired_width(200.0),
                )
                .accessible_name("Text to find");
            let (entered, shift, escape) = ui.input(|input| {
                (
                    input.key_pressed(Key::Enter),
                    input.modifiers.shift,
                    input.key_pressed(Key::Escape),
                )
            });
            let entered = entered && field.lost_focus();
            if std::mem::take(&mut self.wants_focus) || entered {
                field.request_focus();
            }
            let needle = self.query.to_ascii_lowercase();
            self.matches = text
                .to_ascii_lowercase()
                .match_indices(&needle)
                .filter(|_| !needle.is_empty())
                .map(|(at, _)| at..at + needle.len())
                .collect();
            let count = self.matches.len().max(1);
            let (back, on) = (
                ui.button("Previous").clicked() || (entered && shift),
                ui.button("Next").clicked() || (entered && !shift),
            );
            self.current = match field.changed() {
                true => self
                    .matches
                    .iter()
                    .position(|found| found.start >= cursor)
                    .unwrap_or(0),
                false => {
                    (self.current + usize::from(on) + if back { count - 1 } else { 0 }) % count
                }
            };
            ui.label(theme::faint(format!(
                "{} of {}",
                (self.current + 1).min(self.matches.len()),
                self.matches.len()
            )));
            self.is_closed = icons::button(ui, Icon::Close, false, "Stop finding").clicked()
                || (escape && field.lost_focus());
            field.changed() || back || on
        });
        self.matches
            .get(self.current)
            .cloned()
            .filter(|_| row.inner)
    }

    pub fn mark(&self, ui: &Ui, page: &Page<'_>) {
        let in_view = page.byte_at(ui.clip_rect().left_top() - egui::vec2(0.0, 20.0))
            ..=page.byte_at(ui.clip_rect().right_bottom());
        for (index, found) in self
            .matches
            .iter()
            .enumerate()
            .filter(|(_, found)| in_view.contains(&found.start))
        {
            ui.painter().rect_filled(
                page.rect(found.clone()),
                2,
                theme::WARM.gamma_multiply(if index == self.current { 0.45 } else { 0.16 }),
            );
        }
    }
}
