//! The real GPU, as the device that the last-good logic loads plans into.

use std::sync::Arc;

use super::Purpose;
use super::last_good::Device;
use crate::gpu::{BackgroundBuilds, FinishedJob, Gpu, PipelineJob, Preparer, Scene};
use crate::plan::{Fault, Plan};

pub(super) struct Scenes {
    pub preparer: Preparer,
    pub running: Arc<Scene>,
    /// Kept alive, so that going back from an endless loop builds nothing.
    earlier: Arc<Scene>,
    background: BackgroundBuilds,
}

impl Scenes {
    pub fn new(gpu: Gpu, purpose: Purpose) -> Scenes {
        Scenes {
            preparer: match purpose {
                Purpose::Window => Preparer::for_window(gpu),
                Purpose::Export => Preparer::exact(gpu),
            },
            running: Arc::default(),
            earlier: Arc::default(),
            background: BackgroundBuilds::default(),
        }
    }

    /// `edited` is the pass that the user last changed.
    pub fn next_background_job(&mut self, edited: Option<&str>) -> Option<PipelineJob> {
        self.background
            .next_job(&self.preparer, &self.running, edited)
    }

    /// True if a faster scene has taken the place of the running one.
    pub fn take_in(&mut self, finished: FinishedJob) -> bool {
        let faster = self
            .background
            .take_in(&mut self.preparer, finished, &self.running);
        let Some(faster) = faster else {
            return false;
        };
        self.running = Arc::new(faster);
        true
    }
}

impl Device for Scenes {
    fn load(&mut self, plan: Arc<Plan>) -> Result<(), Vec<Fault>> {
        let scene = self.preparer.prepare(plan, &self.running)?;
        self.earlier = std::mem::replace(&mut self.running, Arc::new(scene));
        Ok(())
    }
}
