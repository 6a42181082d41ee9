//! Which passes run in a frame, and how often: `repeat`, `sweep`, `once` and `rate`.

use std::collections::HashMap;
use std::ops::Range;

use super::Moment;
use super::once::OncePasses;
use crate::plan::{ActivePass, PassId, Plan};

/// The most simulated time that one live frame makes up for. Beyond it a simulation slows down,
/// where catching up would make every frame slower than the last.
const LIVE_CATCH_UP_SECONDS: f64 = 0.1;
const MAX_RUNS_PER_FRAME: usize = 1 << 16;
/// 60 × (1 / 60) must be one whole step.
const ROUNDING_STEPS: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stepping {
    /// Keeps up with the wall clock, and lets simulations fall behind on a slow machine.
    Live,
    /// Takes every fixed-rate step.
    Exact,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Run {
    pub pass: PassId,
    /// Counts the runs of `repeat` and `sweep`.
    pub number: u32,
    pub moment: Moment,
}

/// Counts the steps of all passes of one rate, so that they always step together.
#[derive(Default)]
struct StepClock {
    /// The fraction of a step that is owed.
    owed: f64,
    /// The numbers of the steps that this frame takes.
    due: Range<u32>,
}

impl StepClock {
    fn advance(&mut self, steps: f64) {
        self.owed += steps;
        let whole = (self.owed + ROUNDING_STEPS).floor();
        self.owed -= whole;
        let count = (whole as u32).min(MAX_RUNS_PER_FRAME as u32);
        self.due = self.due.end..self.due.end.saturating_add(count);
    }

    fn moment_of(&self, step: u32, rate: f64, frame: Moment) -> Moment {
        let steps_ago = f64::from(self.due.end - 1 - step) + self.owed.max(0.0);
        Moment {
            time: frame.time - steps_ago / rate,
            delta: 1.0 / rate,
            index: step,
        }
    }
}

pub(super) struct Scheduler {
    stepping: Stepping,
    pub once: OncePasses,
    /// By the bits of the rate.
    clocks: HashMap<u64, StepClock>,
}

impl Scheduler {
    pub fn new(stepping: Stepping) -> Scheduler {
        Scheduler {
            stepping,
            once: OncePasses::default(),
            clocks: HashMap::new(),
        }
    }

    pub fn reset(&mut self) {
        *self = Scheduler::new(self.stepping);
    }

    /// Keeps one clock for each rate of the plan. Those that it had go on counting.
    pub fn fit_clocks(&mut self, plan: &Plan) {
        let mut old = std::mem::take(&mut self.clocks);
        for rate in plan.active.iter().filter_map(|pass| pass.spec.rate) {
            let clock = old.remove(&rate.to_bits()).unwrap_or_default();
            self.clocks.entry(rate.to_bits()).or_insert(clock);
        }
    }

    pub fn runs(&mut self, plan: &Plan, moment: Moment) -> Vec<Run> {
        let seconds = match self.stepping {
            Stepping::Live => moment.delta.min(LIVE_CATCH_UP_SECONDS),
            Stepping::Exact => moment.delta,
        };
        for (&rate, clock) in &mut self.clocks {
            clock.advance(f64::from_bits(rate) * seconds);
        }

        let mut runs = Vec::new();
        for neighbours in plan.active.chunk_by(|a, b| a.spec.rate == b.spec.rate) {
            match neighbours[0].spec.rate {
                Some(rate) => self.add_steps(neighbours, rate, moment, &mut runs),
                None => self.add_due(neighbours, moment, &mut runs),
            }
        }
        runs
    }

    fn add_due(&mut self, passes: &[ActivePass], moment: Moment, runs: &mut Vec<Run>) {
        for pass in passes {
            if self.once.is_due(pass) {
                self.once.mark_done(pass);
                add_runs(pass, moment, runs);
            }
        }
    }

    /// Neighbours step together, as A B A B.
    fn add_steps(&self, passes: &[ActivePass], rate: f64, frame: Moment, runs: &mut Vec<Run>) {
        let clock = &self.clocks[&rate.to_bits()];
        for step in clock.due.clone() {
            if runs.len() >= MAX_RUNS_PER_FRAME {
                return;
            }
            for pass in passes {
                add_runs(pass, clock.moment_of(step, rate, frame), runs);
            }
        }
    }
}

fn add_runs(pass: &ActivePass, moment: Moment, runs: &mut Vec<Run>) {
    for number in 0..pass.spec.runs() {
        runs.push(Run {
            pass: pass.id,
            number,
            moment,
        });
    }
}
