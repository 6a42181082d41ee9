//! The code editor. It edits drafts, so the picture follows the typing without a save.

mod buffer;
mod find;
mod highlight;
mod marks;
mod scrub;

use std::ops::Range;

use egui::text::{CCursor, CCursorRange};
use egui::{Id, RichText, TextEdit, Ui};

use super::theme;
use crate::app::notice::Notice;
use crate::app::studio::Studio;
use crate::files::{FilePath, Span};
use buffer::Buffer;
use find::Finder;
use highlight::Highlighter;
use marks::Page;
use scrub::Scrub;

const GUTTER: f32 = 40.0;

#[derive(Default)]
pub(super) struct Editor {
    file: Option<FilePath>,
    buffer: Option<Buffer>,
    highlighter: Highlighter,
    finder: Option<Finder>,
    scrub: Option<Scrub>,
    /// A line and a column to go to.
    destination: Option<(usize, usize)>,
    /// Bytes of the buffer to select and scroll to.
    reveal: Option<Range<usize>>,
    cursor: usize,
}

fn text_id(path: &FilePath) -> Id {
    Id::unique(("code", path))
}

impl Editor {
    pub fn open(&mut self, path: FilePath) {
        self.file = Some(path);
    }

    pub fn open_if_none(&mut self, studio: &Studio) {
        if self
            .file
            .as_ref()
            .is_none_or(|path| studio.workspace.text(path).is_none())
        {
            let first_shader = studio
                .plan()
                .description
                .passes
                .first()
                .map(|pass| pass.shader.resolve());
            self.file = Some(
                first_shader
                    .filter(|path| studio.workspace.text(path).is_some())
                    .unwrap_or(studio.workspace.project.main_file().clone()),
            );
        }
    }

    pub fn go_to(&mut self, place: &Span) {
        (self.file, self.destination) = (
            Some(place.file.path.clone()),
            Some((place.line(), place.column())),
        );
    }

    pub fn start_finding(&mut self) {
        self.finder.get_or_insert_default().wants_focus = true;
    }

    pub fn has_focus(&self, ui: &Ui) -> bool {
        self.file
            .as_ref()
            .is_some_and(|path| ui.memory(|memory| memory.has_focus(text_id(path))))
    }

    pub fn cursor_place(&self, studio: &Studio) -> Option<Span> {
        let file = studio.workspace.text(self.file.as_ref()?)?;
        let at = self
            .buffer
            .as_ref()
            .filter(|buffer| buffer.source.path == file.path)
            .map_or(0, |buffer| buffer.source_offset(self.cursor));
        Some(file.span(at..at))
    }

    pub fn show(&mut self, ui: &mut Ui, studio: &mut Studio) {
        self.open_if_none(studio);
        self.tabs(ui, studio);
        let Some(source) = self
            .file
            .as_ref()
            .and_then(|path| studio.workspace.text(path))
            .cloned()
        else {
            return;
        };
        banner(ui, &source.path, studio);
        let has_focus = self.has_focus(ui);
        let mut buffer = match self.buffer.take() {
            Some(buffer) if buffer.source == source => buffer,
            older => {
                let fresh = Buffer::of(source);
                // After an undo, the cursor goes to what changed.
                let change = older
                    .filter(|older| has_focus && older.source.path == fresh.source.path)
                    .map(|older| buffer::difference(&older.text, &fresh.text).1.end);
                self.reveal = change.map(|end| end..end);
                fresh
            }
        };
        if let Some((line, column)) = self.destination.take() {
            self.reveal = Some(buffer.offset(line, column)).map(|at| at..at);
            ui.memory_mut(|memory| memory.request_focus(text_id(&buffer.source.path)));
        }
        if let Some(finder) = &mut self.finder {
            self.reveal = finder
                .show(ui, &buffer.text, self.cursor)
                .or(self.reveal.take());
        }
        if self.finder.take_if(|finder| finder.is_closed).is_some() {
            ui.memory_mut(|memory| memory.request_focus(text_id(&buffer.source.path)));
        }
        let scroll = egui::ScrollArea::both()
            .id_salt(&buffer.source.path)
            .auto_shrink(false);
        egui::Frame::new()
            .fill(theme::WELL)
            .corner_radius(4)
            .show(ui, |ui| {
                scroll.show(ui, |ui| self.text(ui, &mut buffer, studio))
            });
        self.buffer = Some(buffer);
    }

    fn tabs(&mut self, ui: &mut Ui, studio: &Studio) {
        let (workspace, pipeline) = (&studio.workspace, &studio.workspace.project.pipeline);
        let passes = studio
            .plan()
            .description
            .passes
            .iter()
            .map(|pass| pass.shader.resolve());
        let mut files: Vec<FilePath> = Vec::new();
        for path in [pipeline.clone()]
            .into_iter()
            .chain(passes)
            .chain(studio.files.iter().chain(workspace.unsaved()).cloned())
        {
            files.extend(
                (!files.contains(&path) && workspace.text(&path).is_some()).then_some(path),
            );
        }
        let is_library = |path: &FilePath| {
            path.sibling(".").file_name().ends_with("lib") && self.file.as_ref() != Some(path)
        };
        let (library, own): (Vec<FilePath>, Vec<FilePath>) =
            files.into_iter().partition(is_library);
        ui.horizontal_wrapped(|ui| {
            ui.spacing_mut().item_spacing = egui::vec2(2.0, 2.0);
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            let mut tab = |ui: &mut Ui, path: FilePath| {
                let has_fault = studio.diagnostics.iter().any(|fault| fault.is_in(&path));
                let label = RichText::new(format!(
                    "{}{}",
                    path.file_name(),
                    if workspace.is_unsaved(&path) {
                        " •"
                    } else {
                        ""
                    }
                ))
                .size(12.5);
                let label = if has_fault {
                    label.color(theme::ERROR)
                } else {
                    label
                };
                if ui
                    .selectable_label(self.file.as_ref() == Some(&path), label)
                    .on_hover_text(path.to_string())
                    .clicked()
                {
                    self.file = Some(path);
                }
            };
            own.into_iter().for_each(|path| tab(ui, path));
            if !library.is_empty() {
                ui.menu_button(RichText::new("Library").size(12.5), |ui| {
                    library.into_iter().for_each(|path| tab(ui, path))
                });
            }
        });
    }

    fn text(&mut self, ui: &mut Ui, buffer: &mut Buffer, studio: &mut Studio) {
        let path = buffer.source.path.clone();
        let (id, can_edit) = (text_id(&path), studio.workspace.can_edit(&path));
        let reveal = self
            .reveal
            .take()
            .filter(|range| buffer.text.get(range.clone()).is_some());
        reveal
            .iter()
            .for_each(|range| select(ui, id, &buffer.text, range));
        let (mut typed, mut fixed) = (buffer.text.clone(), buffer.text.as_str());
        let mut layouter = |ui: &Ui, text: &dyn egui::TextBuffer, _: f32| {
            self.highlighter
                .layout(ui, text.as_str(), crate::shader::Language::of(&path))
        };
        let frame = egui::Frame::new().inner_margin(egui::Margin {
            left: GUTTER as i8 + 8,
            right: 8,
            top: 6,
            bottom: 6,
        });
        let field = TextEdit::multiline(if can_edit { &mut typed } else { &mut fixed })
            .id(id)
            .code_editor()
            .frame(frame);
        let output = field
            .desired_width(f32::INFINITY)
            .min_size(ui.available_size())
            .layouter(&mut layouter)
            .show(ui);
        output
            .response
            .response
            .clone()
            .accessible_name(format!("Text of {}", path.file_name()));
        self.cursor = output.cursor_range.map_or(self.cursor, |range| {
            buffer::byte_of(&typed, range.as_sorted_char_range().start.0)
        });

        let page = Page {
            galley: &output.galley,
            origin: output.galley_pos,
            text: &typed,
        };
        reveal.iter().for_each(|range| {
            ui.scroll_to_rect(
                page.rect(range.clone())
                    .expand2([GUTTER + 40.0, 80.0].into()),
                None,
            )
        });
        self.finder.iter().for_each(|finder| finder.mark(ui, &page));
        page.mark_faults(ui, &path, &studio.diagnostics);
        page.number_lines(ui, GUTTER, self.cursor);
        let scrubbed = can_edit
            .then(|| scrub::follow(&mut self.scrub, ui, &page))
            .flatten();
        if let Some((indented, cursor)) =
            buffer::with_indentation(&buffer.text, &typed, self.cursor)
        {
            typed = indented;
            select(ui, id, &typed, &(cursor..cursor));
        }
        let typed = scrubbed.unwrap_or(typed);
        if typed != buffer.text {
            let edited = buffer.source_with(&typed);
            studio.touch(|workspace| workspace.type_text(&path, edited));
            studio
                .workspace
                .text(&path)
                .into_iter()
                .for_each(|source| *buffer = Buffer::of(source.clone()));
        }
    }
}

fn select(ui: &Ui, id: Id, text: &str, bytes: &Range<usize>) {
    let [start, end] =
        [bytes.start, bytes.end].map(|byte| CCursor::new(text[..byte].chars().count()));
    let mut state = TextEdit::load_state(ui.ctx(), id).unwrap_or_default();
    state
        .cursor
        .set_char_range(Some(CCursorRange::two(start, end)));
    state.store(ui.ctx(), id);
}

fn banner(ui: &mut Ui, path: &FilePath, studio: &mut Studio) {
    if !studio.workspace.can_edit(path) {
        ui.label(theme::faint(
            "This file is built in, and cannot be changed. Your own function of the same name wins over it.",
        ));
    }
    if studio.workspace.has_conflict(path) {
        ui.colored_label(
            theme::WARM,
            "This file changed on disk in lines that you also changed. The version you drop is kept beside it.",
        );
        ui.horizontal(|ui| {
            if ui.button("Save mine").clicked() {
                studio.save();
            }
            if ui.button("Take the disk's").clicked() {
                let copy = studio
                    .change(|workspace, _| workspace.take_stored(path))
                    .flatten();
                studio.notice = copy
                    .map(|copy| Notice::new(format!("Your version is in {copy}")))
                    .or(studio.notice.take());
            }
        });
    }
}
