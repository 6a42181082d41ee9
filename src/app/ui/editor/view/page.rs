//! Where the rows and columns of a document are on screen.

use std::ops::Range;

use egui::{FontId, Pos2, Rect, ScrollArea, Ui, UiBuilder, Vec2, pos2, vec2};

use crate::app::state::Layout;
use crate::app::ui::editor::open_file::{OpenFile, Reveal};
use crate::editing::{Document, Row};

/// In heights of the font.
const ROW_HEIGHT: f32 = 1.36;
const TOP_MARGIN: f32 = 6.0;
/// In columns and rows: how much stays in view around the caret.
const CONTEXT: Vec2 = vec2(4.0, 3.0);
/// Below it there is more, for the list of completions.
const CONTEXT_AHEAD: Vec2 = vec2(4.0, 7.0);
/// Columns at the right edge that a wrapped row leaves to the scroll bar.
const SPARE_COLUMNS: f32 = 2.0;

pub(in crate::app::ui::editor) struct Page {
    /// With the gutter.
    pub view: Rect,
    pub cell: Vec2,
    pub font: FontId,
    pub is_over_picture: bool,
    gutter_width: f32,
    /// In columns and rows.
    scroll: Vec2,
}

impl Page {
    /// Also wraps the document to the view, and scrolls to the caret if that was asked for.
    pub fn arrange(ui: &Ui, view: Rect, layout: &Layout, open: &mut OpenFile) -> Page {
        let font = FontId::monospace(f32::from(layout.code_size()));
        let width = ui.fonts_mut(|fonts| fonts.glyph_width(&font, '0'));
        let digits = open.document.text().line_count().to_string().len().max(3);
        let mut page = Page {
            view,
            cell: vec2(width, (ROW_HEIGHT * font.size).round()),
            font,
            is_over_picture: layout.shows_code_over_picture(),
            gutter_width: ((digits as f32 + 3.5) * width).round(),
            scroll: Vec2::ZERO,
        };

        let wraps = layout.code_style.wraps;
        open.set_wrap(wraps.then(|| (page.size_in_cells().x - SPARE_COLUMNS) as usize));
        if let Some(reveal) = open.reveal.take() {
            open.scroll = page.scroll_to_caret(open, reveal);
        }
        open.scroll = open
            .scroll
            .clamp(Vec2::ZERO, page.farthest_scroll(&open.document));
        if wraps {
            open.scroll.x = 0.0;
        }
        page.scroll = open.scroll;
        page
    }

    pub fn size_in_cells(&self) -> Vec2 {
        (self.view.size() - vec2(self.gutter_width, TOP_MARGIN)) / self.cell
    }

    /// The last line can come up to the middle, since that is where one writes.
    fn farthest_scroll(&self, document: &Document) -> Vec2 {
        let size = self.size_in_cells();
        let rows = document.rows();
        let columns = rows.widest() as f32 + SPARE_COLUMNS - size.x;
        let beyond_end = if rows.count() as f32 + CONTEXT_AHEAD.y > size.y {
            0.5 * size.y
        } else {
            0.0
        };
        vec2(columns, rows.count() as f32 + beyond_end - size.y).max(Vec2::ZERO)
    }

    fn scroll_to_caret(&self, open: &OpenFile, reveal: Reveal) -> Vec2 {
        let document = &open.document;
        let index = document.row_index(document.caret());
        let column = document
            .row(index)
            .column_of(document.text(), document.caret());
        let caret = vec2(column as f32, index as f32);

        let size = self.size_in_cells();
        let context = CONTEXT.min(size / 4.0);
        let least = (caret + Vec2::splat(1.0) + CONTEXT_AHEAD.min(size / 4.0) - size).ceil();
        let mut scroll = open.scroll.max(least).min((caret - context).floor());
        let is_in_view = (open.scroll.y..open.scroll.y + size.y).contains(&caret.y);
        if reveal == Reveal::Centred && !is_in_view {
            scroll.y = (caret.y - 0.4 * size.y).round();
        }
        // Once the view has to move left, the start of the line is worth seeing.
        if scroll.x < open.scroll.x && least.x <= 0.0 {
            scroll.x = 0.0;
        }
        scroll
    }

    pub fn gutter(&self) -> Rect {
        self.view
            .with_max_x(self.view.left() + self.gutter_width - 0.5 * self.cell.x)
    }

    /// Between the numbers and the text.
    pub fn margin(&self) -> Rect {
        let gutter = self.gutter();
        gutter.with_min_x(gutter.right() - 2.0 * self.cell.x)
    }

    /// The view without the gutter.
    pub fn body(&self) -> Rect {
        self.view.with_min_x(self.gutter().right())
    }

    pub fn x(&self, column: usize) -> f32 {
        self.view.left() + self.gutter_width + (column as f32 - self.scroll.x) * self.cell.x
    }

    pub fn y(&self, row: usize) -> f32 {
        self.view.top() + TOP_MARGIN + ((row as f32 - self.scroll.y) * self.cell.y).round()
    }

    pub fn columns_in_view(&self) -> Range<usize> {
        (self.scroll.x as usize).saturating_sub(1)
            ..(self.scroll.x + self.size_in_cells().x) as usize + 1
    }

    pub fn rows_in_view(&self, document: &Document) -> Range<usize> {
        let end = (self.scroll.y + self.size_in_cells().y) as usize + 1;
        (self.scroll.y as usize).saturating_sub(1)..end.min(document.rows().count())
    }

    pub fn bytes_in_view(&self, document: &Document) -> Range<usize> {
        let rows = self.rows_in_view(document);
        document.row(rows.start).bytes.start..document.row(rows.end.saturating_sub(1)).bytes.end
    }

    /// Around the part of some bytes that lies in one row.
    pub fn rect_in_row(
        &self,
        document: &Document,
        index: usize,
        row: &Row,
        bytes: &Range<usize>,
    ) -> Rect {
        let x = |offset| self.x(row.column_of(document.text(), offset));
        let top = self.y(index);
        Rect::from_min_max(
            pos2(x(bytes.start), top),
            pos2(x(bytes.end), top + self.cell.y),
        )
    }

    /// One for each row in view that has some of the bytes.
    pub fn rects(&self, document: &Document, bytes: &Range<usize>) -> Vec<Rect> {
        let in_view = self.rows_in_view(document);
        let first = document.row_index(bytes.start).max(in_view.start);
        let end = (document.row_index(bytes.end) + 1).min(in_view.end);
        let rect = |index| {
            let row = document.row(index);
            let mut rect = self.rect_in_row(document, index, &row, bytes);
            if row.ends_line && bytes.end > row.bytes.end {
                rect.max.x += 0.5 * self.cell.x;
            }
            rect
        };
        (first..end).map(rect).collect()
    }

    /// It has no width.
    pub fn caret_rect(&self, document: &Document, offset: usize) -> Rect {
        let index = document.row_index(offset);
        self.rect_in_row(document, index, &document.row(index), &(offset..offset))
    }

    /// Where a click here puts the caret.
    pub fn offset_near(&self, document: &Document, position: Pos2) -> usize {
        let index = ((position.y - self.y(0)) / self.cell.y) as usize;
        if index >= document.rows().count() {
            return document.text().end();
        }
        let column = (position.x - self.x(0)) / self.cell.x;
        document.row(index).offset_near(document.text(), column)
    }

    /// The start of the character that is drawn here, if one is.
    pub fn offset_under(&self, document: &Document, position: Pos2) -> Option<usize> {
        let offset = self.offset_near(document, position - vec2(0.5 * self.cell.x, 0.0));
        let cell = self
            .caret_rect(document, offset)
            .expand2(vec2(2.0 * self.cell.x, 0.0));
        let is_character = !document.text().right_of(offset).is_empty();
        (is_character && cell.contains(position) && self.body().contains(position))
            .then_some(offset)
    }
}

/// An empty area of the text's size lends its bars, and takes the wheel.
pub(in crate::app::ui::editor) fn show_scroll_bars(ui: &mut Ui, page: &Page, open: &mut OpenFile) {
    let offset = open.scroll * page.cell;
    let size = page.view.size() + page.farthest_scroll(&open.document) * page.cell;
    let mut ui = ui.new_child(UiBuilder::new().max_rect(page.view));
    ui.spacing_mut().scroll.fade.strength = 0.0;
    let shown = ScrollArea::both()
        .id_salt("code")
        .auto_shrink(false)
        .animated(false)
        .scroll_offset(offset)
        .show(&mut ui, |ui| ui.set_min_size(size - Vec2::splat(0.1)));

    if (shown.state.clamped_offset() - offset).length() > 0.5 {
        open.scroll = shown.state.clamped_offset() / page.cell;
        ui.ctx().request_repaint();
    }
}
