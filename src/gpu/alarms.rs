//! The host's own bindings for each step: the loop guard's alarm, tables, and literals for a variant that reads them.

use std::sync::Arc;

use wgpu::BufferUsages;

use super::download::Download;
use super::{Gpu, Scene};
use crate::files::Diagnostic;
use crate::frame::Values;
use crate::shader::instrument::{
    ALARM_BINDING, FIRST_TABLE_BINDING, LITERALS_BINDING, blamed_loop,
};

/// The largest alignment that a device may ask of a storage buffer's offset.
const SLOT_BYTES: u64 = 256;

/// A loop that ran out of budget.
#[derive(Clone, Debug)]
pub(crate) struct EndlessLoop {
    /// Of the pass's code and values at the time.
    pub signature: u64,
    pub loop_index: usize,
    pub diagnostic: Diagnostic,
}

struct Guarded {
    steps: Vec<usize>,
    /// A slot for each of `steps`. An alarm stays set until the scene or a value changes.
    buffer: wgpu::Buffer,
    download: Download,
    /// The steps' signatures in the frame that is being read back.
    signatures: Vec<u64>,
    reported: Vec<bool>,
}

#[derive(Default)]
pub(super) struct Alarms {
    scene: Arc<Scene>,
    /// One for each step that has any such binding.
    pub groups: Vec<Option<wgpu::BindGroup>>,
    guarded: Option<Guarded>,
}

impl Alarms {
    pub fn new(gpu: &Gpu, scene: &Arc<Scene>) -> Alarms {
        let steps: Vec<usize> = (0..scene.pipelines.len())
            .filter(|&step| scene.pipelines[step].is_guarded)
            .collect();
        let bytes = SLOT_BYTES * steps.len() as u64;
        let guarded = (bytes > 0).then(|| Guarded {
            buffer: gpu.buffer(
                bytes,
                BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST,
            ),
            download: Download::new(gpu, bytes),
            signatures: Vec::new(),
            reported: vec![false; steps.len()],
            steps,
        });
        let group = |(index, pipeline): (usize, &Arc<super::pipeline::Pipeline>)| {
            let layout = pipeline.host_layout.as_ref()?;
            let alarm = guarded.as_ref().and_then(|guarded| {
                let offset = SLOT_BYTES * guarded.steps.binary_search(&index).ok()? as u64;
                Some((
                    ALARM_BINDING,
                    wgpu::BindingResource::Buffer(wgpu::BufferBinding {
                        buffer: &guarded.buffer,
                        offset,
                        size: wgpu::BufferSize::new(4),
                    }),
                ))
            });
            let contents = bytemuck::cast_slice(&scene.plan.steps[index].shader.literals);
            let literals = pipeline
                .key
                .reads_literals
                .then(|| gpu.buffer_holding(contents, BufferUsages::STORAGE));
            let read_only = literals
                .iter()
                .map(|buffer| (LITERALS_BINDING, buffer))
                .chain((FIRST_TABLE_BINDING..).zip(&pipeline.tables));
            let entries = alarm
                .into_iter()
                .chain(read_only.map(|(binding, buffer)| (binding, buffer.as_entire_binding())));
            let entries: &Vec<_> = &entries
                .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
                .collect();
            Some(gpu.counted().create_bind_group(&wgpu::BindGroupDescriptor {
                label: None,
                layout,
                entries,
            }))
        };
        Alarms {
            groups: scene.pipelines.iter().enumerate().map(group).collect(),
            scene: scene.clone(),
            guarded,
        }
    }

    /// Gives every pass its budget again.
    pub fn silence(&mut self, gpu: &Gpu) {
        if let Some(guarded) = &mut self.guarded {
            gpu.queue
                .write_buffer(&guarded.buffer, 0, &vec![0; guarded.buffer.size() as usize]);
            guarded.reported.fill(false);
        }
    }

    pub fn is_busy(&self) -> bool {
        self.guarded
            .as_ref()
            .is_some_and(|guarded| guarded.download.is_busy())
    }

    /// Asks for the alarms as they stand after this frame, unless an earlier answer is still awaited.
    pub fn request(&mut self, encoder: &mut wgpu::CommandEncoder, values: &Values) {
        if let Some(guarded) = self
            .guarded
            .as_mut()
            .filter(|guarded| !guarded.download.is_busy())
        {
            let steps = guarded
                .steps
                .iter()
                .map(|&step| &self.scene.plan.steps[step]);
            guarded.signatures = steps
                .map(|step| step.signature(values.of_pass(step.index)))
                .collect();
            encoder.copy_buffer_to_buffer(&guarded.buffer, 0, &guarded.download.buffer, 0, None);
            guarded.download.request(encoder);
        }
    }

    /// Each alarm is given once.
    pub fn take(&mut self) -> Vec<EndlessLoop> {
        let Some(guarded) = &mut self.guarded else {
            return Vec::new();
        };
        let read = |bytes: &[u8]| {
            bytes
                .chunks(SLOT_BYTES as usize)
                .map(|slot| bytemuck::pod_read_unaligned(&slot[..4]))
                .collect::<Vec<u32>>()
        };
        let runaway = |(slot, alarm): (usize, u32)| {
            let (step, pipeline) = (
                &self.scene.plan.steps[guarded.steps[slot]],
                &self.scene.pipelines[guarded.steps[slot]],
            );
            let loop_index = blamed_loop(alarm)?;
            let place = step
                .shader
                .loops
                .get(loop_index)?
                .as_ref()
                .filter(|_| !std::mem::replace(&mut guarded.reported[slot], true))?;
            let help = format!(
                "it was stopped after {} iterations in pass `{}`. Mend its condition, or if it is meant to run so long, raise `loop_budget`",
                pipeline.key.budget?,
                self.scene.plan.pass(step).name
            );
            Some(EndlessLoop {
                loop_index,
                signature: guarded.signatures[slot],
                diagnostic: Diagnostic::at(place, "this loop did not end").help(help),
            })
        };
        guarded
            .download
            .take(read)
            .into_iter()
            .flatten()
            .enumerate()
            .filter_map(runaway)
            .collect()
    }
}
