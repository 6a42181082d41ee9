//! Takes a pass that turns out to hold an endless loop back to its last version that did not.

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use crate::files::Diagnostic;
use crate::frame::EndlessLoop;
use crate::plan::{self, ActivePass, Fault, Ingredients, Plan, Setting};
use crate::shader::Shader;

const VERSIONS_PER_PASS: usize = 8;
const MOST_REMEMBERED: usize = 256;

/// A pass's code, and the values that it ran with.
struct Version {
    signature: u64,
    shader: Arc<Shader>,
    settings: Vec<Setting>,
}

/// The latest comes first in each list.
#[derive(Default)]
pub(super) struct EndlessLoops {
    found: VecDeque<EndlessLoop>,
    versions: HashMap<String, VecDeque<Version>>,
}

impl EndlessLoops {
    /// False if it was known already.
    pub fn add(&mut self, endless: EndlessLoop) -> bool {
        if self.found_in(endless.signature).is_some() {
            return false;
        }
        self.found.push_front(endless);
        self.found.truncate(MOST_REMEMBERED);
        true
    }

    /// Lets every version try again. False if there was nothing to forget.
    pub fn forget(&mut self) -> bool {
        let had_any = !self.found.is_empty();
        self.found.clear();
        had_any
    }

    /// Call with each plan that starts to run.
    pub fn record_versions(&mut self, plan: &Plan) {
        let mut older = std::mem::take(&mut self.versions);
        for pass in &plan.active {
            let name = &pass.name().value;
            let settings = plan.settings(pass).to_vec();
            let signature = pass.signature(&settings);

            let mut versions = older.remove(name).unwrap_or_default();
            versions.retain(|version| version.signature != signature && self.ends(version));
            versions.push_front(Version {
                signature,
                shader: pass.shader.clone(),
                settings,
            });
            versions.truncate(VERSIONS_PER_PASS);
            self.versions.insert(name.clone(), versions);
        }
    }

    /// Reports each pass of the plan that is known to be endless, and gives the plan with those
    /// taken back. One with no version to go back to stays, and the guard keeps its output still.
    pub fn avoid(
        &self,
        plan: Plan,
        ingredients: &mut Ingredients,
        faults: &mut Vec<Fault>,
    ) -> Plan {
        let mut replacements = Vec::new();
        for pass in &plan.active {
            let Some(endless) = self.found_in(pass.signature(plan.settings(pass))) else {
                continue;
            };
            // An edit to a comment may have moved the loop since it was found.
            let blamed = pass.shader.loops.each.get(endless.loop_index);
            let span = blamed.map(|blamed| blamed.span.clone());
            faults.push(
                Diagnostic {
                    span,
                    ..endless.diagnostic.clone()
                }
                .into(),
            );
            if let Some(version) = self.last_version_that_ends(pass) {
                replacements.push((pass, version));
            }
        }
        if replacements.is_empty() {
            return plan;
        }

        let mut older = ingredients.clone();
        for (pass, version) in &replacements {
            older
                .shaders
                .insert(pass.name().value.clone(), version.shader.clone());
        }
        let Ok(mut safe) = plan::build(&older) else {
            return plan;
        };
        for (pass, version) in replacements {
            let settings = &mut safe.controls[pass.position].settings;
            for (setting, old) in settings.iter_mut().zip(&version.settings) {
                setting.value = old.value;
                setting.sweep = old.sweep.clone();
            }
        }
        *ingredients = older;
        safe
    }

    fn found_in(&self, signature: u64) -> Option<&EndlessLoop> {
        self.found
            .iter()
            .find(|endless| endless.signature == signature)
    }

    fn ends(&self, version: &Version) -> bool {
        self.found_in(version.signature).is_none()
    }

    fn last_version_that_ends(&self, pass: &ActivePass) -> Option<&Version> {
        let versions = self.versions.get(&pass.name().value)?;
        versions.iter().find(|version| self.ends(version))
    }
}
