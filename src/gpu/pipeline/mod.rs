//! Builds the GPU pipeline that a [`PipelineSpec`] describes.

mod draw;
mod layout;

use std::borrow::Cow;

use wgpu::BufferUsages;

use super::Gpu;
use super::health::Refusal;
use crate::frame::PipelineSpec;
use crate::plan::ActivePass;
use crate::shader::instrument::{Additions, HostContents, Rewritten, build_instrumented};
use crate::shader::isolated;
pub(super) use draw::depth_state;
use layout::Layouts;

/// The vertex stage of a pass that has none of its own.
pub(crate) const FULLSCREEN_WGSL: &str = include_str!("fullscreen.wgsl");

pub(super) enum Program {
    Draw(wgpu::RenderPipeline),
    Compute(wgpu::ComputePipeline),
}

pub(super) struct Pipeline {
    pub spec: PipelineSpec,
    pub additions: Additions,
    /// For each of the instruments' buffers, the buffer itself if its contents are constant.
    pub constants: Vec<Option<wgpu::Buffer>>,
    pub layouts: Layouts,
    pub program: Program,
}

impl Pipeline {
    /// Passes share pipelines, so it is labelled after the shader's file.
    pub fn build(gpu: &Gpu, spec: &PipelineSpec, pass: &ActivePass) -> Result<Pipeline, Refusal> {
        let label = pass.spec.shader.0.as_str();
        isolated(|| {
            build_instrumented(&pass.shader, &spec.instruments, |rewritten| {
                gpu.scoped(|| Pipeline::create(gpu, label, spec, rewritten))
            })
        })
        .map_err(Refusal::Driver)?
    }

    fn create(gpu: &Gpu, label: &str, spec: &PipelineSpec, rewritten: Rewritten) -> Pipeline {
        let Rewritten {
            module, additions, ..
        } = rewritten;
        let module = create_module(gpu, label, module, additions.loops_end);
        let layouts = Layouts::new(gpu, label, spec, &additions.buffers);
        let program = match &spec.draw {
            Some(state) => Program::Draw(draw::create(gpu, label, state, &module, &layouts.whole)),
            None => Program::Compute(create_compute(gpu, label, &module, &layouts.whole)),
        };

        let mut constants = Vec::new();
        for buffer in &additions.buffers {
            constants.push(match &buffer.contents {
                HostContents::Constant(bytes) => {
                    let label = format!("{label}: {}", buffer.label);
                    Some(gpu.buffer_holding(&label, bytes, BufferUsages::STORAGE))
                }
                HostContents::PerShader(_) | HostContents::Report(_) | HostContents::Trace => None,
            });
        }
        Pipeline {
            spec: spec.clone(),
            additions,
            constants,
            layouts,
            program,
        }
    }
}

fn create_module(
    gpu: &Gpu,
    label: &str,
    module: naga::Module,
    loops_end: bool,
) -> wgpu::ShaderModule {
    let descriptor = wgpu::ShaderModuleDescriptor {
        label: Some(label),
        source: wgpu::ShaderSource::Naga(Cow::Owned(module)),
    };
    let checks = wgpu::ShaderRuntimeChecks {
        force_loop_bounding: !loops_end,
        ..wgpu::ShaderRuntimeChecks::checked()
    };
    // SAFETY: wgpu's own counter in each loop is left out only where every loop provably ends or
    // is guarded.
    unsafe { gpu.device.create_shader_module_trusted(descriptor, checks) }
}

fn create_compute(
    gpu: &Gpu,
    label: &str,
    module: &wgpu::ShaderModule,
    layout: &wgpu::PipelineLayout,
) -> wgpu::ComputePipeline {
    gpu.counted()
        .create_compute_pipeline(&wgpu::ComputePipelineDescriptor {
            label: Some(label),
            layout: Some(layout),
            module,
            entry_point: None,
            compilation_options: Default::default(),
            cache: None,
        })
}
