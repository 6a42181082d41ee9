//! A buffer that the GPU fills and the host reads later, without waiting.

use std::sync::{Arc, OnceLock};

use wgpu::BufferUsages;

use super::Gpu;

pub(super) struct Download {
    pub buffer: wgpu::Buffer,
    /// Set, to whether the mapping worked, when the request in flight ends.
    outcome: Option<Arc<OnceLock<bool>>>,
}

impl Download {
    pub fn new(gpu: &Gpu, label: &str, bytes: u64) -> Download {
        Download {
            buffer: gpu.buffer(
                label,
                bytes,
                BufferUsages::COPY_DST | BufferUsages::MAP_READ,
            ),
            outcome: None,
        }
    }

    pub fn is_busy(&self) -> bool {
        self.outcome.is_some()
    }

    /// Call after recording the copy into `buffer`.
    pub fn request(&mut self, encoder: &wgpu::CommandEncoder) {
        let outcome = Arc::new(OnceLock::new());
        self.outcome = Some(outcome.clone());
        encoder.map_buffer_on_submit(&self.buffer, wgpu::MapMode::Read, .., move |result| {
            outcome.set(result.is_ok()).ok();
        });
    }

    /// `None` while the bytes are on their way, and if they never come.
    pub fn take<T>(&mut self, read: impl FnOnce(&[u8]) -> T) -> Option<T> {
        let is_mapped = *self.outcome.as_ref()?.get()?;
        self.outcome = None;
        if !is_mapped {
            return None;
        }
        let value = read(&self.buffer.get_mapped_range(..).ok()?);
        self.buffer.unmap();
        Some(value)
    }
}
