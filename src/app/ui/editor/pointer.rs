//! Clicks and drags in the text.

use std::ops::Range;

use egui::{Event, Modifiers, PointerButton, Pos2, Response, Ui};

use super::acts::{self, Act};
use super::view::Page;
use super::{Editor, Turn};
use crate::editing::{Selection, Text};

/// In seconds and points, between the presses of a double click.
const LONGEST_PAUSE: f64 = 0.45;
const LONGEST_SLIP: f32 = 6.0;
/// Rows or columns a second, for each that a drag has gone beyond the edge.
const SCROLL_SPEED: f32 = 10.0;
/// The factor by which the wheel or a pinch must zoom for a point of the font.
const ZOOM_PER_POINT: f32 = 1.2;

/// What a drag selects by.
#[derive(Clone, Copy)]
enum Unit {
    Character,
    Word,
    Line,
}

impl Unit {
    fn around(self, text: &Text, offset: usize) -> Range<usize> {
        let line = text.line_of(offset);
        match self {
            Unit::Character => offset..offset,
            Unit::Word => text.clump_at(offset),
            Unit::Line => text.whole_lines(line..line + 1),
        }
    }
}

struct Press {
    time: f64,
    position: Pos2,
    /// From 1, in a run of quick presses.
    count: usize,
}

#[derive(Default)]
pub(super) struct Pointer {
    last_press: Option<Press>,
    /// The unit of the drag that is going on, and what its press selected.
    drag: Option<(Unit, Range<usize>)>,
    /// The logarithm of the zoom that has not yet made a whole point.
    zoom: f32,
}

impl Pointer {
    fn count_press(&mut self, position: Pos2, time: f64) -> usize {
        let continues = |last: &&Press| {
            time - last.time < LONGEST_PAUSE && last.position.distance(position) < LONGEST_SLIP
        };
        let count = self
            .last_press
            .as_ref()
            .filter(continues)
            .map_or(1, |last| last.count + 1);
        self.last_press = Some(Press {
            time,
            position,
            count,
        });
        count
    }

    fn press(
        &mut self,
        position: Pos2,
        held: Modifiers,
        time: f64,
        page: &Page,
        turn: &mut Turn<'_>,
    ) {
        let unit = match self.count_press(position, time) {
            _ if page.gutter().contains(position) => Unit::Line,
            1 => Unit::Character,
            2 => Unit::Word,
            _ => Unit::Line,
        };
        turn.open.end_step();
        let document = &mut turn.open.document;
        let mut start = unit.around(document.text(), page.offset_near(document, position));
        if held.shift {
            start = document.selection().anchor..document.selection().anchor;
        } else if held.alt {
            document.add_selection(Selection::of(start.clone()));
        } else {
            document.select(Selection::of(start.clone()));
        }
        self.drag = Some((unit, start));
        self.drag_to(position, page, turn);
    }

    fn drag_to(&self, position: Pos2, page: &Page, turn: &mut Turn<'_>) {
        let Some((unit, start)) = &self.drag else {
            return;
        };
        let document = &mut turn.open.document;
        let reached = unit.around(document.text(), page.offset_near(document, position));
        document.reselect(if reached.start < start.start {
            Selection::new(start.end, reached.start)
        } else {
            Selection::new(start.start, reached.end.max(start.end))
        });
    }

    fn follow_drag(&mut self, ui: &Ui, text: &Response, page: &Page, turn: &mut Turn<'_>) {
        if (text.dragged() || text.drag_stopped())
            && let Some(position) = text.interact_pointer_pos()
        {
            self.drag_to(position, page, turn);
            let beyond = position - page.view.clamp(position);
            if beyond != egui::Vec2::ZERO {
                let seconds = ui.input(|input| input.stable_dt.min(0.1));
                turn.open.scroll += SCROLL_SPEED * seconds * beyond / page.cell;
                ui.ctx().request_repaint();
            }
        }
        if !text.is_pointer_button_down_on() {
            self.drag = None;
        }
    }

    fn follow_zoom(&mut self, ui: &Ui, turn: &mut Turn<'_>) {
        self.zoom += ui.input(|input| input.zoom_delta()).log(ZOOM_PER_POINT);
        if self.zoom.abs() >= 1.0 {
            acts::resize(self.zoom as isize, turn);
            self.zoom = self.zoom.fract();
        }
    }
}

impl Editor {
    pub(super) fn take_pointer(
        &mut self,
        ui: &Ui,
        text: &Response,
        page: &Page,
        turn: &mut Turn<'_>,
    ) {
        let is_ours = text.is_pointer_button_down_on() || text.hovered();
        let (events, time) = ui.input(|input| (input.events.clone(), input.time));
        for event in events {
            let Event::PointerButton {
                pos,
                button,
                pressed: true,
                modifiers,
            } = event
            else {
                continue;
            };
            if !is_ours || !page.view.contains(pos) {
                continue;
            }
            self.focus.request();
            self.advice.dismiss();
            self.remark = None;
            match button {
                PointerButton::Primary => self.pointer.press(pos, modifiers, time, page, turn),
                PointerButton::Secondary => aim_menu(pos, page, turn),
                PointerButton::Extra1 => self.act(Act::GoBack, ui, page, turn),
                PointerButton::Extra2 => self.act(Act::GoForward, ui, page, turn),
                PointerButton::Middle => {}
            }
        }

        self.pointer.follow_drag(ui, text, page, turn);
        let is_by_pointer = text.clicked_by(PointerButton::Primary);
        if is_by_pointer && ui.input(|input| input.modifiers.command) {
            self.act(Act::GoToDefinition, ui, page, turn);
        }
        if text.contains_pointer() {
            self.pointer.follow_zoom(ui, turn);
        }
    }
}

/// The menu speaks of the selection that was clicked, or else of the place.
fn aim_menu(position: Pos2, page: &Page, turn: &mut Turn<'_>) {
    let document = &mut turn.open.document;
    let offset = page.offset_near(document, position);
    if !document
        .selections()
        .iter()
        .any(|one| one.range().contains(&offset))
    {
        document.select(Selection::at(offset));
    }
}
