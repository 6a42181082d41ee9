//! GPU time for each pass, from timestamp queries that are read back without waiting.

use wgpu::BufferUsages;

use super::download::Download;
use super::{Gpu, Scene};
use crate::plan::PassId;

const QUERIES: u32 = wgpu::QUERY_SET_MAX_QUERIES;
/// A pass that runs more often than this in a frame has the rest of its time estimated.
const TIMED_RUNS: u32 = 16;

struct Tally {
    pass: String,
    runs: u32,
    /// The first query of each timed run.
    queries: Vec<u32>,
}

impl Tally {
    fn total_ticks(&self, durations: &[u64]) -> f64 {
        let timed: u64 = self
            .queries
            .iter()
            .map(|&query| durations[query as usize / 2])
            .sum();
        timed as f64 * f64::from(self.runs) / self.queries.len().max(1) as f64
    }
}

/// The ticks that each run adds to the frame, from its start and its end.
///
/// Apple's GPUs begin a pass before the last has ended, so the overlap counts only for the earlier
/// one. Some also give zero for a timestamp, and then nothing can be said.
fn durations(timestamps: &[u64]) -> Option<Vec<u64>> {
    if timestamps.contains(&0) {
        return None;
    }
    let mut durations = Vec::new();
    let mut busy_until = 0;
    for &[start, end] in timestamps.as_chunks().0 {
        durations.push(end.saturating_sub(start.max(busy_until)));
        busy_until = busy_until.max(end);
    }
    Some(durations)
}

/// Two queries, for the start and the end of one run.
pub(super) struct Timestamps<'a> {
    query_set: &'a wgpu::QuerySet,
    first: u32,
}

impl<'a> Timestamps<'a> {
    pub fn for_render_pass(self) -> wgpu::RenderPassTimestampWrites<'a> {
        wgpu::RenderPassTimestampWrites {
            query_set: self.query_set,
            beginning_of_pass_write_index: Some(self.first),
            end_of_pass_write_index: Some(self.first + 1),
        }
    }

    pub fn for_compute_pass(self) -> wgpu::ComputePassTimestampWrites<'a> {
        wgpu::ComputePassTimestampWrites {
            query_set: self.query_set,
            beginning_of_pass_write_index: Some(self.first),
            end_of_pass_write_index: Some(self.first + 1),
        }
    }
}

pub(crate) struct Timer {
    query_set: wgpu::QuerySet,
    resolved: wgpu::Buffer,
    download: Download,
    /// One for each pass of the frame that is being timed.
    tallies: Vec<Tally>,
    queries_used: u32,
    milliseconds_per_tick: f64,
}

impl Timer {
    /// `None` where the GPU has no timestamp queries.
    pub fn new(gpu: &Gpu) -> Option<Timer> {
        if !gpu
            .device
            .features()
            .contains(wgpu::Features::TIMESTAMP_QUERY)
        {
            return None;
        }
        let bytes = u64::from(QUERIES * wgpu::QUERY_SIZE);
        let usage = BufferUsages::QUERY_RESOLVE | BufferUsages::COPY_SRC;
        Some(Timer {
            query_set: gpu.device.create_query_set(&wgpu::QuerySetDescriptor {
                label: Some("pass times"),
                ty: wgpu::QueryType::Timestamp,
                count: QUERIES,
            }),
            resolved: gpu.buffer("pass times", bytes, usage),
            download: Download::new(gpu, "pass times: download", bytes),
            tallies: Vec::new(),
            queries_used: 0,
            milliseconds_per_tick: f64::from(gpu.queue.get_timestamp_period()) * 1e-6,
        })
    }

    pub fn is_busy(&self) -> bool {
        self.download.is_busy()
    }

    /// Must not be called while busy.
    pub(super) fn begin(&mut self, scene: &Scene) {
        self.queries_used = 0;
        self.tallies.clear();
        for pass in &scene.passes {
            self.tallies.push(Tally {
                pass: pass.spec.label.clone(),
                runs: 0,
                queries: Vec::new(),
            });
        }
    }

    /// Counts a run, and gives its queries if it is to be timed.
    pub(super) fn reserve(&mut self, pass: PassId) -> Option<Timestamps<'_>> {
        let tally = &mut self.tallies[pass.order()];
        tally.runs += 1;
        if tally.runs > TIMED_RUNS || self.queries_used >= QUERIES {
            return None;
        }
        let first = self.queries_used;
        self.queries_used += 2;
        tally.queries.push(first);
        Some(Timestamps {
            query_set: &self.query_set,
            first,
        })
    }

    pub(super) fn end(&mut self, encoder: &mut wgpu::CommandEncoder) {
        if self.queries_used == 0 {
            return;
        }
        let bytes = u64::from(self.queries_used * wgpu::QUERY_SIZE);
        encoder.resolve_query_set(&self.query_set, 0..self.queries_used, &self.resolved, 0);
        encoder.copy_buffer_to_buffer(&self.resolved, 0, &self.download.buffer, 0, bytes);
        self.download.request(encoder);
    }

    /// Milliseconds for each pass of the last timed frame, once they have arrived. Empty if the GPU
    /// gave none that can be believed.
    pub fn take(&mut self) -> Option<Vec<(String, f64)>> {
        self.download.take(|bytes| {
            let timestamps: &[u64] = bytemuck::cast_slice(bytes);
            let Some(durations) = durations(&timestamps[..self.queries_used as usize]) else {
                return Vec::new();
            };
            let mut times = Vec::new();
            for tally in &self.tallies {
                let ticks = tally.total_ticks(&durations);
                times.push((tally.pass.clone(), ticks * self.milliseconds_per_tick));
            }
            times
        })
    }
}

#[cfg(test)]
mod tests {
    use super::durations;

    #[test]
    fn passes_that_overlap_add_up_to_the_frame_and_zeros_give_no_times() {
        assert_eq!(durations(&[10, 14, 15, 20]), Some(vec![4, 5]));
        assert_eq!(
            durations(&[10, 30, 11, 35, 12, 33, 20, 50]),
            Some(vec![20, 5, 0, 15])
        );
        assert_eq!(durations(&[10, 14, 15, 0]), None);
    }
}
