//! What the instruments have found in a frame, in the user's terms.

use crate::files::Diagnostic;
use crate::plan::ActivePass;
use crate::shader::instrument::{Finding, Instrumentation};

/// A loop that ran out of iterations.
#[derive(Clone, Debug)]
pub(crate) struct EndlessLoop {
    /// Of the pass's code and values at the time.
    pub signature: u64,
    pub loop_index: usize,
    pub diagnostic: Diagnostic,
}

impl EndlessLoop {
    /// `None` if the shader has no such loop.
    pub fn new(
        pass: &ActivePass,
        signature: u64,
        finding: Finding,
        instruments: &Instrumentation,
    ) -> Option<EndlessLoop> {
        let Finding::EndlessLoop {
            index,
            ended_by_driver,
        } = finding;
        let blamed = pass.shader.loops.each.get(index)?;
        let name = pass.name();
        let mend = match blamed.most_iterations {
            Some(_) => "Shorten it",
            None => "Mend its condition",
        };

        let help = match (instruments.loop_budget, instruments.driver_loop_limit) {
            (Some(budget), None) => format!(
                "it was stopped after {budget} iterations in pass `{name}`. {mend}, or if it is \
                 meant to run so long, raise `loop_budget`"
            ),
            (Some(budget), Some(limit)) if !ended_by_driver && budget < limit => format!(
                "it was stopped after {budget} iterations in pass `{name}`. {mend}, or if it is \
                 meant to run so long, raise `loop_budget`; this driver allows at most {limit}"
            ),
            (_, limit) => format!(
                "this software driver ends all of a shader's loops after {} iterations, and pass \
                 `{name}` took more. {mend}, or if it is meant to run so long, spread the work \
                 over passes or frames, or use a GPU",
                limit?
            ),
        };
        Some(EndlessLoop {
            signature,
            loop_index: index,
            diagnostic: Diagnostic::at(&blamed.span, "this loop did not end").help(help),
        })
    }
}
