//! The words that instruments write on the GPU, and reading them back without waiting.

use wgpu::{BindingResource, BufferUsages};

use super::download::Download;
use super::{Gpu, Scene};
use crate::plan::PassId;
use crate::shader::instrument::{Finding, HostContents};

/// The largest alignment that a device may ask of a storage buffer's offset.
const SLOT_BYTES: u64 = 256;
const WORD_BYTES: u64 = 4;

struct Slot {
    pass: PassId,
    binding: usize,
    read: fn(u32) -> Option<Finding>,
    /// Of the pass's code and values in the frame that is being read back.
    signature: u64,
    is_delivered: bool,
}

pub(super) struct Report {
    pub pass: PassId,
    pub signature: u64,
    pub finding: Finding,
}

pub(super) struct Reports {
    slots: Vec<Slot>,
    /// A word stays written until `clear`.
    buffer: wgpu::Buffer,
    download: Download,
}

impl Reports {
    pub fn new(gpu: &Gpu, scene: &Scene) -> Reports {
        let mut slots = Vec::new();
        for pass in &scene.passes {
            for (binding, buffer) in pass.pipeline.additions.buffers.iter().enumerate() {
                if let HostContents::Report(read) = buffer.contents {
                    slots.push(Slot {
                        pass: pass.id,
                        binding,
                        read,
                        signature: 0,
                        is_delivered: false,
                    });
                }
            }
        }
        let bytes = SLOT_BYTES * slots.len().max(1) as u64;
        let usage = BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
        Reports {
            slots,
            buffer: gpu.buffer("reports", bytes, usage),
            download: Download::new(gpu, "reports: download", bytes),
        }
    }

    /// The word behind one of a pass's host bindings.
    pub fn resource(&self, pass: PassId, binding: usize) -> BindingResource<'_> {
        let index = self
            .slots
            .partition_point(|slot| (slot.pass, slot.binding) < (pass, binding));
        BindingResource::Buffer(wgpu::BufferBinding {
            buffer: &self.buffer,
            offset: SLOT_BYTES * index as u64,
            size: wgpu::BufferSize::new(WORD_BYTES),
        })
    }

    pub fn clear(&mut self, gpu: &Gpu) {
        if self.slots.is_empty() {
            return;
        }
        gpu.queue
            .write_buffer(&self.buffer, 0, &vec![0; self.buffer.size() as usize]);
        for slot in &mut self.slots {
            slot.is_delivered = false;
        }
    }

    pub fn is_busy(&self) -> bool {
        self.download.is_busy()
    }

    /// Asks for the words as they stand after this encoder, unless an earlier answer is awaited.
    pub fn request(
        &mut self,
        encoder: &mut wgpu::CommandEncoder,
        signature_of: impl Fn(PassId) -> u64,
    ) {
        if self.slots.is_empty() || self.download.is_busy() {
            return;
        }
        for slot in &mut self.slots {
            slot.signature = signature_of(slot.pass);
        }
        encoder.copy_buffer_to_buffer(&self.buffer, 0, &self.download.buffer, 0, None);
        self.download.request(encoder);
    }

    /// Each finding is given once.
    pub fn take(&mut self) -> Vec<Report> {
        let words = self
            .download
            .take(first_word_of_each_slot)
            .unwrap_or_default();
        let mut reports = Vec::new();
        for (slot, word) in self.slots.iter_mut().zip(words) {
            if !slot.is_delivered
                && let Some(finding) = (slot.read)(word)
            {
                slot.is_delivered = true;
                reports.push(Report {
                    pass: slot.pass,
                    signature: slot.signature,
                    finding,
                });
            }
        }
        reports
    }
}

fn first_word_of_each_slot(bytes: &[u8]) -> Vec<u32> {
    bytes
        .chunks(SLOT_BYTES as usize)
        .map(|slot| bytemuck::pod_read_unaligned(&slot[..WORD_BYTES as usize]))
        .collect()
}
