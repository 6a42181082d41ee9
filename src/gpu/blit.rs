//! Draws one texture into another: for a painter, mipmaps, resizes and multisampled depth.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use wgpu::{BindingType, CommandEncoder, RenderPass, TextureSampleType};

use super::image::{Plane, texture_format};
use super::passes::cleared_depth_pass;
use super::pipeline::depth_state;
use super::{BlitOptions, Gpu, GpuImage, color_pass};

const CLEAR: Option<wgpu::Color> = Some(wgpu::Color::TRANSPARENT);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum InputKind {
    Float,
    Integer,
    Multisampled,
}

/// For an input of floats, of integers, and of several samples.
pub(crate) fn blit_shaders() -> [String; 3] {
    InputKind::ALL.map(InputKind::shader)
}

impl InputKind {
    const ALL: [InputKind; 3] = [
        InputKind::Float,
        InputKind::Integer,
        InputKind::Multisampled,
    ];

    fn of(image: &GpuImage) -> InputKind {
        if image.spec.samples > 1 {
            InputKind::Multisampled
        } else if image.spec.format.is_integer() {
            InputKind::Integer
        } else {
            InputKind::Float
        }
    }

    /// `blit.wgsl`, with the input declared in front.
    fn shader(self) -> String {
        let (texture, scalar) = match self {
            InputKind::Float => ("texture_2d", "f32"),
            InputKind::Integer => ("texture_2d", "u32"),
            InputKind::Multisampled => ("texture_multisampled_2d", "f32"),
        };
        format!(
            "alias Texel = vec4<{scalar}>;\n@group(0) @binding(0) var input: {texture}<{scalar}>;\n{}",
            include_str!("blit.wgsl")
        )
    }

    fn layout(self, device: &wgpu::Device) -> wgpu::BindGroupLayout {
        let ty = BindingType::Texture {
            sample_type: match self {
                InputKind::Integer => TextureSampleType::Uint,
                _ => TextureSampleType::Float { filterable: false },
            },
            view_dimension: wgpu::TextureViewDimension::D2,
            multisampled: self == InputKind::Multisampled,
        };
        layout_of_one(device, "blit input", ty)
    }
}

/// The fragment functions of `blit.wgsl`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Filtering {
    Nearest,
    Resample,
    Unconverted,
    FirstDepthSample,
}

impl Filtering {
    fn entry_point(self) -> &'static str {
        match self {
            Filtering::Nearest => "nearest",
            Filtering::Resample => "resample",
            Filtering::Unconverted => "unconverted",
            Filtering::FirstDepthSample => "depth",
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct PipelineKey {
    input: InputKind,
    filtering: Filtering,
    output: wgpu::TextureFormat,
}

/// A buffer that holds [`BlitOptions`], and its bind group.
#[derive(Clone)]
pub(super) struct OptionsBinding {
    pub buffer: wgpu::Buffer,
    pub group: wgpu::BindGroup,
}

impl OptionsBinding {
    fn new(
        device: &wgpu::Device,
        queue: &wgpu::Queue,
        layout: &wgpu::BindGroupLayout,
    ) -> OptionsBinding {
        let buffer = device.create_buffer(&wgpu::BufferDescriptor {
            label: Some("blit options"),
            size: size_of::<BlitOptions>() as u64,
            usage: wgpu::BufferUsages::UNIFORM | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        queue.write_buffer(&buffer, 0, bytemuck::bytes_of(&BlitOptions::EXACT));
        let group = device.create_bind_group(&wgpu::BindGroupDescriptor {
            label: Some("blit options"),
            layout,
            entries: &[wgpu::BindGroupEntry {
                binding: 0,
                resource: buffer.as_entire_binding(),
            }],
        });
        OptionsBinding { buffer, group }
    }
}

pub(super) struct Blitter {
    input_layouts: HashMap<InputKind, wgpu::BindGroupLayout>,
    options_layout: wgpu::BindGroupLayout,
    exact: OptionsBinding,
    pipelines: Mutex<HashMap<PipelineKey, wgpu::RenderPipeline>>,
}

impl Blitter {
    pub fn new(device: &wgpu::Device, queue: &wgpu::Queue) -> Blitter {
        let uniform = BindingType::Buffer {
            ty: wgpu::BufferBindingType::Uniform,
            has_dynamic_offset: false,
            min_binding_size: None,
        };
        let options_layout = layout_of_one(device, "blit options", uniform);
        Blitter {
            input_layouts: InputKind::ALL
                .map(|kind| (kind, kind.layout(device)))
                .into(),
            exact: OptionsBinding::new(device, queue, &options_layout),
            options_layout,
            pipelines: Mutex::default(),
        }
    }

    pub fn options_binding(&self, gpu: &Gpu) -> OptionsBinding {
        OptionsBinding::new(gpu.counted(), &gpu.queue, &self.options_layout)
    }
}

fn layout_of_one(device: &wgpu::Device, label: &str, ty: BindingType) -> wgpu::BindGroupLayout {
    device.create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
        label: Some(label),
        entries: &[wgpu::BindGroupLayoutEntry {
            binding: 0,
            visibility: wgpu::ShaderStages::VERTEX_FRAGMENT,
            ty,
            count: None,
        }],
    })
}

impl Gpu {
    pub(super) fn make_mipmaps(&self, encoder: &mut CommandEncoder, image: &GpuImage) {
        let label = format!("{}: mipmaps", image.label);
        for face in 0..image.spec.faces() {
            for level in 1..image.spec.levels() {
                let mut pass = color_pass(encoder, &label, &image.plane(face, level).view, CLEAR);
                let larger = image.plane(face, level - 1);
                self.blit(&mut pass, image, larger, Filtering::Resample, image);
            }
        }
    }

    /// Carries contents over to an image of another size or format.
    pub(super) fn carry_over(&self, encoder: &mut CommandEncoder, from: &GpuImage, to: &GpuImage) {
        let label = format!("{}: carry over", to.label);
        let filtering = if to.spec.format.is_integer() || from.spec.size == to.spec.size {
            Filtering::Unconverted
        } else {
            Filtering::Resample
        };
        for face in 0..to.spec.faces() {
            let mut pass = color_pass(encoder, &label, &to.plane(face, 0).view, CLEAR);
            self.blit(&mut pass, from, from.plane(face, 0), filtering, to);
        }
        self.make_mipmaps(encoder, to);
    }

    pub(super) fn resolve_depth(
        &self,
        encoder: &mut CommandEncoder,
        from: &GpuImage,
        to: &GpuImage,
    ) {
        let label = format!("{}: resolve", to.label);
        let mut pass = cleared_depth_pass(encoder, &label, &to.plane(0, 0).view);
        self.blit(
            &mut pass,
            from,
            from.plane(0, 0),
            Filtering::FirstDepthSample,
            to,
        );
    }

    fn blit(
        &self,
        pass: &mut RenderPass<'_>,
        from: &GpuImage,
        plane: &Plane,
        filtering: Filtering,
        to: &GpuImage,
    ) {
        self.bind_plane(pass, from, plane, filtering, texture_format(to.spec.format));
        pass.set_bind_group(1, &self.blitter.exact.group, &[]);
        pass.draw(0..4, 0..1);
    }

    /// Sets the pipeline and the input for drawing one of an image's planes.
    pub(super) fn bind_plane(
        &self,
        pass: &mut RenderPass<'_>,
        image: &GpuImage,
        plane: &Plane,
        filtering: Filtering,
        output: wgpu::TextureFormat,
    ) {
        let key = PipelineKey {
            input: InputKind::of(image),
            filtering,
            output,
        };
        let mut pipelines = self
            .blitter
            .pipelines
            .lock()
            .unwrap_or_else(PoisonError::into_inner);
        pass.set_pipeline(
            pipelines
                .entry(key)
                .or_insert_with(|| self.blit_pipeline(key)),
        );

        let input = plane.blit_input.get_or_init(|| {
            let layout = &self.blitter.input_layouts[&key.input];
            let view = wgpu::BindingResource::TextureView(&plane.view);
            self.bind_group(&image.label, layout, vec![view])
        });
        pass.set_bind_group(0, input, &[]);
    }

    /// Builds a pipeline that all drawing needs, as a test of the driver.
    pub(super) fn try_own_shader(&self) {
        self.blit_pipeline(PipelineKey {
            input: InputKind::Float,
            filtering: Filtering::Resample,
            output: wgpu::TextureFormat::Rgba8Unorm,
        });
    }

    fn blit_pipeline(&self, key: PipelineKey) -> wgpu::RenderPipeline {
        let text = key.input.shader();
        let module = self
            .device
            .create_shader_module(wgpu::ShaderModuleDescriptor {
                label: Some("blit"),
                source: wgpu::ShaderSource::Wgsl(text.into()),
            });
        let layout = self
            .device
            .create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label: Some("blit"),
                bind_group_layouts: &[
                    Some(&self.blitter.input_layouts[&key.input]),
                    Some(&self.blitter.options_layout),
                ],
                ..Default::default()
            });

        let is_depth = key.output.has_depth_aspect();
        let color = [Some(key.output.into())];
        self.counted()
            .create_render_pipeline(&wgpu::RenderPipelineDescriptor {
                label: Some("blit"),
                layout: Some(&layout),
                vertex: wgpu::VertexState {
                    module: &module,
                    entry_point: None,
                    compilation_options: Default::default(),
                    buffers: &[],
                },
                fragment: Some(wgpu::FragmentState {
                    module: &module,
                    entry_point: Some(key.filtering.entry_point()),
                    compilation_options: Default::default(),
                    targets: if is_depth { &[] } else { &color },
                }),
                primitive: wgpu::PrimitiveState {
                    topology: wgpu::PrimitiveTopology::TriangleStrip,
                    ..Default::default()
                },
                depth_stencil: is_depth.then(|| depth_state(true, wgpu::CompareFunction::Always)),
                multisample: Default::default(),
                multiview_mask: None,
                cache: None,
            })
    }
}
