//! The threads that build pipelines. Nobody has to wait for one, so a newer save can overtake it.
//!
//! A driver cannot be stopped while it compiles. A build that is no longer wanted is *abandoned*:
//! it runs to its end, and what may start beside it is limited instead.

use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::{self, JoinHandle};
use std::time::Instant;

use super::job::{FinishedJob, PipelineJob};
use crate::frame::PipelineSpec;

const MOST_ABANDONED: usize = 2;
/// Beyond that number, a shader may still start if the abandoned ones are all this many times its
/// size. So a mended shader gets through, and all that run take little more memory than two.
const SMALLER_BY: u64 = 4;

/// Called on a build's own thread, when it has ended.
pub(crate) type OnFinish = Arc<dyn Fn() + Send + Sync>;

struct Running {
    spec: PipelineSpec,
    started: Instant,
    size: u64,
    thread: JoinHandle<()>,
}

pub(super) struct Builders {
    running: Vec<Running>,
    results: Receiver<FinishedJob>,
    to_results: Sender<FinishedJob>,
    on_finish: OnFinish,
    cores: usize,
}

impl Builders {
    pub fn new(on_finish: OnFinish) -> Builders {
        let (to_results, results) = channel();
        Builders {
            running: Vec::new(),
            results,
            to_results,
            on_finish,
            cores: thread::available_parallelism().map_or(1, usize::from),
        }
    }

    /// When the build of this pipeline began, if it is running.
    pub fn started(&self, spec: &PipelineSpec) -> Option<Instant> {
        let job = self.running.iter().find(|job| job.spec == *spec)?;
        Some(job.started)
    }

    /// Whether a shader of this size can start now. Builds that are not `wanted` are abandoned.
    pub fn has_room(&self, size: u64, wanted: &[PipelineSpec]) -> bool {
        let abandoned: Vec<u64> = self
            .running
            .iter()
            .filter(|job| !wanted.contains(&job.spec))
            .map(|job| job.size)
            .collect();
        let has_free_core = self.running.len() - abandoned.len() < self.cores;
        has_free_core && may_start_beside(&abandoned, size)
    }

    pub fn start(&mut self, job: PipelineJob) {
        let spec = job.spec.clone();
        let size = job.size();
        let results = self.to_results.clone();
        let on_finish = self.on_finish.clone();
        let thread = thread::spawn(move || {
            results.send(job.run()).ok();
            on_finish();
        });
        self.running.push(Running {
            spec,
            started: Instant::now(),
            size,
            thread,
        });
    }

    /// The next build to end, if one does by the deadline.
    pub fn next_finished(&mut self, deadline: Instant) -> Option<FinishedJob> {
        let patience = deadline.saturating_duration_since(Instant::now());
        let finished = self.results.recv_timeout(patience).ok()?;
        for job in self.running.extract_if(.., |job| job.spec == finished.spec) {
            job.thread.join().ok();
        }
        Some(finished)
    }
}

/// Drivers crash when a process exits in the usual way while a thread is still compiling.
impl Drop for Builders {
    fn drop(&mut self) {
        for job in self.running.drain(..) {
            job.thread.join().ok();
        }
    }
}

fn may_start_beside(abandoned: &[u64], size: u64) -> bool {
    abandoned.len() < MOST_ABANDONED || abandoned.iter().all(|&other| SMALLER_BY * size < other)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn builds_that_never_end_are_bounded_in_number_and_size() {
        const LARGEST: u64 = 1 << 20;
        for seed in 0..50 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut abandoned = Vec::new();
            for _ in 0..1000 {
                let size = LARGEST >> random.u32(..=20);
                if may_start_beside(&abandoned, size) {
                    abandoned.push(size);
                }
            }
            assert!(abandoned.len() <= 2 + 10, "{abandoned:?}");
            assert!(
                abandoned.iter().sum::<u64>() <= LARGEST * 7 / 3,
                "{abandoned:?}"
            );
        }
        assert!(may_start_beside(&[LARGEST; 2], 1000));
    }
}
