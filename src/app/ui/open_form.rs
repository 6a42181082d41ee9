//! The "Open" dialog: the gallery of built-in presets, recent projects, and any path.

use egui::{Color32, ColorImage, RichText, Sense, TextureHandle, Ui, vec2};

use super::dialogs::{Leaving, buttons};
use super::path_field::{Browse, PathField};
use super::{Panels, theme};
use crate::app::studio::Studio;
use crate::asset::{Image, Pixels};
use crate::files::builtin;
use crate::preset::Metadata;
use crate::project::{OpenOptions, Project, builtin_presets};

const CARD: egui::Vec2 = vec2(208.0, 117.0);
pub(super) const WIDTH: f32 = 3.0 * CARD.x + 20.0;

pub(super) struct Gallery(Vec<(String, Metadata, Option<TextureHandle>)>);

impl Gallery {
    fn load(ui: &Ui) -> Gallery {
        let picture = |name: &str| match Image::decode(
            builtin::read(&format!("assets/gallery/{name}.jpg"))?,
            false,
        )
        .ok()?
        {
            Image {
                size,
                pixels: Pixels::Bytes(bytes),
                ..
            } => Some(ui.ctx().load_texture(
                name,
                ColorImage::from_rgba_unmultiplied(size.map(|side| side as usize), &bytes),
                Default::default(),
            )),
            _ => None,
        };
        Gallery(
            builtin_presets()
                .into_iter()
                .map(|(name, metadata)| (name.clone(), metadata, picture(&name)))
                .collect(),
        )
    }

    /// The name of the preset that was clicked.
    fn show(&self, ui: &mut Ui) -> Option<String> {
        let mut chosen = None;
        egui::Grid::new("gallery")
            .spacing([10.0, 8.0])
            .show(ui, |ui| {
                for (index, (name, metadata, picture)) in self.0.iter().enumerate() {
                    let (rect, response) =
                        ui.allocate_exact_size(CARD + vec2(0.0, 22.0), Sense::click());
                    let title = metadata.name.as_ref().unwrap_or(name);
                    response.widget_info(|| {
                        egui::WidgetInfo::labeled(
                            egui::accesskit::Role::Button,
                            true,
                            format!("Open {name}"),
                        )
                    });
                    let frame = egui::Rect::from_min_size(rect.min, CARD);
                    picture.iter().for_each(|picture| {
                        egui::Image::new(picture)
                            .corner_radius(5)
                            .paint_at(ui, frame)
                    });
                    let is_lit = response.hovered() || response.has_focus();
                    ui.painter().rect_stroke(
                        frame,
                        5,
                        (
                            if is_lit { 2.0 } else { 1.0 },
                            if is_lit { theme::ACCENT } else { theme::RAISED },
                        ),
                        egui::StrokeKind::Inside,
                    );
                    let font = egui::TextStyle::Body.resolve(ui.style());
                    ui.painter_at(rect).text(
                        rect.left_bottom(),
                        egui::Align2::LEFT_BOTTOM,
                        title,
                        font,
                        if is_lit { Color32::WHITE } else { theme::TEXT },
                    );
                    if response
                        .on_hover_text(metadata.description.as_deref().unwrap_or(title))
                        .clicked()
                    {
                        chosen = Some(name.clone());
                    }
                    if index % 3 == 2 {
                        ui.end_row();
                    }
                }
            });
        chosen
    }
}

impl Panels {
    /// True when the dialog is done.
    pub(super) fn open_form(
        &mut self,
        ui: &mut Ui,
        field: &mut PathField,
        studio: &mut Studio,
    ) -> bool {
        let generation = studio.projects_opened;
        let preset = egui::ScrollArea::vertical()
            .max_height(ui.ctx().content_rect().height() - 220.0)
            .show(ui, |ui| {
                let preset = self
                    .gallery
                    .get_or_insert_with(|| Gallery::load(ui))
                    .show(ui);
                if !studio.settings.recent.is_empty() {
                    ui.add_space(6.0);
                    ui.label(RichText::new("Recent").color(theme::ACCENT));
                    self.recent_projects(ui, studio);
                }
                preset
            });
        if let Some(name) = preset.inner {
            self.leave(Leaving::Preset(name), studio);
        }
        ui.add_space(6.0);
        ui.label(theme::faint(
            "A pipeline, a folder, a shader, a Shadertoy export, a bundle or a screenshot. Or drop it on the window.",
        ));
        let entered = field.show(ui, Browse::File, &studio.wake);
        let pressed = buttons(ui, &["Open", "Cancel"]);
        if (entered || pressed == Some(0)) && !field.text.trim().is_empty() {
            field.fault = Project::locate_with(
                Some(&field.path()),
                &OpenOptions {
                    shader: Some("1".into()),
                    media: None,
                },
            )
            .err();
            if field.fault.is_none() {
                self.open(field.path(), studio);
            }
        }
        pressed == Some(1) || studio.projects_opened != generation
    }
}
