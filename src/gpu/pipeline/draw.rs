//! The fixed-function state of a pipeline that draws.

use std::mem::offset_of;

use wgpu::{
    BlendFactor, BlendOperation, BlendState, CompareFunction, PrimitiveTopology, VertexAttribute,
    VertexFormat,
};

use crate::asset::Vertex;
use crate::frame::DrawState;
use crate::gpu::Gpu;
use crate::gpu::image::texture_format;
use crate::preset::{Blend, Cull, DepthTest, Format, Topology};

const MESH_LAYOUT: wgpu::VertexBufferLayout<'_> = wgpu::VertexBufferLayout {
    array_stride: size_of::<Vertex>() as u64,
    step_mode: wgpu::VertexStepMode::Vertex,
    attributes: &[
        attribute(0, offset_of!(Vertex, position), VertexFormat::Float32x3),
        attribute(1, offset_of!(Vertex, normal), VertexFormat::Float32x3),
        attribute(2, offset_of!(Vertex, uv), VertexFormat::Float32x2),
    ],
};

const fn attribute(shader_location: u32, offset: usize, format: VertexFormat) -> VertexAttribute {
    VertexAttribute {
        format,
        offset: offset as u64,
        shader_location,
    }
}

pub(super) fn create(
    gpu: &Gpu,
    label: &str,
    state: &DrawState,
    module: &wgpu::ShaderModule,
    layout: &wgpu::PipelineLayout,
) -> wgpu::RenderPipeline {
    let vertex_module = if state.own_vertex_stage {
        module.clone()
    } else {
        gpu.device
            .create_shader_module(wgpu::ShaderModuleDescriptor {
                label: Some("full-screen triangle"),
                source: wgpu::ShaderSource::Wgsl(super::FULLSCREEN_WGSL.into()),
            })
    };
    let raster = state.raster;
    let targets: Vec<Option<wgpu::ColorTargetState>> = state
        .colors
        .iter()
        .map(|&format| Some(color_target(gpu, format, raster.blend)))
        .collect();
    let fragment = wgpu::FragmentState {
        module,
        entry_point: None,
        compilation_options: Default::default(),
        targets: &targets,
    };
    let depth = depth_state(raster.depth_write, compare_function(raster.depth_test));

    gpu.counted()
        .create_render_pipeline(&wgpu::RenderPipelineDescriptor {
            label: Some(label),
            layout: Some(layout),
            vertex: wgpu::VertexState {
                module: &vertex_module,
                entry_point: None,
                compilation_options: Default::default(),
                buffers: if state.has_mesh {
                    &[Some(MESH_LAYOUT)]
                } else {
                    &[]
                },
            },
            fragment: state.has_fragment_stage.then_some(fragment),
            primitive: primitive_state(state),
            depth_stencil: state.has_depth.then_some(depth),
            multisample: wgpu::MultisampleState {
                count: state.samples,
                ..Default::default()
            },
            multiview_mask: None,
            cache: None,
        })
}

fn color_target(gpu: &Gpu, format: Format, blend: Blend) -> wgpu::ColorTargetState {
    let format = texture_format(format);
    wgpu::ColorTargetState {
        format,
        blend: blend_state(blend).or_else(|| quick_to_compile(gpu, format)),
        write_mask: wgpu::ColorWrites::ALL,
    }
}

/// llvmpipe compiles an unblended shader twice, for whole and for partly covered tiles. A blend
/// that changes nothing makes it compile once, which takes a third off the time from save to pixel.
fn quick_to_compile(gpu: &Gpu, format: wgpu::TextureFormat) -> Option<BlendState> {
    let features = format.guaranteed_format_features(gpu.device.features());
    let is_blendable = features
        .flags
        .contains(wgpu::TextureFormatFeatureFlags::BLENDABLE);
    (gpu.is_llvmpipe() && is_blendable).then_some(BlendState::REPLACE)
}

fn primitive_state(state: &DrawState) -> wgpu::PrimitiveState {
    let topology = match state.raster.topology {
        Topology::Triangles => PrimitiveTopology::TriangleList,
        Topology::TriangleStrip => PrimitiveTopology::TriangleStrip,
        Topology::Lines => PrimitiveTopology::LineList,
        Topology::LineStrip => PrimitiveTopology::LineStrip,
        Topology::Points => PrimitiveTopology::PointList,
    };
    let cull_mode = match state.raster.cull {
        Cull::None => None,
        Cull::Back => Some(wgpu::Face::Back),
        Cull::Front => Some(wgpu::Face::Front),
    };
    let is_indexed_strip = state.has_mesh && topology.is_strip();
    wgpu::PrimitiveState {
        topology,
        cull_mode,
        strip_index_format: is_indexed_strip.then_some(wgpu::IndexFormat::Uint32),
        ..Default::default()
    }
}

pub(in crate::gpu) fn depth_state(
    writes: bool,
    compare: CompareFunction,
) -> wgpu::DepthStencilState {
    wgpu::DepthStencilState {
        format: wgpu::TextureFormat::Depth32Float,
        depth_write_enabled: Some(writes),
        depth_compare: Some(compare),
        stencil: Default::default(),
        bias: Default::default(),
    }
}

fn compare_function(test: DepthTest) -> CompareFunction {
    match test {
        DepthTest::LessEqual => CompareFunction::LessEqual,
        DepthTest::Less => CompareFunction::Less,
        DepthTest::Equal => CompareFunction::Equal,
        DepthTest::GreaterEqual => CompareFunction::GreaterEqual,
        DepthTest::Greater => CompareFunction::Greater,
        DepthTest::Always => CompareFunction::Always,
    }
}

fn blend_state(blend: Blend) -> Option<BlendState> {
    use BlendFactor::{Dst, One, Zero};
    let for_every_channel = |src_factor, dst_factor, operation| {
        let component = wgpu::BlendComponent {
            src_factor,
            dst_factor,
            operation,
        };
        Some(BlendState {
            color: component,
            alpha: component,
        })
    };
    match blend {
        Blend::Replace => None,
        Blend::Alpha => Some(BlendState::ALPHA_BLENDING),
        Blend::Premultiplied => Some(BlendState::PREMULTIPLIED_ALPHA_BLENDING),
        Blend::Add => for_every_channel(One, One, BlendOperation::Add),
        Blend::Multiply => for_every_channel(Dst, Zero, BlendOperation::Add),
        Blend::Min => for_every_channel(One, One, BlendOperation::Min),
        Blend::Max => for_every_channel(One, One, BlendOperation::Max),
    }
}
