//! Gets round a driver that compiles a pipeline at its first draw, on the queue, as Mesa's software
//! driver does. That would freeze the picture, however early a worker made the pipeline.
//!
//! A tiny draw on another device makes the driver compile there and fill its disk cache.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use super::assets::Assets;
use super::pipeline::Pipeline;
use super::{Gpu, Observer, Renderer, Scene};
use crate::frame::{Input, Moment, PipelineSpec};
use crate::plan::{ActivePass, Plan};
use crate::preset::Size;

pub(super) struct Precompiler {
    main: Gpu,
    /// There is one for each build that runs at a time.
    spare_devices: Mutex<Vec<Gpu>>,
}

impl Precompiler {
    /// `None` where the driver does not need one, or has no cache for it to fill.
    pub fn if_needed(gpu: &Gpu) -> Option<Arc<Precompiler>> {
        let cache_is_off = std::env::var("MESA_SHADER_CACHE_DISABLE")
            .is_ok_and(|value| value == "true" || value == "1");
        if !gpu.is_llvmpipe() || cache_is_off {
            return None;
        }
        Some(Arc::new(Precompiler {
            main: gpu.clone(),
            spare_devices: Mutex::default(),
        }))
    }

    /// A failure costs only a freeze, so none is reported.
    pub fn compile(&self, plan: &Plan, pass: &ActivePass, spec: &PipelineSpec, picture: Size) {
        let spare = self.spare_devices().pop();
        let Some(gpu) = spare.or_else(|| self.main.sibling().ok()) else {
            return;
        };
        let Some(scene) = miniature_scene(&gpu, plan.miniature(pass, picture), spec) else {
            return;
        };

        let mut renderer = Renderer::for_scene(gpu.clone(), scene);
        let moment = Moment {
            time: 1.0,
            delta: 1.0 / 60.0,
            index: 1,
        };
        gpu.unless_lost(|| renderer.draw(moment, &Input::default(), Observer::default()));
        gpu.wait();
        if !gpu.is_lost() {
            self.spare_devices().push(gpu);
        }
    }

    fn spare_devices(&self) -> MutexGuard<'_, Vec<Gpu>> {
        self.spare_devices
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

fn miniature_scene(gpu: &Gpu, plan: Plan, spec: &PipelineSpec) -> Option<Scene> {
    let pipeline = Pipeline::build(gpu, spec, plan.active.first()?).ok()?;
    let assets = Assets::default().upload(gpu, &plan).ok()?;
    Some(Scene::new(Arc::new(plan), vec![Arc::new(pipeline)], assets))
}
