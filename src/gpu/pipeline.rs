//! GPU pipelines. A key holds everything that a pipeline is made from, so equal keys share one.

use std::mem::offset_of;

use super::image::texture_format;
use super::{Gpu, layout};
use crate::asset::Vertex;
use crate::plan::{Plan, Step};
use crate::preset::{Blend, Cull, DepthTest, Format, LoopBudget, Raster, Topology};
use crate::shader::instrument::{
    ALARM_BINDING, FIRST_TABLE_BINDING, LITERALS_BINDING, add_guard, hoist_literals, move_tables,
};
use crate::shader::{Shader, Stages, is_valid, isolated};

const LOOP_BUDGET: u32 = 250_000;
/// llvmpipe silently ends all loops after 65,535 iterations, and the guard must come first.
const LLVMPIPE_LOOP_BUDGET: u32 = 60_000;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct PipelineKey {
    code: u64,
    /// It reads its float literals from a buffer, and so serves every shader of one shape.
    pub reads_literals: bool,
    /// `None` when the loop guard is off.
    pub budget: Option<u32>,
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
                colors: step
                    .outputs
                    .iter()
                    .map(|&target| plan.targets[target].spec.format)
                    .collect(),
                has_depth: step.depth.is_some(),
                samples: step
                    .written_targets()
                    .next()
                    .map_or(1, |target| plan.targets[target].spec.samples),
            }),
        };
        let budget = match plan.description.loop_budget {
            Some(LoopBudget::Off) => None,
            Some(LoopBudget::Iterations(budget)) => Some(budget),
            None if gpu.is_llvmpipe() => Some(LLVMPIPE_LOOP_BUDGET),
            None => Some(LOOP_BUDGET),
        };
        PipelineKey {
            code: step.shader.fingerprint,
            reads_literals: false,
            budget,
            bindings: layout::entries(gpu, plan, step),
            draw,
        }
    }

    pub fn reading_literals(&self, shader: &Shader) -> PipelineKey {
        PipelineKey {
            code: shader.shape,
            reads_literals: true,
            ..self.clone()
        }
    }
}

pub(super) enum Program {
    Draw(wgpu::RenderPipeline),
    Compute(wgpu::ComputePipeline),
}

pub(super) struct Pipeline {
    pub key: PipelineKey,
    pub layout: wgpu::BindGroupLayout,
    /// Of the alarm, the literals and the tables, where it has any.
    pub host_layout: Option<wgpu::BindGroupLayout>,
    pub tables: Vec<wgpu::Buffer>,
    pub is_guarded: bool,
    pub program: Program,
}

impl Pipeline {
    pub fn build(gpu: &Gpu, key: &PipelineKey, shader: &Shader) -> Result<Pipeline, String> {
        isolated(|| {
            let mut module = shader.module.clone();
            let tables = move_tables(&mut module);
            if key.reads_literals {
                let hoisted = tables
                    .is_empty()
                    .then(|| hoist_literals(&module).ok())
                    .flatten();
                module = hoisted
                    .filter(is_valid)
                    .ok_or("its literals must stay constant")?;
            }
            match Pipeline::guarded(gpu, key, shader, module, &tables) {
                Err(_) if !tables.is_empty() => {
                    Pipeline::guarded(gpu, key, shader, shader.module.clone(), &[])
                }
                outcome => outcome,
            }
        })?
    }

    /// A shader that leaves no room for the guard, such as one with eight buffers, runs without it.
    fn guarded(
        gpu: &Gpu,
        key: &PipelineKey,
        shader: &Shader,
        plain: naga::Module,
        tables: &[Vec<u8>],
    ) -> Result<Pipeline, String> {
        let is_doubtful: Vec<bool> = shader.loops.iter().map(Option::is_some).collect();
        let in_vertex = gpu
            .device
            .features()
            .contains(wgpu::Features::VERTEX_WRITABLE_STORAGE);
        let guarded = key
            .budget
            .filter(|_| is_doubtful.contains(&true))
            .and_then(|budget| {
                let mut module = plain.clone();
                add_guard(&mut module, &is_doubtful, budget, in_vertex);
                Pipeline::from_module(gpu, key, module, Loops::Guarded { in_vertex }, tables).ok()
            });
        let loops = if key.budget.is_none() || is_doubtful.contains(&true) {
            Loops::Unknown
        } else {
            Loops::Finite
        };
        guarded.map_or_else(|| Pipeline::from_module(gpu, key, plain, loops, tables), Ok)
    }

    fn from_module(
        gpu: &Gpu,
        key: &PipelineKey,
        module: naga::Module,
        loops: Loops,
        tables: &[Vec<u8>],
    ) -> Result<Pipeline, String> {
        gpu.scoped(|| {
            let descriptor = wgpu::ShaderModuleDescriptor {
                label: None,
                source: wgpu::ShaderSource::Naga(std::borrow::Cow::Owned(module)),
            };
            let checks = wgpu::ShaderRuntimeChecks {
                force_loop_bounding: loops == Loops::Unknown,
                ..wgpu::ShaderRuntimeChecks::checked()
            };
            // SAFETY: wgpu's own counter in each loop is left out only where every loop provably ends or is guarded.
            let module = &unsafe { gpu.device.create_shader_module_trusted(descriptor, checks) };
            let layout_of = |entries: &[wgpu::BindGroupLayoutEntry]| {
                gpu.device
                    .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
                        label: None,
                        entries,
                    })
            };
            let host_entries = host_entries(key, loops, tables.len() as u32);
            let (layout, host_layout) = (
                layout_of(&key.bindings),
                (!host_entries.is_empty()).then(|| layout_of(&host_entries)),
            );
            let bind_group_layouts: &Vec<_> = &[&layout]
                .into_iter()
                .chain(&host_layout)
                .map(Some)
                .collect();
            let whole_layout = gpu
                .device
                .create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                    bind_group_layouts,
                    ..Default::default()
                });
            let program = match &key.draw {
                Some(draw) => Program::Draw(draw_pipeline(gpu, draw, module, &whole_layout)),
                None => Program::Compute(gpu.counted().create_compute_pipeline(
                    &wgpu::ComputePipelineDescriptor {
                        label: None,
                        layout: Some(&whole_layout),
                        module,
                        entry_point: None,
                        compilation_options: Default::default(),
                        cache: None,
                    },
                )),
            };
            Pipeline {
                key: key.clone(),
                tables: tables
                    .iter()
                    .map(|table| gpu.buffer_holding(table, wgpu::BufferUsages::STORAGE))
                    .collect(),
                layout,
                host_layout,
                is_guarded: matches!(loops, Loops::Guarded { .. }),
                program,
            }
        })
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Loops {
    Finite,
    Guarded { in_vertex: bool },
    Unknown,
}

fn host_entries(key: &PipelineKey, loops: Loops, tables: u32) -> Vec<wgpu::BindGroupLayoutEntry> {
    let entry = |binding: u32, read_only: bool, in_vertex: bool| wgpu::BindGroupLayoutEntry {
        binding,
        visibility: match &key.draw {
            None => wgpu::ShaderStages::COMPUTE,
            Some(draw) if draw.own_vertex_stage && in_vertex => wgpu::ShaderStages::VERTEX_FRAGMENT,
            Some(_) => wgpu::ShaderStages::FRAGMENT,
        },
        ty: wgpu::BindingType::Buffer {
            ty: wgpu::BufferBindingType::Storage { read_only },
            has_dynamic_offset: false,
            min_binding_size: None,
        },
        count: None,
    };
    let alarm = if let Loops::Guarded { in_vertex } = loops {
        Some(entry(ALARM_BINDING, false, in_vertex))
    } else {
        None
    };
    let read_only = key
        .reads_literals
        .then_some(LITERALS_BINDING)
        .into_iter()
        .chain(FIRST_TABLE_BINDING..FIRST_TABLE_BINDING + tables);
    alarm
        .into_iter()
        .chain(read_only.map(|binding| entry(binding, true, true)))
        .collect()
}

fn draw_pipeline(
    gpu: &Gpu,
    draw: &DrawKey,
    module: &wgpu::ShaderModule,
    layout: &wgpu::PipelineLayout,
) -> wgpu::RenderPipeline {
    let fullscreen = (!draw.own_vertex_stage).then(|| {
        gpu.device
            .create_shader_module(wgpu::include_wgsl!("fullscreen.wgsl"))
    });
    let attribute = |shader_location, offset: usize, format| wgpu::VertexAttribute {
        format,
        offset: offset as u64,
        shader_location,
    };
    let attributes = &[
        attribute(
            0,
            offset_of!(Vertex, position),
            wgpu::VertexFormat::Float32x3,
        ),
        attribute(1, offset_of!(Vertex, normal), wgpu::VertexFormat::Float32x3),
        attribute(2, offset_of!(Vertex, uv), wgpu::VertexFormat::Float32x2),
    ];
    let mesh = [Some(wgpu::VertexBufferLayout {
        array_stride: size_of::<Vertex>() as u64,
        step_mode: wgpu::VertexStepMode::Vertex,
        attributes,
    })];
    let target = |format: &Format| {
        let blend = blend_state(draw.raster.blend)
            .or_else(|| quick_to_compile(gpu, texture_format(*format)));
        Some(wgpu::ColorTargetState {
            blend,
            ..texture_format(*format).into()
        })
    };
    let targets: &Vec<_> = &draw.colors.iter().map(target).collect();
    gpu.counted()
        .create_render_pipeline(&wgpu::RenderPipelineDescriptor {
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
            depth_stencil: draw.has_depth.then(|| {
                depth_state(
                    draw.raster.depth_write,
                    compare_function(draw.raster.depth_test),
                )
            }),
            multisample: wgpu::MultisampleState {
                count: draw.samples,
                ..Default::default()
            },
            multiview_mask: None,
            cache: None,
        })
}

/// llvmpipe compiles an unblended shader twice, for whole and for partly covered tiles. A blend that
/// changes nothing makes it compile once, which takes a third off the time from save to pixel.
fn quick_to_compile(gpu: &Gpu, format: wgpu::TextureFormat) -> Option<wgpu::BlendState> {
    let features = format
        .guaranteed_format_features(gpu.device.features())
        .flags;
    (gpu.is_llvmpipe() && features.contains(wgpu::TextureFormatFeatureFlags::BLENDABLE))
        .then_some(wgpu::BlendState::REPLACE)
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
    let strip_index_format =
        (draw.has_mesh && topology.is_strip()).then_some(wgpu::IndexFormat::Uint32);
    wgpu::PrimitiveState {
        topology,
        cull_mode,
        strip_index_format,
        ..Default::default()
    }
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
    let component = wgpu::BlendComponent {
        src_factor,
        dst_factor,
        operation,
    };
    Some(wgpu::BlendState {
        color: component,
        alpha: component,
    })
}
