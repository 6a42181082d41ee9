//! The panels' changes to parameters and switches, and gathering them into a look.

use super::Workspace;
use super::draft::Draft;
use crate::files::Diagnostic;
use crate::plan::Plan;
use crate::preset::{Description, ENABLED, Edit, Owner, Settings, Value, lookup, names, quote};
use crate::shader::Param;

impl Workspace {
    /// `None` resets it to the shader's default.
    pub fn set_param(
        &mut self,
        plan: &Plan,
        owner: &Owner,
        param: &Param,
        value: Option<Value>,
    ) -> Result<(), Diagnostic> {
        self.edit(&[param_edit(plan, owner, param, value)], None)
    }

    pub fn set_enabled(
        &mut self,
        plan: &Plan,
        pass: &str,
        enabled: bool,
    ) -> Result<(), Diagnostic> {
        let value = Value::Switch(enabled);
        if let Some(edit) = in_chosen_look(&plan.description, switch_key(pass), &value) {
            return self.edit(&[edit], None);
        }

        let pass = pass.to_owned();
        self.edit(&[Edit::SetEnabled { pass, enabled }], None)
    }

    /// Moves the chosen look and the unsaved changes into a new look, and chooses it. With neither, the
    /// look holds every value that differs from its default.
    pub fn save_look(&mut self, plan: &Plan, name: &str) -> Result<(), Diagnostic> {
        let mut draft = self.pipeline_draft()?;

        let keys = keys_for_new_look(&plan.description, &draft);
        let mut values = current_values(plan);
        if keys.is_empty() {
            values.retain(|current| !current.is_default);
        } else {
            values.retain(|current| keys.contains(&current.key));
        }
        if values.is_empty() {
            let message = "there is nothing to put in a look yet";
            return Err(Diagnostic::new(message).help("change a parameter first"));
        }

        draft.forget(|edit| self.moves_to_new_look(edit, &plan.description));
        for CurrentValue { key, value, .. } in values {
            let look = name.to_owned();
            draft.apply(&Edit::SetInLook { look, key, value })?;
        }
        draft.apply(&Edit::ChooseLook(Some(name.to_owned())))?;
        self.commit(vec![draft], None);
        Ok(())
    }

    fn moves_to_new_look(&self, edit: &Edit, description: &Description) -> bool {
        let Edit::SetInLook { look, .. } = edit else {
            return key_set_by(edit).is_some();
        };

        // Tweaks to the chosen look since it was chosen belong to the new one, unless it is itself unsaved.
        let chosen = description.look.as_ref();
        let is_chosen = chosen.is_some_and(|chosen| chosen.value == *look);
        let stored = self.stored.get(&self.project.pipeline);
        let is_saved = stored.is_some_and(|file| file.text.contains(&quote(look)));
        is_chosen && is_saved
    }
}

/// The edit that gives a parameter a value. `None` resets it to the shader's default.
pub(crate) fn param_edit(plan: &Plan, owner: &Owner, param: &Param, value: Option<Value>) -> Edit {
    let is_reset = value.is_none();
    let value = value.unwrap_or_else(|| param.written(param.default));
    if let Some(edit) = in_chosen_look(&plan.description, key_of(owner, &param.name), &value) {
        return edit;
    }

    let owner = owner.clone();
    let name = param.name.clone();
    // Without a setting of its own, the pass would take the shared one.
    let is_shared = lookup(&plan.description.params, &name).is_some();
    if is_reset && !is_shared {
        Edit::ResetParam {
            owner,
            name,
            default: value,
        }
    } else {
        Edit::SetParam { owner, name, value }
    }
}

/// A parameter's key in a look.
fn key_of(owner: &Owner, name: &str) -> String {
    match owner {
        Owner::Shared => name.to_owned(),
        Owner::Pass(pass) => format!("{pass}.{name}"),
    }
}

/// The key of a pass's switch in a look.
fn switch_key(pass: &str) -> String {
    format!("{pass}.{ENABLED}")
}

/// The key of the value that an edit sets outside any look.
fn key_set_by(edit: &Edit) -> Option<String> {
    match edit {
        Edit::SetParam { owner, name, .. } | Edit::ResetParam { owner, name, .. } => {
            Some(key_of(owner, name))
        }
        Edit::SetEnabled { pass, .. } => Some(switch_key(pass)),
        _ => None,
    }
}

fn chosen_look(description: &Description) -> Option<&Settings> {
    lookup(&description.looks, description.look.as_ref()?)
}

/// A value that the chosen look sets must change in the look, or the change would not show.
fn in_chosen_look(description: &Description, key: String, value: &Value) -> Option<Edit> {
    let look = description.look.as_ref()?;
    let is_set_by_look = lookup(chosen_look(description)?, &key).is_some();
    if !is_set_by_look {
        return None;
    }
    Some(Edit::SetInLook {
        look: look.value.clone(),
        key,
        value: value.clone(),
    })
}

/// The keys of the chosen look, and those of the unsaved changes.
fn keys_for_new_look(description: &Description, draft: &Draft) -> Vec<String> {
    let mut keys: Vec<String> = draft.log().iter().filter_map(key_set_by).collect();
    if let Some(look) = chosen_look(description) {
        keys.extend(names(look).map(str::to_owned));
    }
    keys
}

/// A parameter or a pass's switch, as it is on screen.
struct CurrentValue {
    key: String,
    value: Value,
    is_default: bool,
}

fn current_values(plan: &Plan) -> Vec<CurrentValue> {
    let mut values = Vec::new();
    for (pass, controls) in plan.description.passes.iter().zip(&plan.controls) {
        values.push(CurrentValue {
            key: switch_key(&pass.name),
            value: Value::Switch(pass.enabled),
            is_default: pass.enabled,
        });

        let Some(shader) = &controls.shader else {
            continue;
        };
        for (param, setting) in shader.interface.params.iter().zip(&controls.settings) {
            values.push(CurrentValue {
                key: key_of(&setting.owner, &param.name),
                value: param.written(setting.value),
                is_default: param.is_default(setting.value),
            });
        }
    }
    values
}
