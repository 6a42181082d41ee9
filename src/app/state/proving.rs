//! Follows each version on trial from its build to the end of its first frame on the GPU.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use crate::gpu::Gpu;
use crate::recovery::Trials;

pub(in crate::app) struct Proving {
    pub trials: Arc<Trials>,
    /// The numbers of the latest trial whose build has arrived, and of the latest that has passed.
    arrived: u64,
    passed: u64,
    first_frame: Option<FirstFrame>,
}

struct FirstFrame {
    trial: u64,
    is_finished: Arc<AtomicBool>,
}

impl Proving {
    pub(super) fn new(trials: Arc<Trials>) -> Proving {
        Proving {
            trials,
            arrived: 0,
            passed: 0,
            first_frame: None,
        }
    }

    pub(super) fn note_arrival(&mut self, trial: u64) {
        self.arrived = trial;
    }

    pub fn wants_frame(&self) -> bool {
        self.passed < self.arrived
    }

    /// Call when a frame has been submitted.
    pub fn note_frame(&mut self, gpu: &Gpu) {
        if !self.wants_frame() || self.first_frame.is_some() {
            return;
        }

        let is_finished = Arc::new(AtomicBool::new(false));
        self.first_frame = Some(FirstFrame {
            trial: self.arrived,
            is_finished: is_finished.clone(),
        });
        gpu.queue
            .on_submitted_work_done(move || is_finished.store(true, Ordering::Release));
    }

    pub fn note_skipped_frame(&self) {
        self.trials.adjourn(self.arrived);
    }

    /// Call after the GPU was polled or waited for.
    pub fn pass_if_finished(&mut self, gpu: &Gpu) {
        let Some(frame) = &self.first_frame else {
            return;
        };
        // A lost device calls all of its work done.
        if frame.is_finished.load(Ordering::Acquire) && !gpu.is_lost() {
            self.trials.pass(frame.trial);
            self.passed = frame.trial;
            self.first_frame = None;
        }
    }
}
