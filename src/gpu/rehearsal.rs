//! Gets round a driver that compiles a pipeline at its first draw, on the queue, as Mesa's software
//! driver does. That would freeze the picture, however early a worker made the pipeline.
//!
//! A tiny draw on another device makes the driver compile there and fill its disk cache.

use std::sync::{Arc, Mutex, PoisonError};

use super::pipeline::{Pipeline, PipelineKey};
use super::{Gpu, Observer, Preparer, Renderer};
use crate::frame::{Input, Moment};
use crate::plan::{Plan, Step};
use crate::preset::Size;

/// Spare devices, one for each build that runs at a time.
pub(super) struct Rehearsals {
    main: Gpu,
    idle: Mutex<Vec<Gpu>>,
}

impl Rehearsals {
    /// `None` where the driver does not need them, or has no cache for them to fill.
    pub fn if_needed(gpu: &Gpu) -> Option<Arc<Rehearsals>> {
        let has_cache = !std::env::var("MESA_SHADER_CACHE_DISABLE")
            .is_ok_and(|value| value == "true" || value == "1");
        (gpu.is_llvmpipe() && has_cache).then(|| {
            Arc::new(Rehearsals {
                main: gpu.clone(),
                idle: Mutex::default(),
            })
        })
    }

    /// A failure costs only a freeze, so none is reported.
    pub fn rehearse(
        &self,
        plan: &Plan,
        step: &Step,
        key: &PipelineKey,
        picture: Size,
    ) -> Option<()> {
        let spare = self
            .idle
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .pop();
        let gpu = spare.or_else(|| self.main.sibling().ok())?;
        let pipeline = Arc::new(Pipeline::build(&gpu, key, &step.shader).ok()?);
        let scene = Preparer::exact(gpu.clone())
            .assemble(Arc::new(plan.miniature(step, picture)), vec![pipeline])
            .ok()?;
        let mut renderer = Renderer::new(gpu.clone(), [1, 1], false);
        renderer.swap(Arc::new(scene));
        renderer.draw(
            Moment {
                time: 1.0,
                delta: 1.0 / 60.0,
                index: 1,
            },
            &Input::default(),
            Observer::default(),
        );
        gpu.wait();
        self.idle
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .push(gpu);
        Some(())
    }
}
