//! What the instruments have found in a frame, in the user's terms.

use crate::files::Diagnostic;
use crate::plan::ActivePass;

/// A loop that ran out of budget.
#[derive(Clone, Debug)]
pub(crate) struct EndlessLoop {
    /// Of the pass's code and values at the time.
    pub signature: u64,
    pub loop_index: usize,
    pub diagnostic: Diagnostic,
}

impl EndlessLoop {
    /// `None` if the shader has no such loop that could be endless.
    pub fn new(
        pass: &ActivePass,
        signature: u64,
        loop_index: usize,
        budget: u32,
    ) -> Option<EndlessLoop> {
        let place = pass.shader.loops.get(loop_index)?.as_ref()?;
        let help = format!(
            "it was stopped after {budget} iterations in pass `{}`. Mend its condition, or if it \
             is meant to run so long, raise `loop_budget`",
            pass.name()
        );
        Some(EndlessLoop {
            signature,
            loop_index,
            diagnostic: Diagnostic::at(place, "this loop did not end").help(help),
        })
    }
}
