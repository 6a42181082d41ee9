//! What the middle of the window shows, at what size, and where.

use egui::{Pos2, Rect, Vec2};

use super::auto_scale::AutoScale;
use super::{is_overwritten, to_vec2};
use crate::gpu::{BlitOptions, Renderer};
use crate::plan::Plan;
use crate::preset::Size;

#[derive(Clone, Debug, PartialEq)]
pub(in crate::app) enum Subject {
    Picture,
    /// A pass's output, before later passes change it.
    Pass(String),
    /// A target, pair or texture.
    Resource(String),
}

impl Subject {
    /// `None` for the picture.
    pub fn name(&self) -> Option<&str> {
        match self {
            Subject::Picture => None,
            Subject::Pass(name) | Subject::Resource(name) => Some(name),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::app) enum Sizing {
    /// As large as fits, in the shape of the pipeline's `size` if it has one.
    Fit,
    Fill,
    Fixed(Size),
}

/// The room that the panels leave for the picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::app) struct PictureArea {
    /// In the window's pixels.
    pub rect: Rect,
    /// No panel is beside the picture.
    pub is_whole_window: bool,
    pub pixels_per_point: f32,
}

/// How the inspector shows its image.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(in crate::app) struct Inspection {
    pub zoom: f32,
    /// In pixels.
    pub pan: Vec2,
    /// From 0 for red to 3 for alpha. `None` shows them all.
    pub channel: Option<usize>,
    pub exposure_stops: f32,
    pub mark_invalid: bool,
}

impl Default for Inspection {
    fn default() -> Inspection {
        Inspection {
            zoom: 1.0,
            pan: Vec2::ZERO,
            channel: None,
            exposure_stops: 0.0,
            mark_invalid: true,
        }
    }
}

impl Inspection {
    pub fn show_whole_image(&mut self) {
        self.zoom = 1.0;
        self.pan = Vec2::ZERO;
    }

    pub(super) fn adjust(&self, options: &mut BlitOptions) {
        if let Some(channel) = self.channel {
            // The blit counts channels from 1.
            options.channel = channel as u32 + 1;
        }
        options.gain = self.exposure_stops.exp2();
        options.mark_invalid = self.mark_invalid.into();
    }
}

pub(in crate::app) struct Viewer {
    pub subject: Subject,
    pub sizing: Sizing,
    /// Pixels drawn for each pixel shown, along one side.
    pub scale: f64,
    pub scale_is_automatic: bool,
    /// Set while the inspector is open.
    pub inspection: Option<Inspection>,
    pub area: PictureArea,
    auto_scale: AutoScale,
}

impl Viewer {
    pub fn new(sizing: Sizing) -> Viewer {
        // It stands in until the panels have been laid out.
        let area = PictureArea {
            rect: Rect::from_min_size(Pos2::ZERO, Vec2::splat(64.0)),
            is_whole_window: false,
            pixels_per_point: 1.0,
        };
        Viewer {
            subject: Subject::Picture,
            sizing,
            scale: 1.0,
            scale_is_automatic: false,
            inspection: None,
            area,
            auto_scale: AutoScale::default(),
        }
    }

    pub fn set_scale(&mut self, scale: f64) {
        self.scale = scale;
        self.scale_is_automatic = false;
    }

    /// Lets the automatic scale follow a frame that took `seconds`.
    pub fn note_frame_time(&mut self, seconds: f64) {
        if self.scale_is_automatic {
            self.scale = self.auto_scale.next_scale(self.scale, seconds);
        }
    }

    /// Does nothing while the inspector is closed.
    pub fn set_inspection(&mut self, inspection: Inspection) {
        if self.inspection.is_some() {
            self.inspection = Some(inspection);
        }
    }

    /// The largest size of this shape that fits in the area.
    fn fitted(&self, size: Size) -> Vec2 {
        let size = to_vec2(size);
        let factor = (self.area.rect.size() / size).min_elem();
        (size * factor).round()
    }

    /// The picture's size on screen.
    fn shown_size(&self, plan: &Plan) -> Vec2 {
        match (self.sizing, plan.description.size) {
            (Sizing::Fixed(size), _) => self.fitted(size).min(to_vec2(size)),
            (Sizing::Fit, Some(size)) if !self.area.is_whole_window => self.fitted(size),
            (Sizing::Fit | Sizing::Fill, _) => self.area.rect.size(),
        }
    }

    /// The size to draw the picture at.
    pub fn drawn_size(&self, plan: &Plan, max_side: u32) -> Size {
        let full = match self.sizing {
            Sizing::Fixed(size) => to_vec2(size),
            Sizing::Fit | Sizing::Fill => self.shown_size(plan),
        };
        let scaled = |side: f32| (f64::from(side) * self.scale).round() as u32;
        let mut size = [full.x, full.y].map(|side| scaled(side).clamp(1, max_side));

        while size != [1, 1] && plan.check_memory(size).is_err() {
            size = size.map(|side| (side / 2).max(1));
        }
        size
    }

    /// Pixels drawn for each point of the window.
    pub fn drawn_pixels_per_point(&self) -> f32 {
        self.area.pixels_per_point * self.scale as f32
    }

    /// The pass whose output must be copied as the frame goes by.
    pub(super) fn pass_to_copy(&self, plan: &Plan) -> Option<&str> {
        match &self.subject {
            Subject::Pass(name) if is_overwritten(plan, name) => Some(name),
            _ => None,
        }
    }

    /// Where an image of this size lies, in the window's pixels.
    pub(super) fn place(&self, image_size: Size, renderer: &Renderer) -> Rect {
        let unzoomed = if image_size == renderer.size() {
            self.shown_size(renderer.plan())
        } else {
            self.fitted(image_size)
        };
        let inspection = self.inspection.unwrap_or_default();
        let size = inspection.zoom * unzoomed;
        let corner = self.area.rect.center() + inspection.pan - 0.5 * size;
        Rect::from_min_size(corner.floor(), size)
    }
}
