//! Undo and redo. Each step is a copy of all the drafts, which is cheap because they share their texts.

use std::mem;
use std::time::{Duration, Instant};

use super::Drafts;
use crate::files::FilePath;
use crate::preset::Edit;

const MAX_UNDO_STEPS: usize = 500;
/// Changes to one thing that follow each other this closely are one step to undo.
const SAME_GESTURE: Duration = Duration::from_millis(800);

/// A change that the next one may continue, as in a drag or a typed word.
pub(super) enum Gesture {
    Typing(FilePath),
    Setting(Edit),
}

impl Gesture {
    fn continues(&self, earlier: &Gesture) -> bool {
        match (self, earlier) {
            (Gesture::Typing(path), Gesture::Typing(earlier)) => path == earlier,
            (Gesture::Setting(edit), Gesture::Setting(earlier)) => edit.replaces(earlier),
            _ => false,
        }
    }
}

struct LastGesture {
    gesture: Gesture,
    at: Instant,
}

impl LastGesture {
    fn is_recent(&self) -> bool {
        self.at.elapsed() < SAME_GESTURE
    }
}

#[derive(Default)]
pub(super) struct History {
    undo: Vec<Drafts>,
    redo: Vec<Drafts>,
    last: Option<LastGesture>,
}

impl History {
    /// Takes note of the drafts as they are before a change.
    pub fn record(&mut self, before: &Drafts, gesture: Option<Gesture>) {
        let is_same_step = match (&gesture, &self.last) {
            (Some(gesture), Some(last)) => last.is_recent() && gesture.continues(&last.gesture),
            _ => false,
        };
        if !is_same_step {
            self.undo.push(before.clone());
            if self.undo.len() > MAX_UNDO_STEPS {
                self.undo.remove(0);
            }
        }

        self.redo.clear();
        self.last = gesture.map(|gesture| LastGesture {
            gesture,
            at: Instant::now(),
        });
    }

    pub fn prolong_gesture(&mut self) {
        if let Some(last) = &mut self.last
            && last.is_recent()
        {
            last.at = Instant::now();
        }
    }

    pub fn end_gesture(&mut self) {
        self.last = None;
    }

    pub fn can_undo(&self) -> bool {
        !self.undo.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.redo.is_empty()
    }

    /// Takes `drafts` one step back, if there is one.
    pub fn undo(&mut self, drafts: &mut Drafts) {
        if let Some(earlier) = self.undo.pop() {
            let current = mem::replace(drafts, earlier);
            self.redo.push(current);
            self.end_gesture();
        }
    }

    /// Takes `drafts` one step forward, if there is one.
    pub fn redo(&mut self, drafts: &mut Drafts) {
        if let Some(later) = self.redo.pop() {
            let current = mem::replace(drafts, later);
            self.undo.push(current);
            self.end_gesture();
        }
    }

    /// Every state that undo or redo can lead to.
    pub fn steps_mut(&mut self) -> impl Iterator<Item = &mut Drafts> {
        self.undo.iter_mut().chain(&mut self.redo)
    }
}
