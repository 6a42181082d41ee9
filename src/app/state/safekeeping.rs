//! The open project's run in the store, and what the user has yet to hear or decide of it.

use std::time::{Duration, Instant};

use crate::app::Waker;
use crate::files::{Diagnostic, FilePath};
use crate::recovery::{LeftElsewhere, LeftJournal, Origin, Run, Store};

/// With no panels, a question leaves the picture alone after this long. The panels bring it back.
const TIME_WITHOUT_PANELS: Duration = Duration::from_secs(20);

pub(in crate::app) struct Safekeeping {
    pub run: Run,
    pub left_elsewhere: Vec<LeftElsewhere>,
    /// The user has put off deciding about the journals that earlier runs left.
    pub is_postponed: bool,
    has_told_of_fault: bool,
    opened_at: Instant,
    store: Store,
    wake: Waker,
}

impl Safekeeping {
    pub fn start(store: Store, origin: Origin, pipeline: &FilePath, wake: Waker) -> Safekeeping {
        Safekeeping {
            left_elsewhere: store.left_elsewhere(&origin),
            run: store.start_run(origin, pipeline, wake.clone()),
            is_postponed: false,
            has_told_of_fault: false,
            opened_at: Instant::now(),
            store,
            wake,
        }
    }

    /// Removes this run's journal and starts a run on another project. Gives the finished one.
    pub(super) fn move_to(&mut self, origin: Origin, pipeline: &FilePath) -> Run {
        self.run.finish();
        let next = Safekeeping::start(self.store.clone(), origin, pipeline, self.wake.clone());
        std::mem::replace(self, next).run
    }

    /// The latest journal that the user has neither restored nor discarded.
    pub fn offer(&self) -> Option<&LeftJournal> {
        self.run.left.iter().find(|left| !left.is_discarded)
    }

    pub fn offer_count(&self) -> usize {
        self.run
            .left
            .iter()
            .filter(|left| !left.is_discarded)
            .count()
    }

    pub fn discard_offer(&mut self) {
        if let Some(offer) = self.run.left.iter_mut().find(|left| !left.is_discarded) {
            offer.is_discarded = true;
        }
    }

    pub fn can_restore(&self) -> bool {
        self.index_to_restore().is_some()
    }

    pub(super) fn take_to_restore(&mut self) -> Option<LeftJournal> {
        let mut left = self.run.left.remove(self.index_to_restore()?);
        left.is_discarded = false;
        Some(left)
    }

    /// The latest that can be read. One that was discarded comes after all the others.
    fn index_to_restore(&self) -> Option<usize> {
        let left = &self.run.left;
        (0..left.len())
            .filter(|&index| left[index].files.is_ok())
            .min_by_key(|&index| left[index].is_discarded)
    }

    /// How much longer a question may lie over a picture that has no panels.
    pub fn time_left_without_panels(&self) -> Duration {
        TIME_WITHOUT_PANELS.saturating_sub(self.opened_at.elapsed())
    }

    /// Why the journal cannot be written, the first time that this happens.
    pub fn take_new_fault(&mut self) -> Option<Diagnostic> {
        if self.has_told_of_fault {
            return None;
        }
        let fault = self.run.journal.fault()?;
        self.has_told_of_fault = true;
        Some(fault)
    }
}
