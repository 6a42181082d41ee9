//! The bar that finds and replaces. The current match is the one that is selected.

use std::ops::Range;
use std::sync::Arc;

use egui::{Event, Frame, Id, Key, Response, TextEdit, TextStyle, Ui};

use super::acts::Act;
use super::open_file::{Change, OpenFile, Reveal};
use super::picker::select_all_in_field;
use super::{Editor, Turn, keys};
use crate::app::ui::icons::{self, Icon};
use crate::app::ui::{shortcuts, theme};
use crate::editing::{Direction, Document, Search, Selection};
use crate::files::TextFile;

#[derive(Clone, Copy, Debug, Hash, PartialEq)]
enum Field {
    Query,
    Replacement,
}

impl Field {
    fn id(self) -> Id {
        Id::unique(("find bar", self))
    }

    fn with_focus(ui: &Ui) -> Option<Field> {
        let has_focus = |field: &Field| ui.memory(|memory| memory.has_focus(field.id()));
        [Field::Query, Field::Replacement]
            .into_iter()
            .find(has_focus)
    }
}

#[derive(Default)]
pub(super) struct Finder {
    is_open: bool,
    is_replacing: bool,
    search: Search,
    replacement: String,
    matches: Vec<Range<usize>>,
    /// What `matches` was found with and in.
    searched: Option<(Search, Arc<TextFile>)>,
    wants_focus: Option<Field>,
    had_focus: Option<Field>,
}

impl Finder {
    pub fn is_open(&self) -> bool {
        self.is_open
    }

    pub fn has_focus(ui: &Ui) -> bool {
        Field::with_focus(ui).is_some()
    }

    pub fn close(&mut self) {
        self.is_open = false;
        self.is_replacing = false;
        self.had_focus = None;
    }

    /// It looks for what is selected, or else for the word at the caret.
    pub fn start(&mut self, document: Option<&Document>) {
        if let Some(document) = document
            && self.had_focus.is_none()
        {
            let selection = document.selection();
            let seed = if selection.is_empty() {
                document.text().word_at(selection.caret)
            } else {
                selection.range()
            };
            let seed = &document.text()[seed];
            if !seed.is_empty() && !seed.contains('\n') {
                self.search.query = seed.to_owned();
            }
        }
        self.is_open = true;
        self.wants_focus = Some(Field::Query);
    }

    pub fn start_replacing(&mut self, document: &Document) {
        let has_typed_query = self.had_focus == Some(Field::Query) && !self.search.query.is_empty();
        self.start(Some(document));
        self.is_replacing = true;
        if has_typed_query {
            self.wants_focus = Some(Field::Replacement);
        }
    }

    /// None while the bar is closed.
    pub fn matches_to_mark(&mut self, open: &OpenFile) -> &[Range<usize>] {
        if !self.is_open {
            return &[];
        }
        self.update(open);
        &self.matches
    }

    fn update(&mut self, open: &OpenFile) {
        let is_fresh = |(search, file): &(Search, Arc<TextFile>)| {
            *search == self.search && file.text == open.file.text
        };
        if !self.searched.as_ref().is_some_and(is_fresh) {
            self.matches = self.search.find_in(&open.file.text);
            self.searched = Some((self.search.clone(), open.file.clone()));
        }
    }

    fn current(&self, document: &Document) -> Option<usize> {
        let selected = document.selection().range();
        self.matches.iter().position(|found| *found == selected)
    }

    pub fn step(&mut self, direction: Direction, open: &mut OpenFile) {
        self.update(open);
        let selected = open.document.selection().range();
        match direction {
            Direction::Down => self.select_first_from(selected.end, open),
            Direction::Up => {
                let above = self
                    .matches
                    .iter()
                    .rfind(|found| found.start < selected.start);
                if let Some(found) = above.or(self.matches.last()) {
                    open.select(Selection::of(found.clone()), Reveal::Centred);
                }
            }
        }
    }

    fn select_first_from(&mut self, offset: usize, open: &mut OpenFile) {
        self.update(open);
        let below = self.matches.iter().find(|found| found.start >= offset);
        if let Some(found) = below.or(self.matches.first()) {
            open.select(Selection::of(found.clone()), Reveal::Centred);
        }
    }

    /// With no match selected, it only goes to the next, so that nothing changes unseen.
    fn replace_one(&mut self, turn: &mut Turn<'_>) {
        if self.current(&turn.open.document).is_some() {
            let text = &self.replacement;
            turn.change(Change::Single, |document| {
                document.type_over(0, text, text.len())
            });
        }
        self.step(Direction::Down, turn.open);
    }

    fn field(&mut self, ui: &mut Ui, field: Field) -> Response {
        let (text, hint, name) = match field {
            Field::Query => (&mut self.search.query, "Find", "Text to find"),
            Field::Replacement => (&mut self.replacement, "Replace", "Text to put in its place"),
        };
        let wants_focus = self.wants_focus == Some(field);
        if wants_focus {
            select_all_in_field(ui, field.id(), text);
            ui.memory_mut(|memory| memory.request_focus(field.id()));
            self.wants_focus = None;
        }
        let edit = TextEdit::singleline(text)
            .id(field.id())
            .hint_text(hint)
            .font(TextStyle::Monospace)
            .desired_width((ui.available_width() - 300.0).clamp(90.0, 240.0));
        let response = ui.add(edit).accessible_name(name);
        if wants_focus && !response.has_focus() {
            response.request_focus();
        }
        response
    }

    /// True if it was closed.
    fn query_row(&mut self, ui: &mut Ui, open: &mut OpenFile) -> bool {
        let before = self.search.clone();
        let is_starting = self.wants_focus == Some(Field::Query);
        self.field(ui, Field::Query);
        ui.toggle_value(&mut self.search.matches_case, "Aa")
            .on_hover_text("Match the case");
        ui.toggle_value(&mut self.search.whole_words, "Word")
            .on_hover_text("Only whole words");
        if self.search != before || is_starting {
            let selection = open.document.selection();
            let from = if selection.is_empty() {
                open.document.text().word_at(selection.caret).start
            } else {
                selection.range().start
            };
            self.select_first_from(from, open);
        }
        for (label, direction) in [("Previous", Direction::Up), ("Next", Direction::Down)] {
            if ui.button(label).clicked() {
                self.step(direction, open);
            }
        }

        self.update(open);
        let total = self.matches.len();
        ui.label(theme::faint(match self.current(&open.document) {
            Some(index) => format!("{} of {total}", index + 1),
            None => format!("{total} found"),
        }));
        icons::button(ui, Icon::Close, "Stop finding").clicked()
    }
}

/// Takes the presses of a key out of the frame, and gives the modifiers of the last.
fn take_press(ui: &Ui, wanted: Key) -> Option<egui::Modifiers> {
    let mut held = None;
    ui.input_mut(|input| {
        input.events.retain(|event| match *event {
            Event::Key {
                key,
                pressed: true,
                modifiers,
                ..
            } if key == wanted => {
                held = Some(modifiers);
                false
            }
            _ => true,
        });
    });
    held
}

impl Editor {
    pub(super) fn show_finder(&mut self, ui: &mut Ui, turn: &mut Turn<'_>) {
        if !self.finder.is_open {
            return;
        }
        // A quick key comes in the very frame that first shows the bar.
        let field = self.finder.had_focus.or(self.finder.wants_focus);
        let mut entered = None;
        if let Some(field) = field {
            self.take_keys_of_bar(ui, field, turn);
            entered = take_press(ui, Key::Enter);
            if take_press(ui, Key::Escape).is_some() {
                self.finder.close();
                self.focus.request();
                return;
            }
        }

        let bar = Frame::new()
            .fill(theme::PANEL)
            .corner_radius(4)
            .inner_margin(2);
        bar.show(ui, |ui| {
            if ui
                .horizontal(|ui| self.finder.query_row(ui, turn.open))
                .inner
            {
                self.finder.close();
                self.focus.request();
            } else if self.finder.is_replacing && turn.open.can_edit {
                ui.horizontal(|ui| self.replacement_row(ui, turn));
            }
        });

        match entered {
            Some(held) if held.command && self.finder.is_replacing => self.replace_all(turn),
            Some(_) if field == Some(Field::Replacement) => self.finder.replace_one(turn),
            Some(held) if held.shift => self.finder.step(Direction::Up, turn.open),
            Some(_) => self.finder.step(Direction::Down, turn.open),
            None => {}
        }
        if entered.is_some() {
            ui.ctx().request_repaint();
        }
        self.finder.had_focus = Field::with_focus(ui);
    }

    fn take_keys_of_bar(&mut self, ui: &Ui, field: Field, turn: &mut Turn<'_>) {
        let is_mac = ui.ctx().os().is_mac();
        for event in ui.input(|input| input.events.clone()) {
            match keys::pressed_act(&event, is_mac) {
                Some(Act::FindNext(direction)) => self.finder.step(direction, turn.open),
                Some(Act::Replace) => {
                    take_press(ui, Key::H);
                    self.finder.start_replacing(&turn.open.document);
                }
                _ => {}
            }
        }
        if self.finder.is_replacing && take_press(ui, Key::Tab).is_some() {
            ui.memory_mut(|memory| memory.move_focus(egui::FocusDirection::None));
            self.finder.wants_focus = Some(match field {
                Field::Query => Field::Replacement,
                Field::Replacement => Field::Query,
            });
        }
    }

    fn replacement_row(&mut self, ui: &mut Ui, turn: &mut Turn<'_>) {
        self.finder.field(ui, Field::Replacement);
        if ui.button("Replace").on_hover_text("Enter").clicked() {
            self.finder.replace_one(turn);
        }
        let keys = format!("{}+Enter", shortcuts::command_key(ui));
        if ui.button("Replace all").on_hover_text(keys).clicked() {
            self.replace_all(turn);
        }
    }

    fn replace_all(&mut self, turn: &mut Turn<'_>) {
        if !turn.open.can_edit {
            return;
        }
        let Finder {
            matches,
            replacement,
            ..
        } = &self.finder;
        turn.change(Change::Single, |document| {
            document.replace_all(matches, replacement)
        });
        self.remark = Some(format!("Replaced {}", matches.len()));
    }
}
