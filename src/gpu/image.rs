//! A texture with the views that passes and blits need.

use std::sync::OnceLock;

use wgpu::{TextureFormat, TextureUsages, TextureViewDescriptor, TextureViewDimension};

use super::Gpu;
use super::passes::cleared_depth_pass;
use crate::frame::ImageSpec;
use crate::preset::{Format, Size};

pub(super) fn texture_format(format: Format) -> TextureFormat {
    match format {
        Format::Rgba16Float => TextureFormat::Rgba16Float,
        Format::Rg16Float => TextureFormat::Rg16Float,
        Format::R16Float => TextureFormat::R16Float,
        Format::Rgba32Float => TextureFormat::Rgba32Float,
        Format::Rg32Float => TextureFormat::Rg32Float,
        Format::R32Float => TextureFormat::R32Float,
        Format::Rgba8Unorm => TextureFormat::Rgba8Unorm,
        Format::Rg8Unorm => TextureFormat::Rg8Unorm,
        Format::R8Unorm => TextureFormat::R8Unorm,
        Format::Rgba8UnormSrgb => TextureFormat::Rgba8UnormSrgb,
        Format::Rgb10a2Unorm => TextureFormat::Rgb10a2Unorm,
        Format::Rgba32Uint => TextureFormat::Rgba32Uint,
        Format::Rg32Uint => TextureFormat::Rg32Uint,
        Format::R32Uint => TextureFormat::R32Uint,
        Format::Depth32Float => TextureFormat::Depth32Float,
    }
}

/// One mip level of one face.
pub(super) struct Plane {
    pub view: wgpu::TextureView,
    /// Made when the plane is first blitted from.
    pub blit_input: OnceLock<wgpu::BindGroup>,
}

pub(crate) struct GpuImage {
    pub spec: ImageSpec,
    /// Every face and level, for sampling.
    pub view: wgpu::TextureView,
    pub(super) label: String,
    pub(super) texture: wgpu::Texture,
    planes: Vec<Plane>,
}

impl GpuImage {
    pub fn flat(gpu: &Gpu, label: &str, size: Size, format: Format) -> GpuImage {
        GpuImage::new(gpu, label, ImageSpec::flat(size, format))
    }

    /// Zeros, or for depth the far plane.
    pub(super) fn blank(
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        label: &str,
        spec: ImageSpec,
    ) -> GpuImage {
        let image = GpuImage::new(gpu, label, spec);
        if spec.format.is_depth() {
            for face in 0..spec.faces() {
                cleared_depth_pass(
                    encoder,
                    &format!("{label}: clear"),
                    &image.plane(face, 0).view,
                );
            }
        }
        image
    }

    pub(super) fn new(gpu: &Gpu, label: &str, spec: ImageSpec) -> GpuImage {
        let is_copyable = spec.samples == 1 && !spec.format.is_depth();
        let mut usage = TextureUsages::TEXTURE_BINDING | TextureUsages::RENDER_ATTACHMENT;
        usage.set(
            TextureUsages::COPY_SRC | TextureUsages::COPY_DST,
            is_copyable,
        );
        usage.set(TextureUsages::STORAGE_BINDING, spec.storage);
        let [width, height] = spec.size;
        let texture = gpu.counted().create_texture(&wgpu::TextureDescriptor {
            label: Some(label),
            size: wgpu::Extent3d {
                width,
                height,
                depth_or_array_layers: spec.faces(),
            },
            mip_level_count: spec.levels(),
            sample_count: spec.samples,
            dimension: wgpu::TextureDimension::D2,
            format: texture_format(spec.format),
            usage,
            view_formats: &[],
        });

        let mut planes = Vec::new();
        for face in 0..spec.faces() {
            for level in 0..spec.levels() {
                let view = texture.create_view(&TextureViewDescriptor {
                    label: Some(&format!("{label}: face {face}, level {level}")),
                    dimension: Some(TextureViewDimension::D2),
                    base_array_layer: face,
                    array_layer_count: Some(1),
                    base_mip_level: level,
                    mip_level_count: Some(1),
                    ..Default::default()
                });
                planes.push(Plane {
                    view,
                    blit_input: OnceLock::new(),
                });
            }
        }
        let view = texture.create_view(&TextureViewDescriptor {
            label: Some(label),
            dimension: spec.cube.then_some(TextureViewDimension::Cube),
            ..Default::default()
        });
        GpuImage {
            spec,
            view,
            label: label.to_owned(),
            texture,
            planes,
        }
    }

    /// Replaces the largest level of every face, before the next submission.
    pub(super) fn write(&self, gpu: &Gpu, texels: &[u8]) {
        let [width, height] = self.spec.size;
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row: Some(width * self.spec.format.bytes_per_texel() as u32),
            rows_per_image: Some(height),
        };
        gpu.queue.write_texture(
            self.texture.as_image_copy(),
            texels,
            layout,
            self.texture.size(),
        );
    }

    pub(super) fn plane(&self, face: u32, level: u32) -> &Plane {
        &self.planes[(face * self.spec.levels() + level) as usize]
    }

    /// The size at which it is shown: a cube's faces lie three across and two down.
    pub fn shown_size(&self) -> Size {
        let [width, height] = self.spec.size;
        if self.spec.cube {
            [3 * width, 2 * height]
        } else {
            [width, height]
        }
    }
}
