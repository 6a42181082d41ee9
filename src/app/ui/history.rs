//! The versions that compiled, the latest at the top. A click goes back to one.

use std::collections::HashMap;
use std::time::{Duration, SystemTime};

use egui::accesskit::Role;
use egui::text::LayoutJob;
use egui::{
    Align, Color32, ColorImage, CursorIcon, Label, Layout, Rect, Response, RichText, ScrollArea,
    Sense, Stroke, StrokeKind, TextStyle, TextureHandle, Ui, UiBuilder, Vec2, WidgetInfo, vec2,
};

use super::{Outbox, theme};
use crate::app::command::Command;
use crate::app::state::State;
use crate::app::wording;
use crate::asset::{Image, Pixels};
use crate::recovery::{Change, Entry, LineChange};

const ROW_HEIGHT: f32 = 64.0;
const THUMBNAIL_SIZE: Vec2 = vec2(96.0, 54.0);
const LINE_HEIGHT: f32 = 16.0;
const CODE_SIZE: f32 = 11.0;
const FILES_IN_TOOLTIP: usize = 3;
/// A paused window draws this often, so that the ages stay true.
const REFRESH: Duration = Duration::from_secs(10);

#[derive(Default)]
pub(in crate::app) struct HistoryPanel {
    /// Of the rows that were in view in the last frame.
    thumbnails: HashMap<SystemTime, TextureHandle>,
}

impl HistoryPanel {
    pub fn forget_textures(&mut self) {
        self.thumbnails.clear();
    }

    pub(super) fn show(&mut self, ui: &mut Ui, state: &State, out: &mut Outbox) {
        ui.ctx().request_repaint_after(REFRESH);
        let history = &state.project.keeping.run.history;
        if let Some(fault) = &history.fault {
            ui.colored_label(theme::ERROR, fault.to_sentence());
        }
        let Some(entries) = &history.entries else {
            return;
        };

        let hint = if entries.len() < 2 {
            "Each version that compiles is kept here, saved or not, so that you can go back to it."
        } else {
            "Click a version to go back to it. No file is written."
        };
        ui.add(Label::new(theme::faint(hint).small()).wrap());
        ui.add_space(2.0);
        ui.spacing_mut().item_spacing.y = 2.0;

        let current = state.project.recorder.current;
        let current_row = entries
            .iter()
            .position(|entry| Some(entry.fingerprint) == current);
        let mut older_thumbnails = std::mem::take(&mut self.thumbnails);
        let list = ScrollArea::vertical().auto_shrink(false);
        list.show_rows(ui, ROW_HEIGHT, entries.len(), |ui, in_view| {
            for index in in_view {
                let entry = &entries[index];
                let thumbnail = older_thumbnails
                    .remove(&entry.time)
                    .or_else(|| load(ui, entry));
                row(
                    ui,
                    entry,
                    thumbnail.as_ref(),
                    current_row == Some(index),
                    out,
                );
                if let Some(thumbnail) = thumbnail {
                    self.thumbnails.insert(entry.time, thumbnail);
                }
            }
        });
    }
}

fn load(ui: &Ui, entry: &Entry) -> Option<TextureHandle> {
    let image = Image::decode(entry.thumbnail.as_ref()?, false).ok()?;
    let Pixels::Bytes(bytes) = &image.pixels else {
        return None;
    };
    let size = image.size.map(|side| side as usize);
    let colors = ColorImage::from_rgba_unmultiplied(size, bytes);
    Some(ui.ctx().load_texture("version", colors, Default::default()))
}

fn row(
    ui: &mut Ui,
    entry: &Entry,
    thumbnail: Option<&TextureHandle>,
    is_current: bool,
    out: &mut Outbox,
) {
    let (_, rect) = ui.allocate_space(vec2(ui.available_width(), ROW_HEIGHT));
    let response = ui.interact(rect, ui.scope_id().with(entry.time), Sense::click());
    let age = wording::age(entry.time, SystemTime::now());
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, format!("Go back to {age}")));
    paint_background(ui, &response, is_current);

    let inside = rect.shrink(5.0);
    let frame = Rect::from_min_size(inside.min, THUMBNAIL_SIZE);
    paint_thumbnail(ui, frame, thumbnail, is_current);

    let text_area = inside
        .with_min_x(frame.right() + 8.0)
        .with_max_x(inside.right() - 4.0);
    let mut text = ui.new_child(UiBuilder::new().id_salt(entry.time).max_rect(text_area));
    text.spacing_mut().item_spacing = vec2(6.0, 2.0);
    heading(&mut text, entry, &age, is_current);
    summary(&mut text, &entry.changes);

    let response = response
        .on_hover_cursor(CursorIcon::PointingHand)
        .on_hover_ui(|ui| details(ui, entry));
    if response.clicked() {
        out.send(Command::GoBackTo(entry.time));
    }
}

fn paint_background(ui: &Ui, row: &Response, is_current: bool) {
    if is_current {
        ui.painter().rect_filled(row.rect, 5, theme::RAISED);
    } else if row.contains_pointer() || row.has_focus() {
        ui.painter()
            .rect_filled(row.rect, 5, theme::RAISED.gamma_multiply(0.5));
    }
}

fn paint_thumbnail(ui: &Ui, frame: Rect, thumbnail: Option<&TextureHandle>, is_current: bool) {
    ui.painter().rect_filled(frame, 3, theme::WELL);
    if let Some(thumbnail) = thumbnail {
        // The picture fills the frame, and what does not fit is cut off evenly.
        let size = thumbnail.size_vec2();
        let shown_share = frame.size() / (size * (frame.size() / size).max_elem());
        let uv = Rect::from_center_size(egui::pos2(0.5, 0.5), shown_share);
        egui::Image::new(thumbnail)
            .uv(uv)
            .corner_radius(3)
            .paint_at(ui, frame);
    }
    if is_current {
        let border = Stroke::new(1.5, theme::ACCENT);
        ui.painter()
            .rect_stroke(frame, 3, border, StrokeKind::Outside);
    }
}

/// `right` gets its room first, and `left` is cut to fit.
fn line(ui: &mut Ui, left: RichText, right: impl Into<egui::WidgetText>) {
    let size = vec2(ui.available_width(), LINE_HEIGHT);
    ui.allocate_ui_with_layout(size, Layout::right_to_left(Align::Center), |ui| {
        ui.label(right);
        ui.with_layout(Layout::left_to_right(Align::Center), |ui| {
            ui.add(Label::new(left).truncate().show_tooltip_when_elided(false));
        });
    });
}

fn heading(ui: &mut Ui, entry: &Entry, age: &str, is_current: bool) {
    let mut title = age.to_owned();
    title[..1].make_ascii_uppercase();
    let aside = if is_current {
        RichText::new("current").color(theme::ACCENT)
    } else {
        theme::faint(wording::local(entry.time).format("%H:%M").to_string())
    };
    line(ui, RichText::new(title), aside.small());
}

fn summary(ui: &mut Ui, changes: &[Change]) {
    let Some(first) = changes.first() else {
        line(ui, theme::faint("Nothing to compare with").small(), "");
        return;
    };
    let files = match changes.len() {
        1 => first.file_name.clone(),
        count => format!("{} and {} more", first.file_name, count - 1),
    };
    line(ui, theme::faint(files).small(), line_counts(ui, changes));
    line(ui, code(first.excerpt(), theme::FAINT), "");
}

fn line_counts(ui: &Ui, changes: &[Change]) -> LayoutJob {
    let added: usize = changes.iter().map(|change| change.added).sum();
    let removed: usize = changes.iter().map(|change| change.removed).sum();
    let format = |color| egui::TextFormat::simple(TextStyle::Small.resolve(ui.style()), color);

    let mut job = LayoutJob::default();
    if added > 0 {
        job.append(&format!("+{added}"), 0.0, format(theme::ACCENT));
    }
    if removed > 0 {
        job.append(&format!("−{removed}"), 4.0, format(theme::WARM));
    }
    job
}

fn code(text: String, color: Color32) -> RichText {
    RichText::new(text).monospace().size(CODE_SIZE).color(color)
}

fn details(ui: &mut Ui, entry: &Entry) {
    ui.spacing_mut().item_spacing.y = 2.0;
    let time = wording::local(entry.time);
    ui.label(time.format("%A %-d %B, %H:%M:%S").to_string());

    for change in entry.changes.iter().take(FILES_IN_TOOLTIP) {
        ui.add_space(4.0);
        ui.label(theme::faint(&change.file_name).small());
        for changed in &change.lines {
            let text = match changed {
                LineChange::Added(line) => code(format!("+ {line}"), theme::ACCENT),
                LineChange::Removed(line) => code(format!("− {line}"), theme::WARM),
            };
            ui.add(Label::new(text).truncate());
        }
    }
}
