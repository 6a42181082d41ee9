//! What the window knows, in parts with one job each.
//!
//! | part | holds |
//! |---|---|
//! | [`OpenProject`] | the files with their unsaved changes, the builds made of them, and what is kept of both |
//! | [`Playback`] | the renderer, the clock and the shaders' input |
//! | [`View`] | which image is shown and where, and what is read back from the GPU |
//! | [`Layout`] | which panels are open, and which pass is selected |
//! | [`Tasks`] | screenshots, exports and bundles under way |
//! | [`Preferences`] | what is remembered between runs |
//!
//! Panels get a shared reference to the [`State`], so the compiler keeps them from changing it. A part
//! has the methods for its own job, and the controller calls them. No part knows of commands or panels.
//!
//! What only one widget needs, such as a cursor or a half-typed path, is not here but in its panel.

mod builds;
mod clock;
mod layout;
mod notice;
mod pending;
mod playback;
mod preferences;
mod project;
mod proving;
mod recorder;
mod safekeeping;
mod tasks;
mod view;

use std::path::PathBuf;

use crate::files::{Diagnostic, FilePath};
use crate::plan::Plan;
use crate::workspace::Workspace;
pub(super) use layout::{CodeStyle, Layout, PanelWidths, Tab};
pub(super) use notice::{Notice, SavedScreenshot};
pub(super) use pending::ParamValue;
pub(super) use playback::{Playback, StoppedPlayback, Tunable};
pub(super) use preferences::Preferences;
pub(super) use project::OpenProject;
pub(super) use safekeeping::Safekeeping;
pub(super) use tasks::{Progress, Task, TaskId, TaskOutcome, Tasks};
pub(super) use view::{
    Histogram, Inspection, PictureArea, Sizing, Subject, Thumbnails, View, Viewer, Wanted,
    has_output,
};

const MAX_WORDS_IN_FILE_NAME: usize = 6;

pub(super) struct State {
    pub playback: Playback,
    pub view: View,
    pub tasks: Tasks,
    pub project: OpenProject,
    pub layout: Layout,
    pub preferences: Preferences,
    pub notice: Option<Notice>,
}

impl State {
    /// The plan that is running.
    pub fn plan(&self) -> &Plan {
        self.playback.plan()
    }

    pub fn workspace(&self) -> &Workspace {
        self.project.workspace()
    }

    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.project.builds.diagnostics
    }

    pub fn title(&self) -> String {
        match &self.plan().description.metadata.name {
            Some(name) => name.clone(),
            None => self.workspace().project.main_file().file_name(),
        }
    }

    /// The title, as a file can have it.
    pub fn file_stem(&self) -> String {
        let title = self.title().to_lowercase();
        let words: Vec<&str> = title
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .take(MAX_WORDS_IN_FILE_NAME)
            .collect();
        words.join("-")
    }

    /// A name that no file has yet, in the project's folder or else the current one.
    pub fn unused_path(&self, extension: &str) -> PathBuf {
        let neighbour = if self.workspace().has_folder() {
            self.project.pipeline_file().clone()
        } else {
            FilePath::disk("here")
        };
        let stem = format!("glisten-{}", self.file_stem());
        let path = neighbour.unused_sibling(&stem, extension, |path| self.tasks.has_claimed(path));
        path.as_path().to_owned()
    }
}
