//! A short message that comes and goes.

use std::time::Instant;

use super::sharing::Shot;
use crate::files::Diagnostic;

pub(super) struct Notice {
    pub text: String,
    pub is_error: bool,
    pub since: Instant,
    pub shot: Option<Shot>,
}

impl Notice {
    pub fn new(text: impl Into<String>) -> Notice {
        Notice {
            text: text.into(),
            is_error: false,
            since: Instant::now(),
            shot: None,
        }
    }

    pub fn of_faults(faults: &[Diagnostic]) -> Notice {
        Notice {
            is_error: true,
            ..Notice::new(
                faults
                    .first()
                    .map(Diagnostic::to_sentence)
                    .unwrap_or_default(),
            )
        }
    }
}
