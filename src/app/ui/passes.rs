//! The list of passes, with its "Add" menu and dragging to reorder.

use egui::{Align, Color32, Layout, Rect, RichText, ScrollArea, Stroke, Ui, vec2};

use super::pass_row::{self, DraggedPass};
use super::{Outbox, theme};
use crate::app::command::Command;
use crate::app::state::State;
use crate::workspace::{EFFECTS, Effect};

/// A dragged row can be dropped this far to the side of the list.
const DROP_MARGIN: f32 = 40.0;
/// A drag this close to the top or the bottom scrolls the list.
const SCROLL_MARGIN: f32 = 20.0;
const SCROLL_SPEED: f32 = 0.3;

struct ShownRow {
    index: usize,
    rect: Rect,
}

pub(super) fn show(ui: &mut Ui, state: &State, out: &mut Outbox) {
    out.wanted.pass_times = true;
    ui.horizontal(|ui| header(ui, state, out));
    ui.add_space(2.0);
    ui.spacing_mut().item_spacing.y = 2.0;

    let count = state.plan().description.passes.len();
    let list = ScrollArea::vertical().auto_shrink(false);
    list.show_rows(ui, pass_row::HEIGHT, count, |ui, in_view| {
        let mut rows = Vec::new();
        for index in in_view {
            let rect = pass_row::show(ui, index, state, out);
            rows.push(ShownRow { index, rect });
        }
        offer_drop(ui, &rows, state, out);
    });
}

fn header(ui: &mut Ui, state: &State, out: &mut Outbox) {
    ui.label(RichText::new("Passes").color(Color32::WHITE));
    if !state.view.readbacks.can_time_passes() {
        ui.label(theme::faint("no GPU times").small())
            .on_hover_text("This GPU has no timestamp queries");
    }
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.menu_button("Add", |ui| add_menu(ui, state, out));
    });
}

fn add_menu(ui: &mut Ui, state: &State, out: &mut Outbox) {
    ui.label(theme::faint("Effects").small());
    for effect in EFFECTS.iter().filter(|effect| !effect.is_template) {
        add_button(ui, effect, state, out);
    }
    ui.label(theme::faint("Templates").small());
    for template in EFFECTS.iter().filter(|effect| effect.is_template) {
        add_button(ui, template, state, out);
    }
}

/// A new pass goes below the selected one, or at the end.
fn add_button(ui: &mut Ui, effect: &'static Effect, state: &State, out: &mut Outbox) {
    let button = ui.button(format!("Add {}", effect.name));
    if button.on_hover_text(effect.summary).clicked() {
        let before = pass_after_selected(state);
        out.send(Command::AddEffect { effect, before });
    }
}

fn pass_after_selected(state: &State) -> Option<String> {
    let passes = &state.plan().description.passes;
    let selected = passes
        .iter()
        .position(|pass| state.layout.is_selected(&pass.name))?;
    name_at(state, selected + 1)
}

fn name_at(state: &State, index: usize) -> Option<String> {
    let pass = state.plan().description.passes.get(index)?;
    Some(pass.name.value.clone())
}

/// Shows where a dragged pass would go, and moves it there when it is let go.
fn offer_drop(ui: &Ui, rows: &[ShownRow], state: &State, out: &mut Outbox) {
    let Some(dragged) = egui::DragAndDrop::payload::<DraggedPass>(ui.ctx()) else {
        return;
    };
    let Some(pointer) = ui.ctx().pointer_interact_pos() else {
        return;
    };
    let Some(last) = rows.last() else {
        return;
    };
    let columns = last.rect.x_range();
    if !columns.expand(DROP_MARGIN).contains(pointer.x) {
        return;
    }

    let row_below = rows.iter().find(|row| pointer.y < row.rect.center().y);
    let new_index = row_below.map_or(last.index + 1, |row| row.index);
    let gap_y = row_below.map_or(last.rect.bottom(), |row| row.rect.top());
    let line_y = gap_y.max(ui.clip_rect().top() + 1.0);
    ui.painter()
        .hline(columns, line_y, Stroke::new(2.0, theme::ACCENT));
    scroll_near_edges(ui, pointer.y);

    let below = name_at(state, new_index);
    let above = name_at(state, new_index.saturating_sub(1));
    let stays = below.as_ref() == Some(&dragged.name) || above.as_ref() == Some(&dragged.name);
    if ui.input(|input| input.pointer.any_released()) && !stays {
        out.send(Command::MovePass {
            pass: dragged.name.clone(),
            before: below,
        });
    }
}

fn scroll_near_edges(ui: &Ui, pointer_y: f32) {
    let middle = ui.clip_rect().y_range().shrink(SCROLL_MARGIN);
    let beyond = pointer_y - middle.clamp(pointer_y);
    if beyond != 0.0 {
        ui.scroll_with_delta(vec2(0.0, -SCROLL_SPEED * beyond));
    }
}
