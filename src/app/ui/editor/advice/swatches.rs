//! A chip beside each line that writes a colour out. A click on it opens a colour picker.

use std::ops::Range;
use std::sync::Arc;

use egui::accesskit::Role;
use egui::color_picker::{Alpha, color_picker_hsva_2d};
use egui::ecolor::{Hsva, gamma_from_linear, linear_from_gamma};
use egui::{
    Align2, Color32, CursorIcon, Id, Rect, Sense, Stroke, StrokeKind, Ui, WidgetInfo, pos2, vec2,
};

use super::hints;
use crate::app::ui::editor::Turn;
use crate::app::ui::editor::open_file::Change;
use crate::app::ui::editor::view::{Page, list};
use crate::app::ui::theme;
use crate::editing::Difference;
use crate::files::TextFile;
use crate::language::Swatch;

/// In heights of a row.
const CHIP_SIZE: f32 = 0.66;
const GAP: f32 = 3.0;
const PICKER_WIDTH: f32 = 240.0;
/// Chips stay this far from the right edge, where the scroll bar is.
const EDGE: f32 = 14.0;

#[derive(Default)]
pub(super) struct Swatches {
    /// The text that `found` is of. It may be a few keys old.
    file: Option<Arc<TextFile>>,
    found: Vec<Swatch>,
    picker: Option<ColorPicker>,
}

struct ColorPicker {
    swatch: Swatch,
    /// It keeps the hue of a grey, which the text cannot.
    color: Hsva,
    /// The text that `swatch.range` lies in.
    file: Arc<TextFile>,
    corner: egui::Pos2,
}

fn to_hsva([red, green, blue, alpha]: [f64; 4]) -> Hsva {
    let [red, green, blue] = [red, green, blue].map(|channel| linear_from_gamma(channel as f32));
    Hsva::from_rgba_unmultiplied(red, green, blue, alpha as f32)
}

fn from_hsva(color: Hsva) -> [f64; 4] {
    let [red, green, blue] = color.to_rgb().map(gamma_from_linear);
    [red, green, blue, color.a].map(f64::from)
}

impl Swatches {
    pub fn replace(&mut self, file: Arc<TextFile>, found: Vec<Swatch>) {
        self.file = Some(file);
        self.found = found;
    }

    /// True if one was open.
    pub fn close_picker(&mut self) -> bool {
        self.picker.take().is_some()
    }

    /// Where they are in this text. One that has been typed in since is left out.
    fn within(&self, file: &TextFile, bytes: Range<usize>) -> Vec<Swatch> {
        let Some(old) = self.file.as_ref().filter(|old| old.path == file.path) else {
            return Vec::new();
        };
        let since = Difference::between(&old.text, &file.text);
        let mut swatches = Vec::new();
        for swatch in &self.found {
            if let Some(range) = since.carry_untouched(&swatch.range)
                && bytes.contains(&range.start)
            {
                let mut moved = swatch.clone();
                moved.range = range;
                swatches.push(moved);
            }
        }
        swatches
    }

    /// True if the picker was opened or used.
    pub fn show(&mut self, ui: &Ui, page: &Page, turn: &mut Turn<'_>) -> bool {
        let was_used = self.show_picker(ui, turn);
        let document = &turn.open.document;
        let swatches = self.within(&turn.open.file, page.bytes_in_view(document));
        let row_of = |swatch: &Swatch| document.row_index(swatch.range.start);

        let mut is_opened = false;
        for in_row in swatches.chunk_by(|a, b| row_of(a) == row_of(b)) {
            let index = row_of(&in_row[0]);
            let row = document.row(index);
            let ink = page.rect_in_row(document, index, &row, &row.bytes);
            for (swatch, rect) in in_row.iter().zip(chip_rects(page, ink, in_row.len())) {
                if chip(ui, rect, swatch, page, turn) && turn.open.can_edit {
                    self.picker = Some(ColorPicker {
                        swatch: swatch.clone(),
                        color: to_hsva(swatch.color),
                        file: turn.open.file.clone(),
                        corner: pos2(rect.left(), ink.bottom()),
                    });
                    is_opened = true;
                }
            }
        }
        was_used || is_opened
    }

    fn show_picker(&mut self, ui: &Ui, turn: &mut Turn<'_>) -> bool {
        self.picker
            .take_if(|picker| *picker.file != *turn.open.file);
        let Some(picker) = &mut self.picker else {
            return false;
        };
        let alpha = if picker.swatch.has_alpha {
            Alpha::OnlyBlend
        } else {
            Alpha::Opaque
        };
        let area = hints::floating("colour picker", Align2::LEFT_TOP, picker.corner);
        let shown = area.interactable(true).show(ui.ctx(), |ui| {
            ui.spacing_mut().slider_width = PICKER_WIDTH;
            let card =
                list::card().show(ui, |ui| color_picker_hsva_2d(ui, &mut picker.color, alpha));
            card.inner
        });

        if shown.inner {
            let written = picker.swatch.written(from_hsva(picker.color));
            let range = picker.swatch.range.clone();
            turn.change(Change::Adjusting, |document| {
                document.rewrite(range.clone(), &written)
            });
            picker.swatch.range = range.start..range.start + written.len();
            picker.file = turn.open.file.clone();
            ui.ctx().request_repaint();
        }
        if shown.response.clicked_elsewhere() {
            self.picker = None;
            return false;
        }
        // Unless one of its own fields has the keys, they stay with the text, where Escape closes it.
        ui.memory(|memory| memory.focused().is_none())
    }
}

/// After the row's text. If they do not fit there, they share the margin before it.
fn chip_rects(page: &Page, ink: Rect, count: usize) -> Vec<Rect> {
    let height = CHIP_SIZE * page.cell.y;
    let mut left = ink.right() + page.cell.x;
    let mut pitch = height + GAP;
    if left < page.body().left() || left + count as f32 * pitch > page.view.right() - EDGE {
        left = page.margin().left() + GAP;
        pitch = page.margin().width() / count as f32;
    }

    let size = vec2((pitch - GAP).max(1.0), height);
    let top = ink.center().y - 0.5 * height;
    let rect = |nth| Rect::from_min_size(pos2(left + nth as f32 * pitch, top), size);
    (0..count).map(rect).collect()
}

/// True if it was clicked. While the pointer is on it, its numbers are underlined.
fn chip(ui: &Ui, rect: Rect, swatch: &Swatch, page: &Page, turn: &Turn<'_>) -> bool {
    let [red, green, blue, _] = swatch.color.map(|channel| (255.0 * channel).round() as u8);
    let color = Color32::from_rgb(red, green, blue);
    let painter = ui.painter_at(page.view);
    painter.rect(
        rect,
        2,
        color,
        Stroke::new(1.0, theme::FAINT),
        StrokeKind::Outside,
    );

    let id = Id::unique(("swatch", swatch.range.start));
    let chip = ui.interact(
        rect.expand(1.5).intersect(page.view),
        id,
        Sense::CLICK | Sense::DRAG,
    );
    let numbers = &turn.open.file.text[swatch.range.clone()];
    chip.widget_info(|| WidgetInfo::labeled(Role::ColorWell, true, format!("Colour {numbers}")));
    if chip.hovered() {
        for rect in page.rects(&turn.open.document, &swatch.range) {
            painter.hline(rect.x_range(), rect.bottom(), Stroke::new(2.0, color));
        }
    }
    chip.on_hover_cursor(CursorIcon::PointingHand).clicked()
}
