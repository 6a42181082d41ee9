//! The find bar. It ignores the case of ASCII letters.

use std::ops::Range;

use egui::{Key, TextEdit, Ui, vec2};

use super::marks::Page;
use crate::app::ui::icons::{self, Icon};
use crate::app::ui::theme;

#[derive(Default)]
pub(super) struct Finder {
    query: String,
    matches: Vec<Range<usize>>,
    current: usize,
    wants_focus: bool,
}

/// What the user did with the bar in one frame.
pub(super) enum Finding {
    Unchanged,
    /// The bytes of the match to go to.
    MovedTo(Range<usize>),
    Closed,
}

impl Finder {
    pub fn request_focus(&mut self) {
        self.wants_focus = true;
    }

    pub fn show(&mut self, ui: &mut Ui, text: &str, cursor: usize) -> Finding {
        ui.horizontal(|ui| self.bar(ui, text, cursor)).inner
    }

    fn bar(&mut self, ui: &mut Ui, text: &str, cursor: usize) -> Finding {
        let field = TextEdit::singleline(&mut self.query)
            .hint_text("Find")
            .desired_width(200.0);
        let field = ui.add(field).accessible_name("Text to find");
        let left_by = |key: Key| field.lost_focus() && ui.input(|input| input.key_pressed(key));
        let entered = left_by(Key::Enter);
        let escaped = left_by(Key::Escape);
        let shift = ui.input(|input| input.modifiers.shift);
        if self.wants_focus || entered {
            self.wants_focus = false;
            field.request_focus();
        }

        self.matches = find_all(text, &self.query);
        let to_previous = ui.button("Previous").clicked() || (entered && shift);
        let to_next = ui.button("Next").clicked() || (entered && !shift);
        if field.changed() {
            self.current = self.first_match_from(cursor);
        } else if to_previous {
            self.current += self.matches.len().saturating_sub(1);
        } else if to_next {
            self.current += 1;
        }
        self.current %= self.matches.len().max(1);

        let total = self.matches.len();
        let number = (self.current + 1).min(total);
        ui.label(theme::faint(format!("{number} of {total}")));
        if icons::button(ui, Icon::Close, "Stop finding").clicked() || escaped {
            return Finding::Closed;
        }

        let has_moved = field.changed() || to_previous || to_next;
        match self.matches.get(self.current) {
            Some(bytes) if has_moved => Finding::MovedTo(bytes.clone()),
            _ => Finding::Unchanged,
        }
    }

    fn first_match_from(&self, cursor: usize) -> usize {
        let index = self.matches.iter().position(|found| found.start >= cursor);
        index.unwrap_or(0)
    }

    pub fn mark(&self, ui: &Ui, page: &Page<'_>) {
        let view = ui.clip_rect();
        let first_in_view = page.byte_at(view.left_top() - vec2(0.0, 20.0));
        let last_in_view = page.byte_at(view.right_bottom());

        for (index, found) in self.matches.iter().enumerate() {
            if (first_in_view..=last_in_view).contains(&found.start) {
                let strength = if index == self.current { 0.45 } else { 0.16 };
                let color = theme::WARM.gamma_multiply(strength);
                ui.painter().rect_filled(page.rect(found.clone()), 2, color);
            }
        }
    }
}

fn find_all(text: &str, query: &str) -> Vec<Range<usize>> {
    if query.is_empty() {
        return Vec::new();
    }
    text.to_ascii_lowercase()
        .match_indices(&query.to_ascii_lowercase())
        .map(|(start, found)| start..start + found.len())
        .collect()
}
