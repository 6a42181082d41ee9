//! How the running picture is looked at.
//!
//! The [`Viewer`] is plain data: which image is shown, how large, and where. The rest of the [`View`] lives
//! on the GPU and rides on the picture's frames: [`Thumbnails`], [`Readbacks`] and the copy of one pass's
//! output. They cost time, so they are made only in frames for which a panel [`Wanted`] them.
//!
//! Nothing here changes what the passes compute, or reaches an export.

mod auto_scale;
mod histogram;
mod pass_copy;
mod readbacks;
mod thumbnails;
mod viewer;

use egui::{Pos2, Rect, Vec2};

use super::playback::Playback;
use crate::gpu::{BlitOptions, Gpu, GpuImage, Observer, Painter, Renderer, Tap};
use crate::plan::Plan;
use crate::preset::Size;
pub(in crate::app) use histogram::Histogram;
use pass_copy::PassCopy;
use readbacks::Readbacks;
pub(in crate::app) use thumbnails::Thumbnails;
pub(in crate::app) use viewer::{Inspection, PictureArea, Sizing, Subject, Viewer};

/// Below this magnification, even the inspector averages texels.
const LEAST_SHARP_MAGNIFICATION: f32 = 0.5;

/// What the panels have in view in one frame, and so want of it.
#[derive(Default)]
pub(in crate::app) struct Wanted {
    /// The names of passes.
    pub thumbnails: Vec<String>,
    pub pass_times: bool,
    /// The texel under the pointer.
    pub texel: Option<[u32; 2]>,
}

pub(in crate::app) struct View {
    pub viewer: Viewer,
    pub thumbnails: Thumbnails,
    pub readbacks: Readbacks,
    pass_copy: PassCopy,
    painter: Painter,
}

impl View {
    pub fn new(gpu: &Gpu, viewer: Viewer) -> View {
        View {
            viewer,
            thumbnails: Thumbnails::new(gpu),
            readbacks: Readbacks::new(gpu),
            pass_copy: PassCopy::new(gpu),
            painter: Painter::new(gpu),
        }
    }

    pub fn wants_frame(&self) -> bool {
        self.readbacks.is_busy() || self.thumbnails.has_new_cells()
    }

    pub fn show(&mut self, subject: Subject, playback: &mut Playback) {
        self.viewer.subject = subject;
        self.readbacks.invalidate();
        if self.viewer.pass_to_copy(playback.plan()).is_some() {
            playback.redraw();
        }
    }

    /// The inspector starts afresh each time that it opens.
    pub fn set_inspecting(&mut self, is_inspecting: bool) {
        if is_inspecting != self.viewer.inspection.is_some() {
            self.viewer.inspection = is_inspecting.then(Inspection::default);
            self.readbacks.invalidate();
        }
    }

    /// The image in the middle of the window.
    pub fn image<'a>(&'a self, renderer: &'a Renderer) -> &'a GpuImage {
        shown_image(&self.viewer, &self.pass_copy, renderer)
    }

    /// Where the image lies, in the window's pixels. Zoomed in, it is larger than the area.
    pub fn image_rect(&self, renderer: &Renderer) -> Rect {
        let image_size = self.image(renderer).shown_size();
        self.viewer.place(image_size, renderer)
    }

    /// Pixels of the window for each texel of the image, along one side.
    pub fn magnification(&self, renderer: &Renderer) -> f32 {
        let [width, _] = self.image(renderer).shown_size();
        self.image_rect(renderer).width() / width as f32
    }

    /// Has the playback draw its frame, and takes from it what the panels want.
    pub fn draw(&mut self, playback: &mut Playback, wanted: &Wanted) {
        let gpu = playback.gpu().clone();
        let time_runs = playback.time_runs();
        let picture_changes = time_runs || playback.is_stale();
        if picture_changes && !time_runs {
            self.thumbnails.invalidate();
            self.readbacks.invalidate();
        }

        self.thumbnails
            .schedule(&gpu, &wanted.thumbnails, time_runs);
        let pass_to_copy = self.viewer.pass_to_copy(playback.plan());
        let needs_tap = self.thumbnails.any_due() || pass_to_copy.is_some();
        let tap: &mut Tap<'_> = &mut |encoder, pass, output| {
            self.thumbnails.draw(&gpu, encoder, pass, output);
            if picture_changes && pass_to_copy == Some(pass) {
                self.pass_copy.update(&gpu, encoder, output);
            }
        };
        let timer = if wanted.pass_times {
            self.readbacks.timer.as_mut()
        } else {
            None
        };
        playback.draw(Observer {
            timer,
            tap: needs_tap.then_some(tap),
        });

        if self.viewer.inspection.is_some() {
            let image = shown_image(&self.viewer, &self.pass_copy, &playback.renderer);
            self.readbacks.request_histogram(&gpu, image, time_runs);
            self.readbacks
                .request_texel(&gpu, image, wanted.texel, time_runs);
        }
    }

    /// Paints the image into its place on a surface of `surface_size` pixels.
    pub fn paint(
        &mut self,
        renderer: &Renderer,
        pass: &mut wgpu::RenderPass<'_>,
        format: wgpu::TextureFormat,
        surface_size: Size,
    ) {
        let surface = Rect::from_min_size(Pos2::ZERO, to_vec2(surface_size));
        let clip = self.viewer.area.rect.intersect(surface);
        if !clip.is_positive() {
            return;
        }
        pass.set_scissor_rect(
            clip.min.x as u32,
            clip.min.y as u32,
            clip.width() as u32,
            clip.height() as u32,
        );

        let image = shown_image(&self.viewer, &self.pass_copy, renderer);
        let rect = self.image_rect(renderer);
        let mut options = BlitOptions::for_viewing(image);
        options.rect = [
            rect.min.x / surface.width(),
            rect.min.y / surface.height(),
            rect.width() / surface.width(),
            rect.height() / surface.height(),
        ];
        if let Some(inspection) = self.viewer.inspection {
            inspection.adjust(&mut options);
        }

        let magnification = self.magnification(renderer);
        // The inspector shows texels as squares, and never averages a NaN into its neighbours.
        let smooth = match self.viewer.inspection {
            Some(_) => magnification < LEAST_SHARP_MAGNIFICATION,
            None => magnification != 1.0,
        };
        self.painter
            .paint(&renderer.gpu, pass, format, image, options, smooth);
    }
}

fn shown_image<'a>(viewer: &Viewer, copy: &'a PassCopy, renderer: &'a Renderer) -> &'a GpuImage {
    let plan = renderer.plan();
    if viewer.pass_to_copy(plan).is_some()
        && let Some(image) = copy.image()
    {
        return image;
    }

    let chosen = match &viewer.subject {
        Subject::Picture => None,
        Subject::Pass(name) => output_of(plan, name),
        Subject::Resource(name) => plan.image(name),
    };
    renderer.image(chosen.unwrap_or(plan.display))
}

/// The first target that a running pass writes.
fn output_of(plan: &Plan, pass: &str) -> Option<crate::plan::ImageId> {
    let target = plan.active_pass(pass)?.main_target()?;
    Some(crate::plan::ImageId::Target(target))
}

/// Whether a later pass writes over a pass's output in the same frame.
fn is_overwritten(plan: &Plan, pass: &str) -> bool {
    let Some(active) = plan.active_pass(pass) else {
        return false;
    };
    let Some(output) = active.main_target() else {
        return false;
    };
    plan.active
        .iter()
        .filter(|later| later.position > active.position)
        .flat_map(|later| later.written_targets())
        .any(|target| target == output)
}

/// Whether a pass runs and writes an image.
pub(in crate::app) fn has_output(plan: &Plan, pass: &str) -> bool {
    output_of(plan, pass).is_some()
}

fn to_vec2([width, height]: Size) -> Vec2 {
    Vec2::new(width as f32, height as f32)
}
