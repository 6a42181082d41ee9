//! A field over the top of the text, which asks for a line or a name, or narrows a list.

use egui::text::{CCursor, CCursorRange};
use egui::{Align2, Area, Id, Key, Modifiers, Order, Rect, TextEdit, Ui, vec2};

use super::view::list::{self, Line};
use super::{Editor, Turn};
use crate::app::ui::theme;
use crate::editing::Document;
use crate::files::{FilePath, Fix, Span};

const WIDTH: f32 = 520.0;

#[derive(Clone)]
pub(super) enum Choice {
    Place(Span),
    File(FilePath),
    Fix(Fix),
    Name(String),
    /// Both from 1.
    Line {
        line: usize,
        column: usize,
    },
}

pub(super) struct Entry {
    pub label: String,
    pub detail: String,
    pub choice: Choice,
}

enum Question {
    Line,
    Name,
    OneOf(Vec<Entry>),
}

pub(super) struct Picker {
    title: String,
    question: Question,
    typed: String,
    list: list::Position,
    /// Why the last answer was refused.
    objection: Option<String>,
    is_new: bool,
}

enum Outcome {
    Undecided,
    Chosen(Choice),
    Cancelled,
    ClickedElsewhere,
}

impl Picker {
    fn new(title: String, question: Question) -> Picker {
        Picker {
            title,
            question,
            typed: String::new(),
            list: list::Position::default(),
            objection: None,
            is_new: true,
        }
    }

    pub fn of(title: &str, entries: Vec<Entry>) -> Picker {
        Picker::new(title.to_owned(), Question::OneOf(entries))
    }

    pub fn for_line(document: &Document) -> Picker {
        let title = format!("Go to a line, from 1 to {}", document.text().line_count());
        Picker::new(title, Question::Line)
    }

    pub fn for_name(old: &str) -> Picker {
        Picker {
            typed: old.to_owned(),
            ..Picker::new(format!("New name for {old}"), Question::Name)
        }
    }

    fn show(&mut self, ui: &mut Ui) -> Outcome {
        // Before the field, which would take these keys as its own.
        let pressed = |key| ui.input_mut(|input| input.count_and_consume_key(Modifiers::NONE, key));
        let steps = pressed(Key::ArrowDown) as isize - pressed(Key::ArrowUp) as isize;
        let is_entered = pressed(Key::Enter) > 0;
        if pressed(Key::Escape) > 0 {
            return Outcome::Cancelled;
        }

        self.field(ui);
        if let Some(objection) = &self.objection {
            ui.colored_label(theme::ERROR, objection);
        }
        let choice = match &self.question {
            Question::Name if is_entered => Some(Choice::Name(self.typed.trim().to_owned())),
            Question::Line if is_entered => {
                self.objection = Some("Type a line, or a line and a column as in 12:5".to_owned());
                parse_line(&self.typed)
            }
            Question::Name | Question::Line => None,
            Question::OneOf(entries) => {
                let fitting = fitting(entries, &self.typed);
                self.list.step(steps, fitting.len());
                let clicked = self.list.show(ui, fitting.len(), |index| Line {
                    label: &fitting[index].label,
                    detail: &fitting[index].detail,
                    color: theme::TEXT,
                });
                let chosen = clicked.or(is_entered.then_some(self.list.selected));
                chosen.and_then(|index| Some(fitting.get(index)?.choice.clone()))
            }
        };
        choice.map_or(Outcome::Undecided, Outcome::Chosen)
    }

    fn field(&mut self, ui: &mut Ui) {
        let id = Id::unique("picker field");
        // Before the field is added, which would else miss this frame's keys and forget its selection.
        if !ui.memory(|memory| memory.has_focus(id)) {
            select_all_in_field(ui, id, &self.typed);
            ui.memory_mut(|memory| memory.request_focus(id));
        }
        ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
        ui.label(theme::faint(&self.title).small());
        let field = TextEdit::singleline(&mut self.typed)
            .id(id)
            .font(egui::TextStyle::Monospace)
            .desired_width(f32::INFINITY);
        let field = ui.add(field).accessible_name(&self.title);
        if field.changed() {
            self.list = list::Position::default();
            self.objection = None;
        }
    }
}

pub(super) fn select_all_in_field(ui: &Ui, id: Id, text: &str) {
    let all = CCursorRange::two(CCursor::new(0), CCursor::new(text.chars().count()));
    let mut field = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    field.cursor.set_char_range(Some(all));
    field.store(ui.ctx(), id);
}

fn parse_line(typed: &str) -> Option<Choice> {
    let (line, column) = typed.split_once([':', ',']).unwrap_or((typed, "1"));
    Some(Choice::Line {
        line: line.trim().parse().ok()?,
        column: column.trim().parse().ok()?,
    })
}

/// First those that start with what was typed, then those that hold it, then those with its letters in order.
fn fitting<'a>(entries: &'a [Entry], typed: &str) -> Vec<&'a Entry> {
    let typed = typed.trim().to_lowercase();
    let rank = |entry: &Entry| {
        let label = entry.label.trim_start().to_lowercase();
        let mut letters = label.chars();
        let is_scattered = typed.chars().all(|wanted| letters.any(|own| own == wanted));
        let fits = [
            label.starts_with(&typed),
            label.contains(&typed),
            is_scattered,
        ];
        fits.iter().position(|&fits| fits)
    };
    let ranked = entries
        .iter()
        .filter_map(|entry| Some((rank(entry)?, entry)));
    let mut ranked: Vec<(usize, &Entry)> = ranked.collect();
    ranked.sort_by_key(|&(rank, _)| rank);
    ranked.into_iter().map(|(_, entry)| entry).collect()
}

impl Editor {
    pub(super) fn show_picker(&mut self, ui: &Ui, view: Rect, turn: &mut Turn<'_>) {
        let Some(mut picker) = self.picker.take() else {
            return;
        };
        let area = Area::new(Id::unique("picker"))
            .order(Order::Foreground)
            .pivot(Align2::LEFT_TOP)
            .fade_in(false);
        let width = WIDTH.min(view.width() - 40.0).max(120.0);
        let shown = area
            .fixed_pos(view.center_top() + vec2(-0.5 * width - 8.0, 6.0))
            .show(ui.ctx(), |ui| {
                ui.set_width(width + 16.0);
                list::card().show(ui, |ui| picker.show(ui)).inner
            });

        let is_left = !picker.is_new && shown.response.clicked_elsewhere();
        picker.is_new = false;
        match if is_left {
            Outcome::ClickedElsewhere
        } else {
            shown.inner
        } {
            Outcome::Undecided => self.picker = Some(picker),
            Outcome::Chosen(choice) => match self.take_choice(choice, turn) {
                Ok(()) => self.focus.request(),
                Err(objection) => {
                    picker.objection = Some(objection);
                    self.picker = Some(picker);
                    ui.ctx().request_repaint();
                }
            },
            Outcome::Cancelled => self.focus.request(),
            Outcome::ClickedElsewhere if ui.rect_contains_pointer(view) => self.focus.request(),
            Outcome::ClickedElsewhere => {}
        }
    }
}
