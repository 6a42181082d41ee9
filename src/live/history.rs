//! Recent versions of each pass, to go back to when the one that runs turns out to hold an endless loop.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use crate::gpu::EndlessLoop;
use crate::plan::{Plan, Setting, Step};
use crate::shader::Shader;

const VERSIONS_PER_PASS: usize = 8;
const MOST_RUNAWAYS: usize = 256;

/// A pass's code, and the values that it ran with.
#[derive(Clone)]
pub(super) struct Version {
    signature: u64,
    pub shader: Arc<Shader>,
    pub settings: Vec<Setting>,
}

#[derive(Default)]
pub(super) struct History {
    versions: HashMap<String, VecDeque<Version>>,
    runaways: VecDeque<EndlessLoop>,
}

impl History {
    pub fn record(&mut self, plan: &Plan) {
        let mut older = std::mem::take(&mut self.versions);
        for step in &plan.steps {
            let (name, settings) = (
                &plan.pass(step).name.value,
                &plan.controls[step.index].settings,
            );
            let (mut versions, signature) = (
                older.remove(name).unwrap_or_default(),
                step.signature(settings),
            );
            versions.retain(|version| {
                version.signature != signature && self.runaway(version.signature).is_none()
            });
            versions.push_front(Version {
                signature,
                shader: step.shader.clone(),
                settings: settings.clone(),
            });
            versions.truncate(VERSIONS_PER_PASS);
            self.versions.insert(name.clone(), versions);
        }
    }

    /// False if it was known already.
    pub fn report_endless_loop(&mut self, runaway: EndlessLoop) -> bool {
        let is_new = self.runaway(runaway.signature).is_none();
        if is_new {
            self.runaways.push_front(runaway);
            self.runaways.truncate(MOST_RUNAWAYS);
        }
        is_new
    }

    /// False if there was nothing to pardon.
    pub fn forget_endless_loops(&mut self) -> bool {
        !std::mem::take(&mut self.runaways).is_empty()
    }

    fn runaway(&self, signature: u64) -> Option<&EndlessLoop> {
        self.runaways
            .iter()
            .find(|runaway| runaway.signature == signature)
    }

    /// If this step is known to run away: how, and the latest version that is not.
    pub fn verdict(&self, plan: &Plan, step: &Step) -> Option<(&EndlessLoop, Option<&Version>)> {
        let runaway = self.runaway(
            Some(step)
                .filter(|_| !self.runaways.is_empty())?
                .signature(&plan.controls[step.index].settings),
        )?;
        let mut versions = self
            .versions
            .get(&plan.pass(step).name.value)
            .into_iter()
            .flatten();
        Some((
            runaway,
            versions.find(|version| self.runaway(version.signature).is_none()),
        ))
    }
}
