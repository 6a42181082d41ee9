//! The built-in presets, as a grid of pictures.

use egui::accesskit::Role;
use egui::{
    Align2, Color32, ColorImage, Grid, Rect, Sense, Stroke, StrokeKind, TextStyle, TextureHandle,
    Ui, Vec2, WidgetInfo, vec2,
};

use crate::app::command::{Command, Leaving};
use crate::app::ui::{Outbox, theme};
use crate::asset::{Image, Pixels};
use crate::files::builtin;
use crate::preset::Metadata;
use crate::project::builtin_presets;

const COLUMNS: usize = 3;
const STILL_SIZE: Vec2 = vec2(208.0, 117.0);
const TITLE_HEIGHT: f32 = 22.0;
const SPACING: Vec2 = vec2(10.0, 8.0);
pub(super) const WIDTH: f32 = COLUMNS as f32 * (STILL_SIZE.x + SPACING.x) - SPACING.x;

pub(super) struct Gallery {
    cards: Vec<Card>,
}

struct Card {
    preset: String,
    metadata: Metadata,
    still: Option<TextureHandle>,
}

impl Gallery {
    pub fn load(ui: &Ui) -> Gallery {
        let mut cards = Vec::new();
        for (preset, metadata) in builtin_presets() {
            let still = load_still(ui, &preset);
            cards.push(Card {
                preset,
                metadata,
                still,
            });
        }
        Gallery { cards }
    }

    pub fn show(&self, ui: &mut Ui, out: &mut Outbox) {
        Grid::new("gallery").spacing(SPACING).show(ui, |ui| {
            for (index, card) in self.cards.iter().enumerate() {
                card.show(ui, out);
                if (index + 1).is_multiple_of(COLUMNS) {
                    ui.end_row();
                }
            }
        });
    }
}

fn load_still(ui: &Ui, preset: &str) -> Option<TextureHandle> {
    let file = builtin::read(&format!("assets/gallery/{preset}.jpg"))?;
    let image = Image::decode(file, false).ok()?;
    let Pixels::Bytes(bytes) = &image.pixels else {
        return None;
    };
    let size = image.size.map(|side| side as usize);
    let colors = ColorImage::from_rgba_unmultiplied(size, bytes);
    Some(ui.ctx().load_texture(preset, colors, Default::default()))
}

impl Card {
    fn title(&self) -> &str {
        self.metadata.name.as_ref().unwrap_or(&self.preset)
    }

    fn show(&self, ui: &mut Ui, out: &mut Outbox) {
        let size = STILL_SIZE + vec2(0.0, TITLE_HEIGHT);
        let (rect, response) = ui.allocate_exact_size(size, Sense::click());
        let name = format!("Open {}", self.preset);
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &name));

        let is_lit = response.hovered() || response.has_focus();
        self.paint(ui, rect, is_lit);

        let tooltip = self.metadata.description.as_deref().unwrap_or(self.title());
        if response.on_hover_text(tooltip).clicked() {
            out.send(Command::Leave(Leaving::Preset(self.preset.clone())));
        }
    }

    fn paint(&self, ui: &Ui, rect: Rect, is_lit: bool) {
        let frame = Rect::from_min_size(rect.min, STILL_SIZE);
        if let Some(still) = &self.still {
            egui::Image::new(still).corner_radius(5).paint_at(ui, frame);
        }

        let border = if is_lit {
            Stroke::new(2.0, theme::ACCENT)
        } else {
            Stroke::new(1.0, theme::RAISED)
        };
        ui.painter()
            .rect_stroke(frame, 5, border, StrokeKind::Inside);

        let font = TextStyle::Body.resolve(ui.style());
        let color = if is_lit { Color32::WHITE } else { theme::TEXT };
        let painter = ui.painter_at(rect);
        painter.text(
            rect.left_bottom(),
            Align2::LEFT_BOTTOM,
            self.title(),
            font,
            color,
        );
    }
}
