//! A buffer that the GPU fills and the host reads later, without waiting.

use std::sync::{Arc, OnceLock};

use super::Gpu;

pub(super) struct Download {
    pub buffer: wgpu::Buffer,
    /// Set, to whether the mapping worked, when the request in flight ends.
    outcome: Option<Arc<OnceLock<bool>>>,
}

impl Download {
    pub fn new(gpu: &Gpu, bytes: u64) -> Download {
        Download {
            buffer: gpu.buffer(
                bytes,
                wgpu::BufferUsages::COPY_DST | wgpu::BufferUsages::MAP_READ,
            ),
            outcome: None,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.outcome.is_some()
    }

    /// Call after recording the copy into `buffer`.
    pub fn request(&mut self, encoder: &wgpu::CommandEncoder) {
        let outcome = self.outcome.insert(Arc::default()).clone();
        encoder.map_buffer_on_submit(&self.buffer, wgpu::MapMode::Read, .., move |result| {
            _ = outcome.set(result.is_ok())
        });
    }

    pub fn take<T>(&mut self, read: impl FnOnce(&[u8]) -> T) -> Option<T> {
        let mapped = *self.outcome.as_ref()?.get()?;
        self.outcome = None;
        let value = read(&mapped.then(|| self.buffer.get_mapped_range(..).ok())??);
        self.buffer.unmap();
        Some(value)
    }
}
