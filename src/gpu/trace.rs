//! The buffer that a traced pass writes its values into.

use wgpu::BufferUsages;

use super::download::Download;
use super::{Gpu, Scene};
use crate::files::Diagnostic;
use crate::shader::instrument::{Aim, TRACE_BYTES};

pub(crate) struct TraceBuffer {
    gpu: Gpu,
    pub(super) buffer: wgpu::Buffer,
}

impl TraceBuffer {
    /// `None` if no pass is traced.
    pub(super) fn for_scene(gpu: &Gpu, scene: &Scene) -> Option<TraceBuffer> {
        let mut pipelines = scene.passes.iter().map(|pass| &pass.pipeline);
        pipelines.find(|pipeline| pipeline.spec.instruments.traces.is_some())?;

        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        let trace = TraceBuffer {
            gpu: gpu.clone(),
            buffer: gpu.buffer("trace", TRACE_BYTES.into(), usage),
        };
        trace.aim(Aim::NOWHERE);
        Some(trace)
    }

    /// For the frames to come. What has been traced stays, and more is added after it.
    pub fn aim(&self, aim: Aim) {
        let header = aim.header();
        let queue = &self.gpu.queue;
        queue.write_buffer(&self.buffer, 0, bytemuck::cast_slice(&header));
    }

    /// Waits for the frames so far.
    pub fn read<T>(&self, read: impl FnOnce(&[u8]) -> T) -> Result<T, Diagnostic> {
        let gpu = &self.gpu;
        let mut download = Download::new(gpu, "trace: download", self.buffer.size());
        let mut encoder = gpu.encoder("trace: download");
        encoder.copy_buffer_to_buffer(&self.buffer, 0, &download.buffer, 0, None);
        download.request(&encoder);
        gpu.queue.submit([encoder.finish()]);
        gpu.wait();

        download.take(read).ok_or_else(|| {
            gpu.take_error().unwrap_or_else(|| {
                Diagnostic::new("the GPU did not give the values back").help("try again")
            })
        })
    }
}
