//! A texture with the views that passes and blits need.

use std::borrow::Cow;
use std::sync::OnceLock;

use wgpu::TextureUsages;
use wgpu::util::DeviceExt;

use super::Gpu;
use crate::asset::{Image, Pixels};
use crate::preset::{Format, Size, Texture, TextureShape};

pub(super) fn texture_format(format: Format) -> wgpu::TextureFormat {
    macro_rules! same_names {
        ($($name:ident)*) => { match format { $(Format::$name => wgpu::TextureFormat::$name),* } };
    }
    same_names!(Rgba16Float Rg16Float R16Float Rgba32Float Rg32Float R32Float Rgba8Unorm Rg8Unorm R8Unorm
        Rgba8UnormSrgb Rgb10a2Unorm Rgba32Uint Rg32Uint R32Uint Depth32Float)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ImageSpec {
    pub size: Size,
    pub format: Format,
    pub cube: bool,
    pub mipmaps: bool,
    pub samples: u32,
    pub storage: bool,
}

impl ImageSpec {
    pub fn flat(size: Size, format: Format) -> ImageSpec {
        ImageSpec {
            size,
            format,
            cube: false,
            mipmaps: false,
            samples: 1,
            storage: false,
        }
    }

    pub fn faces(&self) -> u32 {
        if self.cube { 6 } else { 1 }
    }

    pub(super) fn levels(&self) -> u32 {
        if self.mipmaps {
            self.size[0].max(self.size[1]).ilog2() + 1
        } else {
            1
        }
    }
}

/// One mip level of one face.
pub(super) struct Plane {
    pub view: wgpu::TextureView,
    /// Made when the plane is first blitted from.
    pub blit_source: OnceLock<wgpu::BindGroup>,
}

pub(crate) struct GpuImage {
    pub spec: ImageSpec,
    pub(super) texture: wgpu::Texture,
    /// Every face and level, for sampling.
    pub view: wgpu::TextureView,
    planes: Vec<Plane>,
}

impl GpuImage {
    pub fn flat(gpu: &Gpu, size: Size, format: Format) -> GpuImage {
        GpuImage::new(gpu, ImageSpec::flat(size, format))
    }

    pub(super) fn new(gpu: &Gpu, spec: ImageSpec) -> GpuImage {
        let mut usage = TextureUsages::TEXTURE_BINDING | TextureUsages::RENDER_ATTACHMENT;
        usage.set(
            TextureUsages::COPY_SRC | TextureUsages::COPY_DST,
            spec.samples == 1 && !spec.format.is_depth(),
        );
        usage.set(TextureUsages::STORAGE_BINDING, spec.storage);
        let texture = gpu.counted().create_texture(&wgpu::TextureDescriptor {
            label: None,
            size: wgpu::Extent3d {
                width: spec.size[0],
                height: spec.size[1],
                depth_or_array_layers: spec.faces(),
            },
            mip_level_count: spec.levels(),
            sample_count: spec.samples,
            dimension: wgpu::TextureDimension::D2,
            format: texture_format(spec.format),
            usage,
            view_formats: &[],
        });
        let plane = |index: u32| Plane {
            view: texture.create_view(&wgpu::TextureViewDescriptor {
                dimension: Some(wgpu::TextureViewDimension::D2),
                base_array_layer: index / spec.levels(),
                array_layer_count: Some(1),
                base_mip_level: index % spec.levels(),
                mip_level_count: Some(1),
                ..Default::default()
            }),
            blit_source: OnceLock::new(),
        };
        let planes = (0..spec.faces() * spec.levels()).map(plane).collect();
        let dimension = spec.cube.then_some(wgpu::TextureViewDimension::Cube);
        GpuImage {
            view: texture.create_view(&wgpu::TextureViewDescriptor {
                dimension,
                ..Default::default()
            }),
            spec,
            texture,
            planes,
        }
    }

    pub(super) fn upload(
        gpu: &Gpu,
        image: &Image,
        &Texture {
            srgb,
            mipmaps,
            shape,
            ..
        }: &Texture,
    ) -> GpuImage {
        let (format, bytes) = texels_for_upload(gpu, &image.pixels, srgb);
        let mut uploaded = GpuImage::new(
            gpu,
            ImageSpec {
                cube: image.cube,
                mipmaps,
                ..ImageSpec::flat(image.size, format)
            },
        );
        let bytes_per_row = Some(image.size[0] * format.bytes_per_texel() as u32);
        let layout = wgpu::TexelCopyBufferLayout {
            offset: 0,
            bytes_per_row,
            rows_per_image: Some(image.size[1]),
        };
        gpu.queue.write_texture(
            uploaded.texture.as_image_copy(),
            &bytes,
            layout,
            uploaded.texture.size(),
        );
        if shape == TextureShape::Volume {
            // Shaders get the volume. The flat copy, its slices one below another, is what the inspector shows.
            let [side, rows] = image.size;
            let descriptor = wgpu::TextureDescriptor {
                size: wgpu::Extent3d {
                    width: side,
                    height: side,
                    depth_or_array_layers: rows / side,
                },
                dimension: wgpu::TextureDimension::D3,
                usage: TextureUsages::TEXTURE_BINDING,
                format: texture_format(format),
                label: None,
                mip_level_count: 1,
                sample_count: 1,
                view_formats: &[],
            };
            uploaded.view = gpu
                .counted()
                .create_texture_with_data(&gpu.queue, &descriptor, Default::default(), &bytes)
                .create_view(&Default::default());
        }
        let mut encoder = gpu.encoder();
        gpu.make_mipmaps(&mut encoder, &uploaded);
        gpu.queue.submit([encoder.finish()]);
        uploaded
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

fn texels_for_upload<'a>(gpu: &Gpu, pixels: &'a Pixels, srgb: bool) -> (Format, Cow<'a, [u8]>) {
    let floats = match pixels {
        Pixels::Bytes(bytes) => {
            return (
                if srgb {
                    Format::Rgba8UnormSrgb
                } else {
                    Format::Rgba8Unorm
                },
                bytes.into(),
            );
        }
        Pixels::Floats(floats) => floats,
    };
    let decode = |value: f32| {
        if value <= 0.04045 {
            value / 12.92
        } else {
            ((value + 0.055) / 1.055).powf(2.4)
        }
    };
    let channels = floats.iter().enumerate().map(|(at, &value)| {
        if srgb && at % 4 != 3 {
            decode(value)
        } else {
            value
        }
    });
    match gpu.can_filter(Format::Rgba32Float) {
        true => (
            Format::Rgba32Float,
            channels.flat_map(f32::to_le_bytes).collect(),
        ),
        false => (
            Format::Rgba16Float,
            channels
                .flat_map(|value| half::f16::from_f32(value.min(65_504.0)).to_le_bytes())
                .collect(),
        ),
    }
}

/// A pass that draws into one view. `clear: None` keeps what it holds.
pub(crate) fn color_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
    clear: Option<wgpu::Color>,
) -> wgpu::RenderPass<'a> {
    let ops = wgpu::Operations {
        load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear),
        store: wgpu::StoreOp::Store,
    };
    let attachment = wgpu::RenderPassColorAttachment {
        view,
        depth_slice: None,
        resolve_target: None,
        ops,
    };
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &[Some(attachment)],
        ..Default::default()
    })
}

/// Depth clears to 1, the far plane.
pub(super) fn depth_attachment(
    view: &wgpu::TextureView,
    clear: bool,
) -> wgpu::RenderPassDepthStencilAttachment<'_> {
    let load = if clear {
        wgpu::LoadOp::Clear(1.0)
    } else {
        wgpu::LoadOp::Load
    };
    wgpu::RenderPassDepthStencilAttachment {
        view,
        depth_ops: Some(wgpu::Operations {
            load,
            store: wgpu::StoreOp::Store,
        }),
        stencil_ops: None,
    }
}

pub(super) fn cleared_depth_pass<'a>(
    encoder: &'a mut wgpu::CommandEncoder,
    view: &wgpu::TextureView,
) -> wgpu::RenderPass<'a> {
    encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        depth_stencil_attachment: Some(depth_attachment(view, true)),
        ..Default::default()
    })
}
