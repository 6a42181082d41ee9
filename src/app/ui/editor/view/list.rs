//! A list that floats over the text, of which one line is selected. It never takes the focus.

use egui::accesskit::Role;
use egui::text::{LayoutJob, TextWrapping};
use egui::{
    Align2, Color32, Frame, Galley, Margin, Sense, Stroke, TextStyle, Ui, WidgetInfo, vec2,
};

use crate::app::ui::theme;

const MOST_LINES: usize = 10;
/// Of a line's width, which a long label must leave to its detail.
const SHARE_OF_DETAIL: f32 = 0.35;

pub(in crate::app::ui::editor) struct Line<'a> {
    pub label: &'a str,
    pub detail: &'a str,
    pub color: Color32,
}

pub(in crate::app::ui::editor) struct Position {
    pub selected: usize,
    /// The first line in view. The wheel moves it by fractions.
    top: f32,
    lines_shown: usize,
}

impl Default for Position {
    fn default() -> Position {
        Position {
            selected: 0,
            top: 0.0,
            lines_shown: MOST_LINES,
        }
    }
}

pub(in crate::app::ui::editor) fn card() -> Frame {
    Frame::new()
        .fill(theme::PANEL)
        .stroke(Stroke::new(1.0, theme::SELECTED))
        .corner_radius(5)
        .inner_margin(Margin::symmetric(7, 5))
}

impl Position {
    pub fn fit_into(&mut self, height: f32) {
        self.lines_shown = ((height / theme::ROW_HEIGHT) as usize).clamp(1, MOST_LINES);
    }

    /// It goes round at the ends.
    pub fn step(&mut self, steps: isize, count: usize) {
        if steps == 0 || count == 0 {
            return;
        }
        self.selected = (self.selected as isize + steps).rem_euclid(count as isize) as usize;
        let highest = (self.selected + 1).saturating_sub(self.lines_shown);
        self.top = self.top.clamp(highest as f32, self.selected as f32);
    }

    /// Gives the line that was clicked.
    pub fn show<'a>(
        &mut self,
        ui: &mut Ui,
        count: usize,
        line: impl Fn(usize) -> Line<'a>,
    ) -> Option<usize> {
        ui.spacing_mut().item_spacing.y = 0.0;
        let first = self.top as usize;
        let mut clicked = None;
        for index in first..count.min(first + self.lines_shown) {
            if show_line(ui, &line(index), index == self.selected) {
                clicked = Some(index);
            }
        }
        if count > self.lines_shown {
            ui.label(theme::faint(format!("{} of {count}", self.selected + 1)).small());
        }

        if ui.ui_contains_pointer() {
            let lines = ui.input(|input| input.smooth_scroll_delta().y) / theme::ROW_HEIGHT;
            self.top = (self.top - lines).clamp(0.0, count.saturating_sub(self.lines_shown) as f32);
        }
        clicked
    }
}

fn show_line(ui: &mut Ui, line: &Line<'_>, is_selected: bool) -> bool {
    let size = vec2(ui.available_width(), theme::ROW_HEIGHT);
    let (rect, response) = ui.allocate_exact_size(size, Sense::CLICK);
    response
        .widget_info(|| WidgetInfo::selected(Role::ListBoxOption, true, is_selected, line.label));
    if is_selected {
        ui.painter().rect_filled(rect, 3, theme::SELECTED);
    } else if response.hovered() {
        ui.painter().rect_filled(rect, 3, theme::RAISED);
    }

    let font = TextStyle::Monospace.resolve(ui.style());
    let (color, detail_color) = if is_selected {
        (Color32::WHITE, theme::TEXT)
    } else {
        (line.color, theme::FAINT)
    };
    let cut_to = |text: &str, color, width| {
        let mut job = LayoutJob::simple_singleline(text.to_owned(), font.clone(), color);
        job.wrap = TextWrapping::truncate_at_width(width);
        ui.painter().layout_job(job)
    };
    let room = rect.shrink2(vec2(4.0, 0.0));
    let gap = 14.0;
    let reserved = cut_to(line.detail, detail_color, SHARE_OF_DETAIL * room.width())
        .size()
        .x
        + gap;
    let label = cut_to(line.label, color, room.width() - reserved);
    let detail = cut_to(
        line.detail,
        detail_color,
        room.width() - label.size().x - gap + 1.0,
    );

    let place =
        |align: Align2, galley: &Galley| align.align_size_within_rect(galley.size(), room).min;
    ui.painter()
        .galley(place(Align2::LEFT_CENTER, &label), label, color);
    ui.painter()
        .galley(place(Align2::RIGHT_CENTER, &detail), detail, color);
    response.clicked()
}
