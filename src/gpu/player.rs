//! Executes a frame's commands. It needs nothing but the values of `frame/` and the scene's objects.

use std::sync::Arc;

use wgpu::CommandEncoder;

use super::bind_groups::BindGroups;
use super::host_groups::{HostGroups, host_groups};
use super::passes::{color_attachment, depth_attachment};
use super::pipeline::Program;
use super::reports::Reports;
use super::store::{GpuTarget, Store};
use super::timer::Timestamps;
use super::trace::TraceBuffer;
use super::{Gpu, GpuImage, Scene, Timer};
use crate::frame::{Bind, Command, Frame, Geometry, Invocation, PassSpec, Provision};
use crate::shader::instrument::HOST_GROUP;

/// Sees a pass's output before later passes change it.
pub(crate) type Tap<'a> = dyn FnMut(&mut CommandEncoder, &str, &GpuImage) + 'a;

/// What the panels and `bench` want to learn from a frame. By default, nothing.
#[derive(Default)]
pub(crate) struct Observer<'a, 'b> {
    pub timer: Option<&'a mut Timer>,
    pub tap: Option<&'a mut Tap<'b>>,
}

pub(super) struct Player {
    gpu: Gpu,
    pub scene: Arc<Scene>,
    pub store: Store,
    pub reports: Reports,
    pub trace: Option<TraceBuffer>,
    groups: BindGroups,
    host_groups: HostGroups,
}

impl Player {
    pub fn new(gpu: &Gpu) -> Player {
        let scene = Arc::<Scene>::default();
        Player {
            gpu: gpu.clone(),
            store: Store::default(),
            reports: Reports::new(gpu, &scene),
            trace: None,
            groups: BindGroups::new(gpu),
            host_groups: HostGroups::new(),
            scene,
        }
    }

    /// `provisions` make the table of resources that of the new scene.
    pub fn set_scene(&mut self, scene: Arc<Scene>, provisions: &[Provision]) {
        self.reports = Reports::new(&self.gpu, &scene);
        self.trace = TraceBuffer::for_scene(&self.gpu, &scene);
        self.host_groups = host_groups(&self.gpu, &scene, &self.reports, self.trace.as_ref());
        self.scene = scene;
        self.provide(provisions);
    }

    pub fn provide(&mut self, provisions: &[Provision]) {
        self.store.provide(&self.gpu, &self.scene, provisions);
        self.groups.forget();
    }

    /// Submit `encoder` before playing the next frame: they share the uniform buffer.
    pub fn play(
        &mut self,
        encoder: &mut CommandEncoder,
        frame: &Frame,
        observer: Observer<'_, '_>,
    ) {
        let Observer { mut timer, mut tap } = observer;
        // While an earlier frame's times are on their way, this one goes untimed.
        if timer.as_deref().is_some_and(Timer::is_busy) {
            timer = None;
        }
        if let Some(timer) = &mut timer {
            timer.begin(&self.scene);
        }
        self.groups.write_uniforms(&frame.uniforms);
        for upload in &frame.uploads {
            self.store.upload(&self.gpu, encoder, upload);
        }

        for command in &frame.commands {
            self.execute(encoder, *command, timer.as_deref_mut(), tap.as_deref_mut());
        }

        if let Some(timer) = timer {
            timer.end(encoder);
        }
    }

    fn execute(
        &mut self,
        encoder: &mut CommandEncoder,
        command: Command,
        timer: Option<&mut Timer>,
        tap: Option<&mut Tap<'_>>,
    ) {
        match command {
            Command::Draw { invocation, face } => {
                self.draw(encoder, invocation, face, timestamps(timer, invocation));
            }
            Command::Dispatch {
                invocation,
                workgroups,
            } => {
                self.dispatch(
                    encoder,
                    invocation,
                    workgroups,
                    timestamps(timer, invocation),
                );
            }
            Command::CopyLatestToNext(target) => {
                let from = &self.store[target].latest().texture;
                let to = &self.store[target].next().texture;
                encoder.copy_texture_to_texture(
                    from.as_image_copy(),
                    to.as_image_copy(),
                    from.size(),
                );
            }
            Command::Swap(target) => self.store[target].swap(),
            Command::ResolveDepth(target) => {
                let target = &self.store[target];
                if let Some(multisampled) = &target.multisampled {
                    self.gpu
                        .resolve_depth(encoder, multisampled, target.latest());
                }
            }
            Command::MakeMipmaps(target) => {
                self.gpu.make_mipmaps(encoder, self.store[target].latest());
            }
            Command::Submit => {
                let recorded = std::mem::replace(encoder, self.gpu.encoder("frame"));
                self.gpu.queue.submit([recorded.finish()]);
            }
            Command::Checkpoint { pass, target } => {
                if let Some(tap) = tap {
                    tap(
                        encoder,
                        &self.scene[pass].spec.label,
                        self.store[target].latest(),
                    );
                }
            }
        }
    }

    fn draw(
        &mut self,
        encoder: &mut CommandEncoder,
        invocation: Invocation,
        face: u32,
        timestamps: Option<Timestamps<'_>>,
    ) {
        let pass = &self.scene[invocation.pass];
        let (Some(draw), Program::Draw(pipeline)) = (&pass.spec.draw, &pass.pipeline.program)
        else {
            return;
        };
        let clear = draw.clear.map(|[r, g, b, a]| wgpu::Color { r, g, b, a });
        let mut colors = Vec::new();
        for &target in &draw.colors {
            let views = DrawnViews::of(&self.store[target], face);
            colors.push(Some(wgpu::RenderPassColorAttachment {
                resolve_target: views.resolved_to,
                ..color_attachment(views.drawn_into, clear)
            }));
        }
        let depth = draw
            .depth
            .map(|target| DrawnViews::of(&self.store[target], face).drawn_into);

        let mut render = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
            label: Some(&pass.spec.label),
            color_attachments: &colors,
            depth_stencil_attachment: depth.map(|view| depth_attachment(view, draw.clear_depth)),
            timestamp_writes: timestamps.map(Timestamps::for_render_pass),
            ..Default::default()
        });
        render.set_pipeline(pipeline);
        let group = self.groups.get(pass, invocation.is_later_run, &self.store);
        render.set_bind_group(0, group, &uniform_offsets(&pass.spec, invocation));
        if let Some(group) = self.host_groups.get(&pass.id) {
            render.set_bind_group(HOST_GROUP, group, &[]);
        }
        match draw.geometry {
            Geometry::Vertices(count) => render.draw(0..count, 0..draw.instances),
            Geometry::Mesh { mesh, indices } => {
                let mesh = &self.store[mesh];
                render.set_vertex_buffer(0, mesh.vertices.slice(..));
                render.set_index_buffer(mesh.indices.slice(..), wgpu::IndexFormat::Uint32);
                render.draw_indexed(0..indices, 0, 0..draw.instances);
            }
        }
    }

    fn dispatch(
        &mut self,
        encoder: &mut CommandEncoder,
        invocation: Invocation,
        [x, y, z]: [u32; 3],
        timestamps: Option<Timestamps<'_>>,
    ) {
        let pass = &self.scene[invocation.pass];
        let Program::Compute(pipeline) = &pass.pipeline.program else {
            return;
        };
        let mut compute = encoder.begin_compute_pass(&wgpu::ComputePassDescriptor {
            label: Some(&pass.spec.label),
            timestamp_writes: timestamps.map(Timestamps::for_compute_pass),
        });
        compute.set_pipeline(pipeline);
        let group = self.groups.get(pass, invocation.is_later_run, &self.store);
        compute.set_bind_group(0, group, &uniform_offsets(&pass.spec, invocation));
        if let Some(group) = self.host_groups.get(&pass.id) {
            compute.set_bind_group(HOST_GROUP, group, &[]);
        }
        compute.dispatch_workgroups(x, y, z);
    }
}

fn timestamps(timer: Option<&mut Timer>, invocation: Invocation) -> Option<Timestamps<'_>> {
    timer?.reserve(invocation.pass)
}

fn uniform_offsets(pass: &PassSpec, invocation: Invocation) -> Vec<u32> {
    let mut offsets = Vec::new();
    for bind in pass.binds(invocation.is_later_run) {
        if let Bind::Uniforms { offset, .. } = bind {
            offsets.push(invocation.uniforms_at + offset);
        }
    }
    offsets
}

struct DrawnViews<'a> {
    drawn_into: &'a wgpu::TextureView,
    resolved_to: Option<&'a wgpu::TextureView>,
}

impl DrawnViews<'_> {
    /// A flat target that is drawn beside a cube has one face for all six.
    fn of(target: &GpuTarget, face: u32) -> DrawnViews<'_> {
        let next = target.next();
        let side = &next.plane(if next.spec.cube { face } else { 0 }, 0).view;
        match &target.multisampled {
            Some(image) => DrawnViews {
                drawn_into: &image.view,
                resolved_to: Some(side),
            },
            None => DrawnViews {
                drawn_into: side,
                resolved_to: None,
            },
        }
    }
}
