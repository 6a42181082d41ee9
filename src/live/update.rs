//! What the worker hands over after each build.

use std::sync::Arc;
use std::time::Instant;

use crate::files::{Diagnostic, TextFile};
use crate::gpu::Scene;

/// In rising order of how much the user wants to hear of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cause {
    /// Nothing is new but `compiling`.
    SlowBuild,
    /// For the same picture.
    FasterPipeline,
    EndlessLoop,
    Drafts,
    Files,
}

pub(crate) struct Update {
    pub cause: Cause,
    /// `None` when the running scene stays.
    pub scene: Option<Arc<Scene>>,
    /// The passes that needed a new pipeline.
    pub rebuilt: Vec<String>,
    /// The passes that the driver has been compiling for a second or more.
    pub compiling: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
    /// When the change was noticed.
    pub noticed: Instant,
    /// The project's text files as they are stored, whatever drafts hide them.
    pub stored: Vec<Arc<TextFile>>,
    /// Which call of [`Live::set_drafts`](super::Live::set_drafts) this was built with.
    pub drafts_serial: u64,
}

impl Update {
    /// One update that says what both do.
    pub(super) fn followed_by(self, newer: Update) -> Update {
        let mut rebuilt = self.rebuilt;
        rebuilt.retain(|pass| !newer.rebuilt.contains(pass));
        rebuilt.extend(newer.rebuilt);
        Update {
            cause: self.cause.max(newer.cause),
            scene: newer.scene.or(self.scene),
            rebuilt,
            ..newer
        }
    }
}
