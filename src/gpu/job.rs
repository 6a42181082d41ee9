//! One pipeline to build, on any thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::channel;
use std::thread;

use super::Gpu;
use super::pipeline::Pipeline;
use super::precompile::Precompiler;
use crate::frame::PipelineSpec;
use crate::plan::{PassId, Plan};
use crate::preset::Size;

pub(crate) struct PipelineJob {
    pub(super) gpu: Gpu,
    pub(super) precompiler: Option<Arc<Precompiler>>,
    /// The size that the pass will be drawn at.
    pub(super) picture: Size,
    pub(super) plan: Arc<Plan>,
    pub(super) pass: PassId,
    pub(super) spec: PipelineSpec,
}

pub(crate) struct FinishedJob {
    pub(super) spec: PipelineSpec,
    pub(super) outcome: Result<Pipeline, String>,
}

impl PipelineJob {
    pub fn run(&self) -> FinishedJob {
        let pass = &self.plan[self.pass];
        let outcome = thread::scope(|scope| {
            if let Some(precompiler) = &self.precompiler {
                let precompile = || precompiler.compile(&self.plan, pass, &self.spec, self.picture);
                thread::Builder::new().spawn_scoped(scope, precompile).ok();
            }
            Pipeline::build(&self.gpu, &self.spec, pass)
        });
        FinishedJob {
            spec: self.spec.clone(),
            outcome,
        }
    }
}

/// On every core. They finish in any order.
pub(super) fn run_all(jobs: &[PipelineJob]) -> Vec<FinishedJob> {
    let cores = thread::available_parallelism().map_or(1, usize::from);
    let next = AtomicUsize::new(0);
    let (results, finished) = channel();
    let work = || {
        while let Some(job) = jobs.get(next.fetch_add(1, Ordering::Relaxed)) {
            results.send(job.run()).ok();
        }
    };
    thread::scope(|scope| {
        for _ in 1..cores.min(jobs.len()) {
            thread::Builder::new().spawn_scoped(scope, work).ok();
        }
        work();
    });
    finished.try_iter().collect()
}
