//! A short message that comes and goes.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::files::Diagnostic;
use crate::gpu::Texels;

const TIME_ON_SCREEN: Duration = Duration::from_secs(8);

pub(in crate::app) struct Notice {
    pub text: String,
    pub is_error: bool,
    pub screenshot: Option<SavedScreenshot>,
    since: Instant,
}

/// A screenshot with sources inside, kept so that it can be written again without them.
pub(in crate::app) struct SavedScreenshot {
    pub path: PathBuf,
    pub picture: Texels,
}

impl Notice {
    pub fn new(text: impl Into<String>) -> Notice {
        Notice {
            text: text.into(),
            is_error: false,
            screenshot: None,
            since: Instant::now(),
        }
    }

    /// Tells of the first.
    pub fn of_faults(faults: &[Diagnostic]) -> Notice {
        let text = faults.first().map(Diagnostic::to_sentence);
        Notice {
            is_error: true,
            ..Notice::new(text.unwrap_or_default())
        }
    }

    pub fn time_left(&self) -> Duration {
        TIME_ON_SCREEN.saturating_sub(self.since.elapsed())
    }

    pub fn restart_time(&mut self) {
        self.since = Instant::now();
    }
}
