//! GPU time for each pass, from timestamp queries that are read back without waiting.

use super::Gpu;
use super::download::Download;
use crate::plan::Plan;

const QUERIES: u32 = wgpu::QUERY_SET_MAX_QUERIES;
/// A pass that runs more often than this in a frame has the rest of its time estimated.
const TIMED_RUNS: u32 = 16;

#[derive(Clone, Default)]
struct Tally {
    pass: String,
    runs: u32,
    /// The first query of each timed run.
    queries: Vec<u32>,
}

pub(crate) struct Timer {
    pub(super) queries: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    download: Download,
    tallies: Vec<Tally>,
    used: u32,
    nanoseconds_per_tick: f64,
}

impl Timer {
    /// `None` where the GPU has no timestamp queries.
    pub fn new(gpu: &Gpu) -> Option<Timer> {
        let bytes = u64::from(QUERIES * wgpu::QUERY_SIZE);
        gpu.device
            .features()
            .contains(wgpu::Features::TIMESTAMP_QUERY)
            .then(|| Timer {
                queries: gpu.device.create_query_set(&wgpu::QuerySetDescriptor {
                    label: None,
                    ty: wgpu::QueryType::Timestamp,
                    count: QUERIES,
                }),
                resolved: gpu.buffer(
                    bytes,
                    wgpu::BufferUsages::QUERY_RESOLVE | wgpu::BufferUsages::COPY_SRC,
                ),
                download: Download::new(gpu, bytes),
                tallies: Vec::new(),
                used: 0,
                nanoseconds_per_tick: f64::from(gpu.queue.get_timestamp_period()),
            })
    }

    pub fn is_busy(&self) -> bool {
        self.download.is_busy()
    }

    /// False while an earlier frame's times are still on their way; this frame then goes untimed.
    pub(super) fn begin(&mut self, plan: &Plan) -> bool {
        if !self.download.is_busy() {
            self.tallies = plan
                .steps
                .iter()
                .map(|step| Tally {
                    pass: plan.pass(step).name.value.clone(),
                    ..Tally::default()
                })
                .collect();
            self.used = 0;
        }
        !self.download.is_busy()
    }

    /// The query for the start of a run; the one after it is for the end.
    pub(super) fn reserve(&mut self, step: usize) -> Option<u32> {
        let tally = &mut self.tallies[step];
        tally.runs += 1;
        (tally.runs <= TIMED_RUNS && self.used < QUERIES).then(|| {
            tally.queries.push(self.used);
            self.used += 2;
            self.used - 2
        })
    }

    pub(super) fn end(&mut self, encoder: &mut wgpu::CommandEncoder) {
        if self.used > 0 {
            encoder.resolve_query_set(&self.queries, 0..self.used, &self.resolved, 0);
            encoder.copy_buffer_to_buffer(
                &self.resolved,
                0,
                &self.download.buffer,
                0,
                u64::from(self.used * wgpu::QUERY_SIZE),
            );
            self.download.request(encoder);
        }
    }

    /// Milliseconds for each pass of the last timed frame, once they have arrived.
    pub fn take(&mut self) -> Option<Vec<(String, f64)>> {
        self.download.take(|bytes| {
            let ticks: &[u64] = bytemuck::cast_slice(bytes);
            let milliseconds = |tally: &Tally| {
                let timed: f64 = tally
                    .queries
                    .iter()
                    .map(|&start| {
                        ticks[start as usize + 1].saturating_sub(ticks[start as usize]) as f64
                    })
                    .sum();
                timed * self.nanoseconds_per_tick * 1e-6 * f64::from(tally.runs)
                    / tally.queries.len().max(1) as f64
            };
            self.tallies
                .iter()
                .map(|tally| (tally.pass.clone(), milliseconds(tally).abs()))
                .collect()
        })
    }
}
