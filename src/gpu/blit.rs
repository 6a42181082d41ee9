//! Draws one texture into another: for the window, thumbnails, read-backs, mipmaps and resizes.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use wgpu::util::DeviceExt;

use super::image::{cleared_depth_pass, color_pass, texture_format};
use super::{Gpu, GpuImage};

/// How an image is drawn. Matches `BlitOptions` in the shader.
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

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum SourceKind {
    Float,
    Integer,
    Multisampled,
}

impl SourceKind {
    fn of(image: &GpuImage) -> SourceKind {
        match (image.spec.samples > 1, image.spec.format.is_integer()) {
            (true, _) => SourceKind::Multisampled,
            (_, true) => SourceKind::Integer,
            _ => SourceKind::Float,
        }
    }
}

type PipelineKey = (SourceKind, &'static str, wgpu::TextureFormat);

pub(super) struct Blitter {
    /// One for each [`SourceKind`].
    source_layouts: [wgpu::BindGroupLayout; 3],
    options_layout: wgpu::BindGroupLayout,
    exact: wgpu::BindGroup,
    pipelines: Mutex<HashMap<PipelineKey, wgpu::RenderPipeline>>,
}

impl Blitter {
    pub fn new(device: &wgpu::Device) -> Blitter {
        let layout = |ty: wgpu::BindingType| {
            let entry = wgpu::BindGroupLayoutEntry {
                binding: 0,
                visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
                ty,
                count: None,
            };
            device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
                label: None,
                entries: &[entry],
            })
        };
        let float = wgpu::TextureSampleType::Float { filterable: false };
        let source_layouts = [
            (float, false),
            (wgpu::TextureSampleType::Uint, false),
            (float, true),
        ]
        .map(|(sample_type, multisampled)| {
            layout(wgpu::BindingType::Texture {
                sample_type,
                view_dimension: wgpu::TextureViewDimension::D2,
                multisampled,
            })
        });
        let options_layout = layout(wgpu::BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset: false,
            min_binding_size: None,
        });
        Blitter {
            exact: options_binding(device, &options_layout).1,
            source_layouts,
            options_layout,
            pipelines: Mutex::default(),
        }
    }
}

fn options_binding(
    device: &wgpu::Device,
    layout: &wgpu::BindGroupLayout,
) -> (wgpu::Buffer, wgpu::BindGroup) {
    let usage = wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST;
    let buffer = device.create_buffer_init(&wgpu::util::BufferInitDescriptor {
        label: None,
        contents: bytemuck::bytes_of(&BlitOptions::EXACT),
        usage,
    });
    let entries = &[wgpu::BindGroupEntry {
        binding: 0,
        resource: buffer.as_entire_binding(),
    }];
    let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
        label: None,
        layout,
        entries,
    });
    (buffer, group)
}

/// Draws an image with a [`BlitOptions`], once for each submission.
#[derive(Clone)]
pub(crate) struct Painter {
    buffer: wgpu::Buffer,
    group: wgpu::BindGroup,
    written: BlitOptions,
}

impl Painter {
    pub fn new(gpu: &Gpu) -> Painter {
        let (buffer, group) = options_binding(gpu.counted(), &gpu.blitter.options_layout);
        Painter {
            buffer,
            group,
            written: BlitOptions::EXACT,
        }
    }

    pub fn paint(
        &mut self,
        gpu: &Gpu,
        pass: &mut wgpu::RenderPass<'_>,
        format: wgpu::TextureFormat,
        image: &GpuImage,
        options: BlitOptions,
        smooth: bool,
    ) {
        let options = BlitOptions {
            cells: if image.spec.cube { [3, 2] } else { [1, 1] },
            ..options
        };
        if std::mem::replace(&mut self.written, options) != options {
            gpu.queue
                .write_buffer(&self.buffer, 0, bytemuck::bytes_of(&options));
        }
        pass.set_bind_group(1, &self.group, &[]);
        for face in 0..image.spec.faces() {
            gpu.bind_plane(
                pass,
                image,
                face,
                0,
                if smooth { "resample" } else { "nearest" },
                format,
            );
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
        let mut pass = color_pass(encoder, &output.view, Some(wgpu::Color::TRANSPARENT));
        self.paint(
            gpu,
            &mut pass,
            texture_format(output.spec.format),
            image,
            options,
            smooth && output.spec.size != image.shown_size(),
        );
    }
}

impl Gpu {
    pub(super) fn make_mipmaps(&self, encoder: &mut wgpu::CommandEncoder, image: &GpuImage) {
        for face in 0..image.spec.faces() {
            for level in 1..image.spec.levels() {
                let mut pass = color_pass(
                    encoder,
                    &image.plane(face, level).view,
                    Some(wgpu::Color::TRANSPARENT),
                );
                self.blit(&mut pass, image, face, level - 1, "resample", image);
            }
        }
    }

    /// Carries contents over to an image of another size or format, where they mean anything there.
    pub(super) fn carry_over(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        from: &GpuImage,
        to: &GpuImage,
    ) {
        let (old, new) = (from.spec, to.spec);
        if old.cube != new.cube
            || old.format.is_integer() != new.format.is_integer()
            || old.format.is_depth()
            || new.format.is_depth()
        {
            return;
        }
        let entry = if new.format.is_integer() || old.size == new.size {
            "unconverted"
        } else {
            "resample"
        };
        for face in 0..new.faces() {
            self.blit(
                &mut color_pass(
                    encoder,
                    &to.plane(face, 0).view,
                    Some(wgpu::Color::TRANSPARENT),
                ),
                from,
                face,
                0,
                entry,
                to,
            );
        }
        self.make_mipmaps(encoder, to);
    }

    /// WebGPU resolves colour by itself, but not depth.
    pub(super) fn resolve_depth(
        &self,
        encoder: &mut wgpu::CommandEncoder,
        from: &GpuImage,
        to: &GpuImage,
    ) {
        self.blit(
            &mut cleared_depth_pass(encoder, &to.plane(0, 0).view),
            from,
            0,
            0,
            "depth",
            to,
        );
    }

    fn blit(
        &self,
        pass: &mut wgpu::RenderPass<'_>,
        from: &GpuImage,
        face: u32,
        level: u32,
        entry: &'static str,
        to: &GpuImage,
    ) {
        self.bind_plane(
            pass,
            from,
            face,
            level,
            entry,
            texture_format(to.spec.format),
        );
        pass.set_bind_group(1, &self.blitter.exact, &[]);
        pass.draw(0..4, 0..1);
    }

    fn bind_plane(
        &self,
        pass: &mut wgpu::RenderPass<'_>,
        image: &GpuImage,
        face: u32,
        level: u32,
        entry: &'static str,
        format: wgpu::TextureFormat,
    ) {
        let (kind, plane) = (SourceKind::of(image), image.plane(face, level));
        let mut pipelines = self
            .blitter
            .pipelines
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        pass.set_pipeline(
            pipelines
                .entry((kind, entry, format))
                .or_insert_with_key(|key| self.blit_pipeline(*key)),
        );
        let layout = &self.blitter.source_layouts[kind as usize];
        pass.set_bind_group(
            0,
            plane.blit_source.get_or_init(|| {
                self.bind_group(
                    layout,
                    vec![wgpu::BindingResource::TextureView(&plane.view)],
                )
            }),
            &[],
        );
    }

    fn blit_pipeline(&self, (kind, entry, format): PipelineKey) -> wgpu::RenderPipeline {
        let (texture, scalar) = [
            ("texture_2d", "f32"),
            ("texture_2d", "u32"),
            ("texture_multisampled_2d", "f32"),
        ][kind as usize];
        let text = format!(
            "alias Texel = vec4<{scalar}>;\n@group(0) @binding(0) var source: {texture}<{scalar}>;\n{}",
            include_str!("blit.wgsl")
        );
        let module = &self
            .device
            .create_shader_module(wgpu::ShaderModuleDescriptor {
                label: Some("blit"),
                source: wgpu::ShaderSource::Wgsl(text.into()),
            });
        let bind_group_layouts = &[
            Some(&self.blitter.source_layouts[kind as usize]),
            Some(&self.blitter.options_layout),
        ];
        let layout = self
            .device
            .create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                bind_group_layouts,
                ..Default::default()
            });
        let is_depth = format.has_depth_aspect();
        let color = [Some(format.into())];
        self.counted()
            .create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some("blit"),
                layout: Some(&layout),
                vertex: wgpu::VertexState {
                    module,
                    entry_point: None,
                    compilation_options: Default::default(),
                    buffers: &[],
                },
                fragment: Some(wgpu::FragmentState {
                    module,
                    entry_point: Some(entry),
                    compilation_options: Default::default(),
                    targets: if is_depth { &[] } else { &color },
                }),
                primitive: wgpu::PrimitiveState {
                    topology: wgpu::PrimitiveTopology::TriangleStrip,
                    ..Default::default()
                },
                depth_stencil: is_depth
                    .then(|| super::pipeline::depth_state(true, wgpu::CompareFunction::Always)),
                multisample: Default::default(),
                multiview_mask: None,
                cache: None,
            })
    }
}
