//! Draws any image where people will see it: in the window, a thumbnail or a read-back.

use super::blit::{Filtering, OptionsBinding};
use super::image::texture_format;
use super::{Gpu, GpuImage, color_pass};

/// How an image is drawn. Matches `BlitOptions` in `blit.wgsl`, which explains the fields.
#[repr(C)]
#[derive(Clone, Copy, Debug, PartialEq, bytemuck::Pod, bytemuck::Zeroable)]
pub(crate) struct BlitOptions {
    pub rect: [f32; 4],
    pub cells: [u32; 2],
    pub channel: u32,
    pub gain: f32,
    pub mark_invalid: u32,
    pub opaque: u32,
    pub padding: [u32; 2],
}

impl BlitOptions {
    /// Fills the output and changes no value.
    pub const EXACT: BlitOptions = BlitOptions {
        rect: [0.0, 0.0, 1.0, 1.0],
        cells: [1, 1],
        channel: 0,
        gain: 1.0,
        mark_invalid: 0,
        opaque: 0,
        padding: [0; 2],
    };

    /// As a person expects to see it: opaque, and grey if it has one channel.
    pub fn for_viewing(image: &GpuImage) -> BlitOptions {
        BlitOptions {
            channel: u32::from(image.spec.format.channels() == 1),
            opaque: 1,
            ..BlitOptions::EXACT
        }
    }
}

/// Draws an image with its [`BlitOptions`], once for each submission.
#[derive(Clone)]
pub(crate) struct Painter {
    binding: OptionsBinding,
    written: BlitOptions,
}

impl Painter {
    pub fn new(gpu: &Gpu) -> Painter {
        Painter {
            binding: gpu.blitter.options_binding(gpu),
            written: BlitOptions::EXACT,
        }
    }

    /// `smooth` averages texels, and otherwise each pixel takes the nearest.
    pub fn paint(
        &mut self,
        gpu: &Gpu,
        pass: &mut wgpu::RenderPass<'_>,
        format: wgpu::TextureFormat,
        image: &GpuImage,
        mut options: BlitOptions,
        smooth: bool,
    ) {
        options.cells = if image.spec.cube { [3, 2] } else { [1, 1] };
        if self.written != options {
            self.written = options;
            gpu.queue
                .write_buffer(&self.binding.buffer, 0, bytemuck::bytes_of(&options));
        }
        let filtering = if smooth {
            Filtering::Resample
        } else {
            Filtering::Nearest
        };
        pass.set_bind_group(1, &self.binding.group, &[]);
        for face in 0..image.spec.faces() {
            gpu.bind_plane(pass, image, image.plane(face, 0), filtering, format);
            pass.draw(4 * face..4 * face + 4, 0..1);
        }
    }

    /// Clears `output` and draws into it. `smooth` averages texels, where the sizes differ.
    pub fn fill(
        &mut self,
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        output: &GpuImage,
        image: &GpuImage,
        options: BlitOptions,
        smooth: bool,
    ) {
        let smooth = smooth && output.spec.size != image.shown_size();
        let format = texture_format(output.spec.format);
        let clear = Some(wgpu::Color::TRANSPARENT);
        let mut pass = color_pass(encoder, &output.label, &output.view, clear);
        self.paint(gpu, &mut pass, format, image, options, smooth);
    }
}
