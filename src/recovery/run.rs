//! One window's time on one project.

use std::fs;
use std::path::PathBuf;
use std::sync::Arc;

use super::run_folder::{RunFolder, create_private_folder};
use super::{History, Journal, LeftJournal, Origin, Trials, Wake, left};
use crate::files::FilePath;

/// An empty file, in the folder of a project that was saved from a stranger's file.
const DISTRUST_FILE: &str = "loop-budget-not-agreed";

pub(crate) struct Run {
    pub journal: Journal,
    pub trials: Arc<Trials>,
    pub history: History,
    /// The journals of dead runs, the latest first. No other window offers them meanwhile.
    pub left: Vec<LeftJournal>,
    project_folder: PathBuf,
}

/// The parts of a run that must be seen to when the process ends.
#[derive(Clone)]
pub(super) struct Lifeline {
    pub journal: Journal,
    trials: Arc<Trials>,
}

impl Lifeline {
    pub fn before_exit(&self) -> bool {
        self.trials.close();
        self.journal.close()
    }
}

impl Run {
    pub(super) fn start(
        project_folder: PathBuf,
        origin: Origin,
        pipeline: &FilePath,
        wake: Wake,
    ) -> Run {
        let left = left::take_over(&project_folder, pipeline);
        let folder = Arc::new(RunFolder::new(&project_folder));
        Run {
            journal: Journal::start(folder.clone(), origin, pipeline.clone(), wake.clone()),
            trials: Arc::new(Trials::new(folder, &project_folder)),
            history: History::start(&project_folder, pipeline.clone(), wake),
            left,
            project_folder,
        }
    }

    pub(super) fn lifeline(&self) -> Lifeline {
        Lifeline {
            journal: self.journal.clone(),
            trials: self.trials.clone(),
        }
    }

    /// Carries on from a run of the same work under another name.
    pub fn inherit(&mut self, earlier: &Run) {
        self.trials.inherit(&earlier.trials);
        self.history.inherit(&earlier.history);
    }

    pub fn distrusts_loop_budget(&self) -> bool {
        self.project_folder.join(DISTRUST_FILE).exists()
    }

    /// It lasts over restarts, so saving a stranger's file as a project agrees to nothing.
    pub fn set_distrust_of_loop_budget(&self, distrusts: bool) {
        let file = self.project_folder.join(DISTRUST_FILE);
        if distrusts {
            create_private_folder(&self.project_folder).ok();
            fs::write(file, "").ok();
        } else {
            fs::remove_file(file).ok();
        }
    }

    /// Ends the run and removes its journal, for a user who has saved or discarded the changes.
    pub fn finish(&mut self) {
        self.journal.note(Default::default());
        self.trials.dismiss();
        self.lifeline().before_exit();
        self.left.clear();
    }
}

/// Unless the run was finished, its journal stays for the next one.
impl Drop for Run {
    fn drop(&mut self) {
        if !std::thread::panicking() {
            self.trials.close();
        }
        self.journal.close();
    }
}
