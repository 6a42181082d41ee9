//! Values that are on the move, as under a dragged slider.
//!
//! Writing a value into the pipeline's draft parses and rewrites its text, and starts a build. So only
//! the first value of a run is written at once: that starts the undo step, and shows whether the file
//! can take the value at all. The later ones wait here, and only the last of them is written.

use std::time::{Duration, Instant};

use crate::preset::Owner;
use crate::shader::Components;

/// A value that has not changed for this long is at rest. It is well within the time for which the
/// workspace keeps an undo step open.
const REST: Duration = Duration::from_millis(250);

#[derive(Clone, Debug, PartialEq)]
pub(in crate::app) struct ParamValue {
    pub owner: Owner,
    pub name: String,
    pub components: Components,
}

impl ParamValue {
    fn is_of_same_param(&self, other: &ParamValue) -> bool {
        self.owner == other.owner && self.name == other.name
    }
}

struct Run {
    latest: ParamValue,
    changed_at: Instant,
    is_written: bool,
}

impl Run {
    fn is_at_rest(&self, now: Instant) -> bool {
        now >= self.changed_at + REST
    }
}

/// A run of changes for each parameter that is moving.
#[derive(Default)]
pub(super) struct PendingValues {
    runs: Vec<Run>,
}

impl PendingValues {
    pub fn is_empty(&self) -> bool {
        self.runs.is_empty()
    }

    pub fn is_moving(&self, value: &ParamValue) -> bool {
        self.runs
            .iter()
            .any(|run| run.latest.is_of_same_param(value))
    }

    /// Starts a run with a value that has been written.
    pub fn start_run(&mut self, value: ParamValue, now: Instant) {
        self.runs.push(Run {
            latest: value,
            changed_at: now,
            is_written: true,
        });
    }

    pub fn continue_run(&mut self, value: &ParamValue, now: Instant) {
        for run in &mut self.runs {
            if run.latest.is_of_same_param(value) {
                run.latest.components = value.components;
                run.changed_at = now;
                run.is_written = false;
            }
        }
    }

    pub fn has_unwritten(&self) -> bool {
        self.runs.iter().any(|run| !run.is_written)
    }

    pub fn unwritten(&self) -> impl Iterator<Item = &ParamValue> {
        self.runs
            .iter()
            .filter(|run| !run.is_written)
            .map(|run| &run.latest)
    }

    /// The values for the caller to write. Their runs go on.
    pub fn take_unwritten(&mut self) -> Vec<ParamValue> {
        let values = self.unwritten().cloned().collect();
        for run in &mut self.runs {
            run.is_written = true;
        }
        values
    }

    pub fn any_at_rest(&self, now: Instant) -> bool {
        self.runs.iter().any(|run| run.is_at_rest(now))
    }

    pub fn end_runs_at_rest(&mut self, now: Instant) {
        self.runs.retain(|run| !run.is_at_rest(now));
    }

    pub fn end_all_runs(&mut self) {
        self.runs.clear();
    }
}
