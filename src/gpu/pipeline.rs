//! GPU pipelines. A key holds everything that a pipeline is made from, so equal keys share one.

use std::mem::offset_of;

use super::image::texture_format;
use super::{Gpu, layout};
use crate::asset::Vertex;
use crate::plan::{Plan, Step};
use crate::preset::{Blend, Cull, DepthTest, Format, Raster, Topology};
use crate::shader::Stages;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct PipelineKey {
    code: u64,
    pub bindings: Vec<wgpu::BindGroupLayoutEntry>,
    /// `None` for a compute pipeline.
    draw: Option<DrawKey>,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
struct DrawKey {
    own_vertex_stage: bool,
    has_fragment_stage: bool,
    has_mesh: bool,
    raster: Raster,
    colors: Vec<Format>,
    has_depth: bool,
    samples: u32,
}

impl PipelineKey {
    pub fn of(gpu: &Gpu, plan: &Plan, step: &Step) -> PipelineKey {
        let draw = match step.shader.stages {
            Stages::Compute { .. } => None,
            Stages::Raster { vertex, fragment } => Some(DrawKey {
                own_vertex_stage: vertex,
                has_fragment_stage: fragment,
                has_mesh: step.mesh.is_some(),
                raster: plan.pass(step).raster,
                colors: step.outputs.iter().map(|&target| plan.targets[target].spec.format).collect(),
                has_depth: step.depth.is_some(),
                samples: step.written_targets().next().map_or(1, |target| plan.targets[target].spec.samples),
            }),
        };
        PipelineKey { code: step.shader.fingerprint, bindings: layout::entries(gpu, plan, step), draw }
    }
}

pub(super) enum Program {
    Draw(wgpu::RenderPipeline),
    Compute(wgpu::ComputePipeline),
}

pub(super) struct Pipeline {
    pub key: PipelineKey,
    pub layout: wgpu::BindGroupLayout,
    pub program: Program,
}

impl Pipeline {
    pub fn build(gpu: &Gpu, key: &PipelineKey, module: naga::Module) -> Result<Pipeline, String> {
        gpu.scoped(|| {
            let source = wgpu::ShaderSource::Naga(std::borrow::Cow::Owned(module));
            let module = &gpu.device.create_shader_module(wgpu::ShaderModuleDescriptor { label: None, source });
            let layout = gpu
                .device
                .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor { label: None, entries: &key.bindings });
            let whole_layout = gpu.device.create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                bind_group_layouts: &[Some(&layout)],
                ..Default::default()
            });
            let program = match &key.draw {
                Some(draw) => Program::Draw(draw_pipeline(gpu, draw, module, &whole_layout)),
                None => Program::Compute(gpu.counted().create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
                    label: None,
                    layout: Some(&whole_layout),
                    module,
                    entry_point: None,
                    compilation_options: Default::default(),
                    cache: None,
                })),
            };
            Pipeline { key: key.clone(), layout, program }
        })
    }
}

fn draw_pipeline(
    gpu: &Gpu,
    draw: &DrawKey,
    module: &wgpu::ShaderModule,
    layout: &wgpu::PipelineLayout,
) -> wgpu::RenderPipeline {
    let fullscreen =
        (!draw.own_vertex_stage).then(|| gpu.device.create_shader_module(wgpu::include_wgsl!("fullscreen.wgsl")));
    let attribute = |shader_location, offset: usize, format| wgpu::VertexAttribute {
        format,
        offset: offset as u64,
        shader_location,
    };
    let attributes = &[
        attribute(0, offset_of!(Vertex, position), wgpu::VertexFormat::Float32x3),
        attribute(1, offset_of!(Vertex, normal), wgpu::VertexFormat::Float32x3),
        attribute(2, offset_of!(Vertex, uv), wgpu::VertexFormat::Float32x2),
    ];
    let mesh = [Some(wgpu::VertexBufferLayout {
        array_stride: size_of::<Vertex>() as u64,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes,
    })];
    let target = |format: &Format| {
        Some(wgpu::ColorTargetState { blend: blend_state(draw.raster.blend), ..texture_format(*format).into() })
    };
    let targets: &Vec<_> = &draw.colors.iter().map(target).collect();
    gpu.counted().create_render_pipeline(&wgpu::RenderPipelineDescriptor {
        label: None,
        layout: Some(layout),
        vertex: wgpu::VertexState {
            module: fullscreen.as_ref().unwrap_or(module),
            entry_point: None,
            compilation_options: Default::default(),
            buffers: if draw.has_mesh { &mesh } else { &[] },
        },
        fragment: draw.has_fragment_stage.then(|| wgpu::FragmentState {
            module,
            entry_point: None,
            compilation_options: Default::default(),
            targets,
        }),
        primitive: primitive_state(draw),
        depth_stencil: draw
            .has_depth
            .then(|| depth_state(draw.raster.depth_write, compare_function(draw.raster.depth_test))),
        multisample: wgpu::MultisampleState { count: draw.samples, ..Default::default() },
        multiview_mask: None,
        cache: None,
    })
}

fn primitive_state(draw: &DrawKey) -> wgpu::PrimitiveState {
    let topology = match draw.raster.topology {
        Topology::Triangles => wgpu::PrimitiveTopology::TriangleList,
        Topology::TriangleStrip => wgpu::PrimitiveTopology::TriangleStrip,
        Topology::Lines => wgpu::PrimitiveTopology::LineList,
        Topology::LineStrip => wgpu::PrimitiveTopology::LineStrip,
        Topology::Points => wgpu::PrimitiveTopology::PointList,
    };
    let cull_mode = match draw.raster.cull {
        Cull::None => None,
        Cull::Back => Some(wgpu::Face::Back),
        Cull::Front => Some(wgpu::Face::Front),
    };
    let strip_index_format = (draw.has_mesh && topology.is_strip()).then_some(wgpu::IndexFormat::Uint32);
    wgpu::PrimitiveState { topology, cull_mode, strip_index_format, ..Default::default() }
}

pub(super) fn depth_state(write: bool, compare: wgpu::CompareFunction) -> wgpu::DepthStencilState {
    wgpu::DepthStencilState {
        format: wgpu::TextureFormat::Depth32Float,
        depth_write_enabled: Some(write),
        depth_compare: Some(compare),
        stencil: Default::default(),
        bias: Default::default(),
    }
}

fn compare_function(test: DepthTest) -> wgpu::CompareFunction {
    match test {
        DepthTest::LessEqual => wgpu::CompareFunction::LessEqual,
        DepthTest::Less => wgpu::CompareFunction::Less,
        DepthTest::Equal => wgpu::CompareFunction::Equal,
        DepthTest::GreaterEqual => wgpu::CompareFunction::GreaterEqual,
        DepthTest::Greater => wgpu::CompareFunction::Greater,
        DepthTest::Always => wgpu::CompareFunction::Always,
    }
}

fn blend_state(blend: Blend) -> Option<wgpu::BlendState> {
    use wgpu::BlendFactor::{Dst, One, Zero};
    let (src_factor, dst_factor, operation) = match blend {
        Blend::Replace => return None,
        Blend::Alpha => return Some(wgpu::BlendState::ALPHA_BLENDING),
        Blend::Premultiplied => return Some(wgpu::BlendState::PREMULTIPLIED_ALPHA_BLENDING),
        Blend::Add => (One, One, wgpu::BlendOperation::Add),
        Blend::Multiply => (Dst, Zero, wgpu::BlendOperation::Add),
        Blend::Min => (One, One, wgpu::BlendOperation::Min),
        Blend::Max => (One, One, wgpu::BlendOperation::Max),
    };
    let component = wgpu::BlendComponent { src_factor, dst_factor, operation };
    Some(wgpu::BlendState { color: component, alpha: component })
}
