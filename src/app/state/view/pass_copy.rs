//! A copy of one pass's output, taken as the frame goes by, before later passes write the same target.

use crate::gpu::{BlitOptions, Gpu, GpuImage, Painter};
use crate::preset::Format;

pub(super) struct PassCopy {
    painter: Painter,
    image: Option<GpuImage>,
}

impl PassCopy {
    pub fn new(gpu: &Gpu) -> PassCopy {
        PassCopy {
            painter: Painter::new(gpu),
            image: None,
        }
    }

    pub fn image(&self) -> Option<&GpuImage> {
        self.image.as_ref()
    }

    pub fn update(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, output: &GpuImage) {
        let size = output.shown_size();
        let copy = match self.image.take() {
            Some(copy) if copy.spec.size == size => copy,
            _ => GpuImage::flat(gpu, "copy of the viewed pass", size, Format::Rgba32Float),
        };

        let with_alpha = BlitOptions {
            opaque: 0,
            ..BlitOptions::for_viewing(output)
        };
        self.painter
            .fill(gpu, encoder, &copy, output, with_alpha, false);
        self.image = Some(copy);
    }
}
