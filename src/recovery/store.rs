//! The folder that holds what is kept of every project.

use std::path::PathBuf;
use std::sync::{Arc, Mutex};

use super::left::{self, LeftElsewhere};
use super::run::Lifeline;
use super::{Origin, Run, Wake, locked, paths_in};
use crate::files::{FilePath, state_folder};

/// Its clones know the same run, so any thread can end that in an orderly way.
#[derive(Clone)]
pub(crate) struct Store {
    projects: PathBuf,
    current_run: Arc<Mutex<Option<Lifeline>>>,
}

impl Store {
    pub fn of_user() -> Store {
        Store::at(state_folder())
    }

    /// Nothing is made until there is something to keep.
    pub fn at(folder: PathBuf) -> Store {
        Store {
            projects: folder.join("projects"),
            current_run: Arc::default(),
        }
    }

    pub fn start_run(&self, origin: Origin, pipeline: &FilePath, wake: Wake) -> Run {
        let folder = self.projects.join(origin.folder_name());
        let run = Run::start(folder, origin, pipeline, wake);
        *locked(&self.current_run) = Some(run.lifeline());
        run
    }

    /// The other projects that dead runs left unsaved changes to, the latest first.
    pub fn left_elsewhere(&self, origin: &Origin) -> Vec<LeftElsewhere> {
        let own = self.projects.join(origin.folder_name());
        let mut found: Vec<LeftElsewhere> = paths_in(&self.projects)
            .iter()
            .filter(|folder| **folder != own)
            .filter_map(|folder| left::peek(folder))
            .collect();
        found.sort_by_key(|left| std::cmp::Reverse(left.written));
        found
    }

    /// For a process that is told to end. True if it leaves unsaved changes, and they are safe.
    pub fn before_exit(&self) -> bool {
        let lifeline = locked(&self.current_run).clone();
        lifeline.is_some_and(|run| run.before_exit())
    }

    /// For a process that is about to crash. The version on trial stays marked.
    pub fn before_crash(&self) {
        let lifeline = locked(&self.current_run).clone();
        if let Some(run) = lifeline {
            run.journal.flush();
        }
    }
}
