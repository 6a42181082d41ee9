//! The real GPU, as the device that the last-good logic loads plans into.

use std::sync::Arc;
use std::time::Instant;

use super::last_good::{Device, NotLoaded};
use crate::files::Diagnostic;
use crate::gpu::{
    BackgroundBuilds, Compiling, FinishedJob, PipelineJob, Preparer, Scene, Unprepared,
};
use crate::plan::{ActivePass, Fault, Plan};

pub(super) struct Scenes {
    pub preparer: Preparer,
    pub running: Arc<Scene>,
    /// Kept alive, so that going back from an endless loop builds nothing.
    earlier: Arc<Scene>,
    background: BackgroundBuilds,
    /// When the files or the drafts last changed.
    pub last_edit: Instant,
    /// The names of the passes that loads have found to take long.
    pub compiling: Vec<String>,
}

impl Scenes {
    pub fn new(preparer: Preparer) -> Scenes {
        Scenes {
            preparer,
            running: Arc::default(),
            earlier: Arc::default(),
            background: BackgroundBuilds::default(),
            last_edit: Instant::now(),
            compiling: Vec::new(),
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

    /// A slow build is waited for, unless it holds up an edit that came after it. Its pass then
    /// counts as broken for now, so that its last good version stands in.
    fn wait_or_overtake(&mut self, plan: &Plan, slow: &[Compiling]) -> NotLoaded {
        self.compiling.extend(Compiling::names(slow, plan));
        let is_older_than_edit = |compiling: &&Compiling| {
            compiling
                .started
                .is_some_and(|started| started < self.last_edit)
        };
        let overtaken: Vec<Fault> = slow
            .iter()
            .filter(is_older_than_edit)
            .map(|compiling| still_compiling(&plan[compiling.pass]))
            .collect();
        if overtaken.is_empty() {
            NotLoaded::Pending
        } else {
            NotLoaded::Refused(overtaken)
        }
    }
}

impl Device for Scenes {
    fn load(&mut self, plan: Arc<Plan>) -> Result<(), NotLoaded> {
        match self.preparer.prepare(plan.clone(), &self.running) {
            Ok(scene) => {
                self.earlier = std::mem::replace(&mut self.running, Arc::new(scene));
                Ok(())
            }
            Err(Unprepared::Refused(faults)) => Err(NotLoaded::Refused(faults)),
            Err(Unprepared::Compiling(slow)) => Err(self.wait_or_overtake(&plan, &slow)),
        }
    }
}

fn still_compiling(pass: &ActivePass) -> Fault {
    let message = format!("the driver is still compiling pass `{}`", pass.name());
    let diagnostic = Diagnostic::at(&pass.shader.entry_span, message)
        .help("other edits show meanwhile; a newer version of this shader overtakes it")
        .warning();
    Fault::of(pass.name(), diagnostic)
}
