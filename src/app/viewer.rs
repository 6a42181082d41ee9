//! What the middle of the window shows, at what size, and where.

use egui::{Rect, Vec2};

use crate::gpu::{BlitOptions, Gpu, GpuImage, Painter, Renderer};
use crate::plan::Plan;
use crate::preset::{Format, Size};

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) enum Subject {
    #[default]
    Picture,
    /// A pass's output, before later passes change it.
    Pass(String),
    /// A target, pair or texture.
    Resource(String),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Sizing {
    /// As large as fits, in the shape of the pipeline's `size` if it has one.
    Fit,
    Fill,
    Fixed(Size),
}

/// The inspector's way of looking.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Lens {
    pub zoom: f32,
    /// In pixels.
    pub pan: Vec2,
    /// 0 for all, or 1 to 4.
    pub channel: u32,
    pub stops: f32,
    pub mark_invalid: bool,
}

impl Default for Lens {
    fn default() -> Lens {
        Lens {
            zoom: 1.0,
            pan: Vec2::ZERO,
            channel: 0,
            stops: 0.0,
            mark_invalid: true,
        }
    }
}

pub(super) struct Viewer {
    pub subject: Subject,
    pub sizing: Sizing,
    /// Pixels drawn for each pixel shown, along one side.
    pub scale: f64,
    pub automatic_scale: bool,
    /// Set while the inspector is open.
    pub lens: Option<Lens>,
    /// The room for the picture, in the window's pixels.
    pub area: Rect,
    /// No panel is beside the picture.
    pub is_bare: bool,
    pub display_scale: f32,
    gpu_state: Option<GpuState>,
}

struct GpuState {
    to_screen: Painter,
    to_copy: Painter,
    /// Of a pass's output, where later passes write the same target.
    copy: Option<GpuImage>,
}

impl Viewer {
    pub fn new(sizing: Sizing) -> Viewer {
        let area = Rect::from_min_size(egui::Pos2::ZERO, Vec2::splat(64.0));
        Viewer {
            subject: Subject::Picture,
            sizing,
            scale: 1.0,
            automatic_scale: false,
            lens: None,
            area,
            is_bare: false,
            display_scale: 1.0,
            gpu_state: None,
        }
    }

    pub fn forget_gpu(&mut self) {
        self.gpu_state = None;
    }

    fn gpu_state(&mut self, gpu: &Gpu) -> &mut GpuState {
        self.gpu_state.get_or_insert_with(|| GpuState {
            to_screen: Painter::new(gpu),
            to_copy: Painter::new(gpu),
            copy: None,
        })
    }

    fn fitted(&self, [width, height]: Size) -> Vec2 {
        let size = Vec2::new(width as f32, height as f32);
        (size * (self.area.size() / size).min_elem()).round()
    }

    /// The picture's size on screen.
    fn shown_size(&self, plan: &Plan) -> Vec2 {
        match (self.sizing, plan.description.size) {
            (Sizing::Fixed(size), _) => self
                .fitted(size)
                .min(Vec2::new(size[0] as f32, size[1] as f32)),
            (Sizing::Fit, Some(size)) if !self.is_bare => self.fitted(size),
            _ => self.area.size(),
        }
    }

    /// The size to draw the picture at.
    pub fn drawn_size(&self, plan: &Plan, max_side: u32) -> Size {
        let full = match self.sizing {
            Sizing::Fixed(size) => size.map(f64::from),
            _ => <[f32; 2]>::from(self.shown_size(plan)).map(f64::from),
        };
        let mut size = full.map(|side| ((side * self.scale).round() as u32).clamp(1, max_side));
        while size != [1, 1] && plan.check_memory(size).is_err() {
            size = size.map(|side| (side / 2).max(1));
        }
        size
    }

    /// The pass whose output must be copied as the frame goes by.
    pub fn pass_to_copy(&self, plan: &Plan) -> Option<String> {
        let Subject::Pass(name) = &self.subject else {
            return None;
        };
        let step = plan.step(name)?;
        let output = step.written_targets().next()?;
        let is_overwritten = plan.steps.iter().any(|later| {
            later.index > step.index && later.written_targets().any(|target| target == output)
        });
        is_overwritten.then(|| name.clone())
    }

    pub fn copy_pass(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, output: &GpuImage) {
        let state = self.gpu_state(gpu);
        state
            .copy
            .take_if(|copy| copy.spec.size != output.shown_size());
        let copy = state
            .copy
            .get_or_insert_with(|| GpuImage::flat(gpu, output.shown_size(), Format::Rgba32Float));
        state.to_copy.fill(
            gpu,
            encoder,
            copy,
            output,
            BlitOptions {
                opaque: 0,
                ..BlitOptions::for_viewing(output)
            },
            false,
        );
    }

    pub fn image<'a>(&'a self, renderer: &'a Renderer) -> &'a GpuImage {
        let plan = renderer.plan();
        let copy = self
            .gpu_state
            .as_ref()
            .and_then(|state| state.copy.as_ref())
            .filter(|_| self.pass_to_copy(plan).is_some());
        let source = match &self.subject {
            Subject::Picture => None,
            Subject::Pass(name) => plan
                .step(name)
                .and_then(|step| step.written_targets().next())
                .map(crate::plan::Source::Target),
            Subject::Resource(name) => plan.source(name),
        };
        copy.unwrap_or_else(|| renderer.image(source.unwrap_or(plan.display)))
    }

    /// Where the image lies, in the window's pixels. Zoomed in, it is larger than the area.
    pub fn image_rect(&self, renderer: &Renderer) -> Rect {
        let size = self.image(renderer).shown_size();
        let shown = if size == renderer.size() {
            self.shown_size(renderer.plan())
        } else {
            self.fitted(size)
        };
        let Lens { zoom, pan, .. } = self.lens.unwrap_or_default();
        Rect::from_min_size(
            (self.area.center() + pan - 0.5 * zoom * shown).floor(),
            zoom * shown,
        )
    }

    pub fn paint(
        &mut self,
        renderer: &Renderer,
        pass: &mut wgpu::RenderPass<'_>,
        format: wgpu::TextureFormat,
        window: Size,
    ) {
        let (gpu, window) = (&renderer.gpu, Vec2::new(window[0] as f32, window[1] as f32));
        let (rect, clip) = (
            self.image_rect(renderer),
            self.area
                .intersect(Rect::from_min_size(egui::Pos2::ZERO, window)),
        );
        if !clip.is_positive() {
            return;
        }
        let mut painter = self.gpu_state(gpu).to_screen.clone();
        let image = self.image(renderer);
        let mut look = BlitOptions {
            rect: [
                rect.min.x / window.x,
                rect.min.y / window.y,
                rect.width() / window.x,
                rect.height() / window.y,
            ],
            ..BlitOptions::for_viewing(image)
        };
        if let Some(lens) = self.lens {
            let channel = if lens.channel > 0 {
                lens.channel
            } else {
                look.channel
            };
            look = BlitOptions {
                channel,
                gain: lens.stops.exp2(),
                mark_invalid: lens.mark_invalid.into(),
                ..look
            };
        }
        let magnification = rect.width() / image.shown_size()[0] as f32;
        // The inspector shows texels as squares, and never averages a NaN into its neighbours.
        let smooth = magnification != 1.0 && (self.lens.is_none() || magnification < 0.5);
        pass.set_scissor_rect(
            clip.min.x as u32,
            clip.min.y as u32,
            clip.width() as u32,
            clip.height() as u32,
        );
        painter.paint(gpu, pass, format, image, look, smooth);
        self.gpu_state(gpu).to_screen = painter;
    }
}
