//! One pipeline to build, on any thread.

use std::sync::Arc;
use std::thread;

use super::Gpu;
use super::health::Refusal;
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
    pub(super) outcome: Result<Pipeline, Refusal>,
}

impl PipelineJob {
    /// What a driver's time and memory grow with.
    pub(super) fn size(&self) -> u64 {
        self.plan[self.pass].shader.inlined_size
    }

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
