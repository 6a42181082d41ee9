//! The plan's parameter values, which a control can change with no new plan.

use crate::plan::{Plan, Setting};
use crate::preset::Owner;
use crate::shader::Components;

#[derive(Default)]
pub(crate) struct Values(Vec<Vec<Setting>>);

impl Values {
    pub fn of(plan: &Plan) -> Values {
        Values(
            plan.controls
                .iter()
                .map(|controls| controls.settings.clone())
                .collect(),
        )
    }

    /// `position` is the pass's place in the description.
    pub fn of_pass(&self, position: usize) -> &[Setting] {
        &self.0[position]
    }

    pub fn set(&mut self, plan: &Plan, owner: &Owner, name: &str, value: Components) {
        for (settings, controls) in self.0.iter_mut().zip(&plan.controls) {
            let Some(shader) = &controls.shader else {
                continue;
            };
            for (setting, param) in settings.iter_mut().zip(&shader.interface.params) {
                if setting.owner == *owner && param.name == name {
                    setting.value = value;
                }
            }
        }
    }
}
