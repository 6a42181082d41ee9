//! The list of completions.

use std::sync::Arc;

use egui::{Align2, Color32, Rect, Ui, vec2};

use super::{Advice, hints};
use crate::app::ui::editor::acts::Act;
use crate::app::ui::editor::open_file::Change;
use crate::app::ui::editor::view::list::{self, Line};
use crate::app::ui::editor::view::{Page, highlight};
use crate::app::ui::editor::{OpenFile, Turn};
use crate::app::ui::theme;
use crate::editing::{Action, Motion, is_word_character};
use crate::files::TextFile;
use crate::language::{Completion, Completions, Kind};

const WIDTH: f32 = 440.0;
/// What the frame and the text under the list may take.
const HEIGHT_BESIDES_LIST: f32 = 85.0;
/// With less room for its lines below the caret, the list goes above.
const LEAST_HEIGHT: f32 = 3.0 * theme::ROW_HEIGHT;

/// It has at least one item.
pub(super) struct Offer {
    completions: Completions,
    /// The text that it was made for.
    file: Arc<TextFile>,
    list: list::Position,
}

impl Offer {
    /// `None` also if the caret has left the word since.
    pub fn new(completions: Completions, file: &Arc<TextFile>, open: &OpenFile) -> Option<Offer> {
        let typed = open
            .file
            .text
            .get(completions.range.start..open.document.caret())?;
        let is_same_word = file.text == open.file.text || typed.chars().all(is_word_character);
        let adds_nothing = matches!(&completions.items[..], [only] if !changes_text(only, typed));
        let is_of_use = is_same_word && !completions.items.is_empty() && !adds_nothing;
        is_of_use.then(|| Offer {
            completions,
            file: file.clone(),
            list: list::Position::default(),
        })
    }

    fn selected(&self) -> &Completion {
        &self.completions.items[self.list.selected]
    }

    fn typed(&self) -> &str {
        &self.file.text[self.completions.range.clone()]
    }
}

fn changes_text(item: &Completion, typed: &str) -> bool {
    item.insert != typed || item.include.is_some()
}

fn color(kind: Kind) -> Color32 {
    match kind {
        Kind::Function => highlight::CALL,
        Kind::Type => theme::ACCENT,
        Kind::Keyword => highlight::KEYWORD,
        Kind::Constant | Kind::Choice => theme::WARM,
        Kind::Pass | Kind::Resource | Kind::File | Kind::Folder => highlight::TEXT,
        Kind::Variable | Kind::Field => theme::TEXT,
    }
}

fn room_below(ui: &Ui, place: Rect) -> f32 {
    ui.ctx().content_rect().bottom() - place.bottom() - HEIGHT_BESIDES_LIST
}

pub(super) fn list_goes_above(ui: &Ui, place: Rect) -> bool {
    room_below(ui, place) < LEAST_HEIGHT
}

impl Advice {
    pub(super) fn has_fresh_offer(&self, open: &OpenFile) -> bool {
        self.offer
            .as_ref()
            .is_some_and(|offer| offer.file.text == open.file.text)
    }

    /// So that a key does the same however fast it follows the last.
    fn freshen_offer(&mut self, turn: &Turn<'_>) {
        if !self.has_fresh_offer(turn.open) {
            let completions = self.ask(turn, |service, path, caret| {
                service.completions(path, caret)
            });
            self.offer = Offer::new(completions, &turn.open.file, turn.open);
        }
    }

    /// Only Tab takes a list that has not shown yet. Enter and the arrows must not surprise.
    pub(super) fn completion_takes(&mut self, act: Act, turn: &mut Turn<'_>) -> bool {
        let Act::Edit(action) = act else {
            return false;
        };
        let is_for_list = match action {
            Action::Tab => true,
            Action::NewLine | Action::Move(Motion::Rows(_)) => self.offer.is_some(),
            _ => false,
        };
        if !is_for_list || !turn.open.can_edit {
            return false;
        }
        self.freshen_offer(turn);
        let Some(offer) = &mut self.offer else {
            return false;
        };

        match action {
            Action::Move(Motion::Rows(steps)) => {
                offer.list.step(steps, offer.completions.items.len())
            }
            Action::NewLine if !changes_text(offer.selected(), offer.typed()) => return false,
            _ => self.accept(turn),
        }
        true
    }

    fn accept(&mut self, turn: &mut Turn<'_>) {
        let Some(offer) = self.offer.take() else {
            return;
        };
        let item = offer.selected();
        turn.change(Change::Single, |document| {
            let caret = item.caret.unwrap_or(item.insert.len());
            document.type_over(offer.typed().len(), &item.insert, caret);
            if let Some(include) = &item.include {
                let now = |offset| {
                    crate::editing::follow(&offer.file.text, document.text().as_str(), offset)
                };
                let place = now(include.span.range.start)..now(include.span.range.end);
                document.rewrite(place, &include.text);
            }
        });
        // After a folder comes a file, and after a field's name its value.
        self.wants_completions = item.kind == Kind::Folder || item.caret.is_some();
    }

    /// True if an item was clicked.
    pub(super) fn show_offer(&mut self, ui: &Ui, page: &Page, turn: &mut Turn<'_>) -> bool {
        let Some(offer) = &mut self.offer else {
            return false;
        };
        let document = &turn.open.document;
        let word = page.caret_rect(
            document,
            document.text().snap(offer.completions.range.start),
        );
        if !page.view.y_range().contains(word.center().y) {
            return false;
        }
        let (pivot, corner) = if list_goes_above(ui, word) {
            (Align2::LEFT_BOTTOM, word.left_top())
        } else {
            offer.list.fit_into(room_below(ui, word));
            (Align2::LEFT_TOP, word.left_bottom())
        };

        let items = &offer.completions.items;
        let area =
            hints::floating("completions", pivot, corner - vec2(12.0, 0.0)).interactable(true);
        let shown = area.show(ui.ctx(), |ui| {
            let card = list::card().show(ui, |ui| {
                ui.set_width(WIDTH);
                let clicked = offer.list.show(ui, items.len(), |index| Line {
                    label: &items[index].label,
                    detail: without_name(&items[index]),
                    color: color(items[index].kind),
                });
                explain(ui, &items[offer.list.selected]);
                clicked
            });
            card.inner
        });

        let Some(clicked) = shown.inner else {
            return false;
        };
        if offer.file.text == turn.open.file.text {
            offer.list.selected = clicked;
            self.accept(turn);
        }
        true
    }
}

/// `f32` of `speed: f32`, and `(x: T) -> T` of `fn sin(x: T) -> T`.
fn without_name(item: &Completion) -> &str {
    let after_name = |mark: &str| {
        let start = item.detail.find(&format!("{}{mark}", item.label))?;
        Some(item.detail[start + item.label.len()..].trim_start_matches(": "))
    };
    after_name("(")
        .or_else(|| after_name(": "))
        .unwrap_or(&item.detail)
}

fn explain(ui: &mut Ui, item: &Completion) {
    let mut text = item
        .documentation
        .split("\n\n")
        .next()
        .unwrap_or("")
        .replace('\n', " ");
    if let Some(include) = &item.include {
        text += &format!(" Adds `{}`.", include.text.trim());
    }
    if !text.is_empty() {
        ui.add_space(5.0);
        hints::prose(ui, text.trim());
    }
}
