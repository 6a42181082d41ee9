//! The signature of the call that is being typed, and the description of a name or an error.

use std::ops::Range;

use egui::text::LayoutJob;
use egui::{
    Align2, Area, Color32, Id, Order, Pos2, Rect, Response, Stroke, TextFormat, TextStyle, Ui, vec2,
};

use super::Advice;
use super::completion::list_goes_above;
use crate::app::ui::editor::Turn;
use crate::app::ui::editor::view::{Page, faults_in, highlight, list};
use crate::app::ui::theme;
use crate::editing::Document;
use crate::language::{Call, Hover};
use crate::shader::lexer::tokens;

const WIDEST: f32 = 520.0;
/// In seconds, before the pointer's place is described.
const REST: f32 = 0.4;
/// A hint goes below its place if it has less room than this above.
const ROOM_ABOVE: f32 = 260.0;

pub(super) struct Description {
    pub is_of_caret: bool,
    bytes: Range<usize>,
    /// Of the document that `bytes` lie in.
    revision: u64,
    hover: Option<Hover>,
    faults: Vec<(String, Color32)>,
}

pub(super) fn floating(name: &str, pivot: Align2, corner: Pos2) -> Area {
    Area::new(Id::unique(name))
        .order(Order::Foreground)
        .pivot(pivot)
        .fixed_pos(corner)
        .default_width(WIDEST)
        .interactable(false)
        .fade_in(false)
}

fn show_beside(ui: &Ui, place: Rect, is_above: bool, contents: impl FnOnce(&mut Ui)) {
    let area = if is_above {
        floating(
            "hint",
            Align2::LEFT_BOTTOM,
            place.left_top() - vec2(8.0, 2.0),
        )
    } else {
        floating(
            "hint",
            Align2::LEFT_TOP,
            place.left_bottom() + vec2(-8.0, 2.0),
        )
    };
    area.show(ui.ctx(), |ui| {
        ui.set_max_width(WIDEST);
        list::card().show(ui, contents);
    });
}

/// With `backticks` around code.
pub(super) fn prose(ui: &mut Ui, text: &str) {
    let mut job = LayoutJob::default();
    for (index, part) in text.split('`').enumerate() {
        let format = match index % 2 {
            0 => TextFormat::simple(TextStyle::Body.resolve(ui.style()), theme::TEXT),
            _ => code_format(ui, theme::ACCENT),
        };
        job.append(
            part,
            0.0,
            TextFormat {
                valign: egui::Align::Center,
                ..format
            },
        );
    }
    ui.add(egui::Label::new(job).wrap());
}

fn code_format(ui: &Ui, color: Color32) -> TextFormat {
    TextFormat::simple(TextStyle::Monospace.resolve(ui.style()), color)
}

/// In colour, and with the bytes of `stress` underlined.
fn code(ui: &mut Ui, text: &str, stress: Range<usize>) {
    let mut job = LayoutJob::default();
    let mut done = 0;
    for token in tokens(text) {
        let mut format = code_format(ui, highlight::color(text, &token));
        job.append(&text[done..token.start], 0.0, format.clone());
        if stress.contains(&token.start) {
            format.color = Color32::WHITE;
            format.underline = Stroke::new(1.0, theme::WARM);
        }
        job.append(token.text, 0.0, format);
        done = token.range().end;
    }
    ui.add(egui::Label::new(job).wrap());
}

/// It keeps out of the way of a list of completions, and leaves the explaining to that.
pub(super) fn show_call(ui: &Ui, page: &Page, document: &Document, call: &Call, has_list: bool) {
    let caret = page.caret_rect(document, document.caret());
    if !page.view.contains(caret.center()) {
        return;
    }
    let signature = &call.signatures[call.active];
    let parameter = signature.parameters.get(call.argument);
    let text = document.text();
    let in_this_row =
        |&offset: &usize| document.row_index(offset) == document.row_index(document.caret());
    let opener = text
        .opener_before(document.caret(), ')', 1)
        .filter(in_this_row);
    let name = opener.map_or(caret, |opener| {
        page.caret_rect(document, text.word_at(opener).start)
    });
    let place = name.with_min_x(name.left().max(page.body().left()));
    let is_above = !(has_list && list_goes_above(ui, caret));
    show_beside(ui, place, is_above, |ui| {
        code(ui, &signature.label, parameter.cloned().unwrap_or(0..0));
        if !has_list
            && let Some(first) = signature
                .documentation
                .split("\n\n")
                .find(|one| !one.is_empty())
        {
            prose(ui, &first.replace('\n', " "));
        }
    });
}

impl Description {
    pub fn is_shown(&self) -> bool {
        self.hover.is_some() || !self.faults.is_empty()
    }

    pub fn show(&self, ui: &Ui, page: &Page, document: &Document) {
        if !self.is_shown() {
            return;
        }
        let place = page.caret_rect(document, document.text().snap(self.bytes.start));
        let is_above = place.top() - ui.ctx().content_rect().top() > ROOM_ABOVE;
        show_beside(ui, place, is_above, |ui| {
            for (message, color) in &self.faults {
                ui.colored_label(*color, message);
            }
            if let Some(hover) = &self.hover {
                code(ui, &hover.code, 0..0);
                if !hover.documentation.is_empty() {
                    prose(ui, &hover.documentation);
                }
            }
        });
    }
}

impl Advice {
    fn describe(&mut self, offset: usize, is_of_caret: bool, turn: &Turn<'_>) {
        let hover = self.ask(turn, |service, path, _| service.hover(path, offset));
        let mut faults = Vec::new();
        for (fault, bytes) in faults_in(&turn.open.file, turn.state.diagnostics()) {
            if (bytes.start..=bytes.end).contains(&offset) {
                faults.push((fault.to_sentence(), theme::severity_color(fault)));
            }
        }
        self.description = Some(Description {
            is_of_caret,
            bytes: hover
                .as_ref()
                .map_or(offset..offset + 1, |hover| hover.range.clone()),
            revision: turn.open.document.revision(),
            hover,
            faults,
        });
    }

    pub fn describe_caret(&mut self, turn: &Turn<'_>) {
        self.describe(turn.open.document.caret(), true, turn);
    }

    /// Describes what the pointer has come to rest on. A pointer that lay there while typing does not count.
    pub(super) fn follow_pointer(
        &mut self,
        ui: &Ui,
        text: &Response,
        page: &Page,
        turn: &Turn<'_>,
    ) {
        let document = &turn.open.document;
        let is_free = text.hovered() && !ui.input(|input| input.pointer.any_down());
        let position = text.hover_pos().filter(|_| is_free);
        let under = position.and_then(|position| page.offset_under(document, position));
        self.description.take_if(|shown| {
            let is_left = !shown.is_of_caret && under.is_none_or(|at| !shown.bytes.contains(&at));
            is_left || shown.revision != document.revision()
        });

        let is_move = |event: &egui::Event| matches!(event, egui::Event::PointerMoved(_));
        self.pointer_is_asking |= ui.input(|input| input.events.iter().any(is_move));
        let rest = ui.input(|input| input.pointer.time_since_last_movement());
        let Some(offset) = under.filter(|_| self.pointer_is_asking && self.description.is_none())
        else {
            return;
        };
        if rest < REST {
            ui.ctx().request_repaint_after_secs(REST - rest);
        } else {
            self.pointer_is_asking = false;
            self.describe(offset, false, turn);
        }
    }
}
