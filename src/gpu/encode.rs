//! Records one run of one pass.

use super::image::depth_attachment;
use super::pipeline::{Pipeline, Program};
use super::store::{GpuTarget, Store};
use super::{Gpu, Scene};
use crate::plan::Step;
use crate::preset::{Blend, Cull, Pass, Size, Topology};
use crate::shader::Stages;

/// What a draw or a dispatch needs beside the plan.
pub(super) struct Call<'a> {
    pub pipeline: &'a Pipeline,
    pub host_group: Option<&'a wgpu::BindGroup>,
    pub group: &'a wgpu::BindGroup,
    pub uniform_offsets: &'a [u32],
    pub face: u32,
    pub resolution: Size,
    /// A query set, and the first of two queries in it.
    pub timestamps: Option<(&'a wgpu::QuerySet, u32)>,
}

/// The side of a pair that is written next is two writes old, so "keep" must copy the latest in.
pub(super) fn before_run(
    encoder: &mut wgpu::CommandEncoder,
    store: &Store,
    step: &Step,
    pass: &Pass,
) {
    for target in step
        .outputs
        .iter()
        .map(|&index| &store.targets[index])
        .filter(|target| pass.clear.is_none() && target.is_pair())
    {
        let (from, to) = (&target.latest().texture, &target.next().texture);
        encoder.copy_texture_to_texture(from.as_image_copy(), to.as_image_copy(), from.size());
    }
}

pub(super) fn after_run(
    gpu: &Gpu,
    encoder: &mut wgpu::CommandEncoder,
    store: &mut Store,
    step: &Step,
) {
    for index in step.written_targets() {
        let target = &mut store.targets[index];
        target.swap();
        match &target.multisampled {
            Some(samples) if samples.spec.format.is_depth() => {
                gpu.resolve_depth(encoder, samples, target.latest())
            }
            _ => gpu.make_mipmaps(encoder, target.latest()),
        }
    }
}

pub(super) fn call(
    encoder: &mut wgpu::CommandEncoder,
    scene: &Scene,
    store: &Store,
    step: &Step,
    call: &Call<'_>,
) {
    match &call.pipeline.program {
        Program::Draw(pipeline) => draw(encoder, scene, store, step, call, pipeline),
        Program::Compute(pipeline) => {
            dispatch(encoder, scene.plan.pass(step), step, call, pipeline)
        }
    }
}

fn draw(
    encoder: &mut wgpu::CommandEncoder,
    scene: &Scene,
    store: &Store,
    step: &Step,
    call: &Call<'_>,
    pipeline: &wgpu::RenderPipeline,
) {
    /// The view to draw into, and the one to resolve it to.
    fn views(target: &GpuTarget, face: u32) -> (&wgpu::TextureView, Option<&wgpu::TextureView>) {
        let side = &target
            .next()
            .plane(if target.next().spec.cube { face } else { 0 }, 0)
            .view;
        target
            .multisampled
            .as_ref()
            .map_or((side, None), |samples| (&samples.view, Some(side)))
    }
    let pass = scene.plan.pass(step);
    // The guard discards a pixel that runs away, and the old one should then stay.
    let is_plain = !step.shader.discards
        && step.depth.is_none()
        && pass.raster.blend == Blend::Replace
        && pass.raster.topology == Topology::Triangles;
    let covers_all = is_plain
        && pass.raster.cull != Cull::Front
        && matches!(step.shader.stages, Stages::Raster { vertex: false, .. });
    let load = pass
        .clear
        .filter(|_| !(call.pipeline.is_guarded && covers_all))
        .map_or(wgpu::LoadOp::Load, |[r, g, b, a]| {
            wgpu::LoadOp::Clear(wgpu::Color { r, g, b, a })
        });
    let color = |&index: &usize| {
        let (view, resolve_target) = views(&store.targets[index], call.face);
        Some(wgpu::RenderPassColorAttachment {
            view,
            depth_slice: None,
            resolve_target,
            ops: wgpu::Operations {
                load,
                store: wgpu::StoreOp::Store,
            },
        })
    };
    let mut render = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
        color_attachments: &step.outputs.iter().map(color).collect::<Vec<_>>(),
        depth_stencil_attachment: step.depth.map(|index| {
            depth_attachment(views(&store.targets[index], call.face).0, pass.clear_depth)
        }),
        timestamp_writes: call.timestamps.map(|(query_set, first)| {
            wgpu::RenderPassTimestampWrites {
                query_set,
                beginning_of_pass_write_index: Some(first),
                end_of_pass_write_index: Some(first + 1),
            }
        }),
        ..Default::default()
    });
    render.set_pipeline(pipeline);
    render.set_bind_group(0, call.group, call.uniform_offsets);
    call.host_group
        .inspect(|group| render.set_bind_group(1, *group, &[]));
    match step.mesh {
        Some(index) => {
            render.set_vertex_buffer(0, scene.meshes[index].vertices.slice(..));
            render.set_index_buffer(
                scene.meshes[index].indices.slice(..),
                wgpu::IndexFormat::Uint32,
            );
            render.draw_indexed(
                0..scene.plan.meshes[index].1.indices.len() as u32,
                0,
                0..pass.instances,
            );
        }
        None => render.draw(0..pass.vertices.unwrap_or(3), 0..pass.instances),
    }
}

fn dispatch(
    encoder: &mut wgpu::CommandEncoder,
    pass: &Pass,
    step: &Step,
    call: &Call<'_>,
    pipeline: &wgpu::ComputePipeline,
) {
    let Stages::Compute { workgroup } = step.shader.stages else {
        return;
    };
    let threads = pass
        .threads
        .unwrap_or([call.resolution[0], call.resolution[1], 1]);
    let [x, y, z] = [0, 1, 2].map(|axis| threads[axis].div_ceil(workgroup[axis].max(1)));
    let timestamp_writes =
        call.timestamps
            .map(|(query_set, first)| wgpu::ComputePassTimestampWrites {
                query_set,
                beginning_of_pass_write_index: Some(first),
                end_of_pass_write_index: Some(first + 1),
            });
    let mut compute = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
        label: None,
        timestamp_writes,
    });
    compute.set_pipeline(pipeline);
    compute.set_bind_group(0, call.group, call.uniform_offsets);
    call.host_group
        .inspect(|group| compute.set_bind_group(1, *group, &[]));
    compute.dispatch_workgroups(x, y, z);
}
