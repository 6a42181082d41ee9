//! The bind groups of the buffers that instruments have added to each pass.

use std::collections::HashMap;

use wgpu::{BindingResource, BufferUsages};

use super::reports::Reports;
use super::scene::ScenePass;
use super::trace::TraceBuffer;
use super::{Gpu, Scene};
use crate::plan::PassId;
use crate::shader::Shader;
use crate::shader::instrument::HostContents;

/// A pass with no such buffer has no entry.
pub(super) type HostGroups = HashMap<PassId, wgpu::BindGroup>;

pub(super) fn host_groups(
    gpu: &Gpu,
    scene: &Scene,
    reports: &Reports,
    trace: Option<&TraceBuffer>,
) -> HostGroups {
    let mut groups = HostGroups::new();
    for pass in &scene.passes {
        let Some(layout) = &pass.pipeline.layouts.host else {
            continue;
        };
        let buffers = whole_buffers(gpu, pass, &scene.plan[pass.id].shader, trace);
        let mut resources: Vec<BindingResource<'_>> = Vec::new();
        for (binding, buffer) in buffers.iter().enumerate() {
            resources.push(match buffer {
                Some(buffer) => buffer.as_entire_binding(),
                None => reports.resource(pass.id, binding),
            });
        }
        let label = format!("{}: instruments", pass.spec.label);
        groups.insert(pass.id, gpu.bind_group(&label, layout, resources));
    }
    groups
}

/// By binding, with `None` for a report.
fn whole_buffers(
    gpu: &Gpu,
    pass: &ScenePass,
    shader: &Shader,
    trace: Option<&TraceBuffer>,
) -> Vec<Option<wgpu::Buffer>> {
    let mut buffers = pass.pipeline.constants.clone();
    for (binding, buffer) in pass.pipeline.additions.buffers.iter().enumerate() {
        match buffer.contents {
            HostContents::PerShader(bytes_of) => {
                let label = format!("{}: {}", pass.spec.label, buffer.label);
                buffers[binding] =
                    Some(gpu.buffer_holding(&label, &bytes_of(shader), BufferUsages::STORAGE));
            }
            HostContents::Trace => buffers[binding] = trace.map(|trace| trace.buffer.clone()),
            HostContents::Constant(_) | HostContents::Report(_) => {}
        }
    }
    buffers
}
