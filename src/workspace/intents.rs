//! What the panels ask for, as edits that suit the running plan.

use super::{Effect, Workspace};
use crate::files::{Diagnostic, FilePath, TextFile, builtin};
use crate::plan::{Plan, Source};
use crate::preset::{ENABLED, Edit, Owner, Value, lookup, quote};
use crate::shader::Param;

fn key_of(owner: &Owner, name: &str) -> String {
    match owner {
        Owner::Shared => name.to_owned(),
        Owner::Pass(pass) => format!("{pass}.{name}"),
    }
}

/// A value that the chosen look sets must change in the look, or the change would not show.
fn in_chosen_look(plan: &Plan, owner: &Owner, name: &str, value: &Value) -> Option<Edit> {
    let (look, key) = (plan.description.look.as_ref()?, key_of(owner, name));
    lookup(lookup(&plan.description.looks, look)?, &key)?;
    Some(Edit::SetInLook {
        look: look.value.clone(),
        key,
        value: value.clone(),
    })
}

/// `stem`, or `stem_2` and so on, so that it is also a name in WGSL.
fn unused_name(plan: &Plan, stem: &str) -> String {
    let description = &plan.description;
    let is_free = |name: &String| {
        description.pass(name).is_none()
            && plan.source(name).is_none()
            && !description
                .resource_names()
                .any(|taken| taken.value == *name)
    };
    std::iter::once(stem.to_owned())
        .chain((2..).map(|number| format!("{stem}_{number}")))
        .find(is_free)
        .unwrap_or_default()
}

impl Workspace {
    /// `None` resets it to the shader's default.
    pub fn set_param(
        &mut self,
        plan: &Plan,
        owner: &Owner,
        param: &Param,
        value: Option<Value>,
    ) -> Result<(), Diagnostic> {
        let default = param.written(param.default);
        let in_look = in_chosen_look(plan, owner, &param.name, value.as_ref().unwrap_or(&default));
        let (owner, name) = (owner.clone(), param.name.clone());
        // Without a setting of its own, the pass would take the shared one.
        let plain = match value
            .or_else(|| lookup(&plan.description.params, &name).map(|_| default.clone()))
        {
            Some(value) => Edit::SetParam { owner, name, value },
            None => Edit::ResetParam {
                owner,
                name,
                default,
            },
        };
        self.edit(&[in_look.unwrap_or(plain)], None)
    }

    pub fn set_enabled(
        &mut self,
        plan: &Plan,
        pass: &str,
        enabled: bool,
    ) -> Result<(), Diagnostic> {
        let in_look = in_chosen_look(
            plan,
            &Owner::Pass(pass.into()),
            ENABLED,
            &Value::Switch(enabled),
        );
        self.edit(
            &[in_look.unwrap_or(Edit::SetEnabled {
                pass: pass.into(),
                enabled,
            })],
            None,
        )
    }

    /// Gives the new pass's name and its shader.
    pub fn add_effect(
        &mut self,
        plan: &Plan,
        effect: &Effect,
        before: Option<String>,
    ) -> Result<(String, FilePath), Diagnostic> {
        let (name, pipeline) = (
            unused_name(plan, effect.name),
            self.project.pipeline.clone(),
        );
        let beside_others = plan.description.passes.iter().rev().find_map(|pass| {
            Some(pass.shader.resolve()).filter(|path| path.written_in(&pipeline).is_some())
        });
        let path =
            beside_others
                .as_ref()
                .unwrap_or(&pipeline)
                .unused_sibling(&name, "wgsl", |path| self.text(path).is_some());
        let text = String::from_utf8_lossy(
            builtin::read(&format!("passes/effects/{}.wgsl", effect.name)).unwrap_or_default(),
        );
        let (shader, fields) = (
            path.written_in(&pipeline).unwrap_or_default(),
            effect.fields.replace("NAME", &quote(&name)),
        );
        let edit = Edit::AddPass {
            name: name.clone(),
            shader,
            pair: !fields.is_empty(),
            fields,
            before,
        };
        self.edit(&[edit], Some(TextFile::new(path.clone(), text)))
            .map(|()| (name, path))
    }

    pub fn duplicate_pass(&mut self, plan: &Plan, pass: &str) -> Result<String, Diagnostic> {
        let name = unused_name(plan, pass);
        self.edit(
            &[Edit::DuplicatePass {
                pass: pass.into(),
                name: name.clone(),
            }],
            None,
        )
        .map(|()| name)
    }

    /// Refuses to remove a pass whose target another one names.
    pub fn remove_pass(&mut self, plan: &Plan, index: usize) -> Result<(), Diagnostic> {
        let name = &plan.description.passes[index].name;
        let own_target = plan.source(name).filter(|source| {
            matches!(source, Source::Target(_)) && plan.source_name(*source) == name.value
        });
        let names_it = |step: &&crate::plan::Step| {
            let by_input = plan
                .pass(step)
                .inputs
                .iter()
                .any(|(_, source)| source == name);
            step.index != index
                && step.sources().any(|source| Some(source) == own_target)
                && (by_input || step.shader.interface.variables.contains(name))
        };
        if let Some(reader) = plan.steps.iter().find(names_it) {
            return Err(Diagnostic::new(format!(
                "`{}` reads `{name}`, so it cannot be removed",
                plan.pass(reader).name
            ))
            .help("switch it off instead"));
        }
        let declares = |at: usize, param: &str| {
            plan.controls[at]
                .shader
                .iter()
                .flat_map(|shader| &shader.interface.params)
                .any(|own| own.name == param)
        };
        let is_orphaned = |param: &str| {
            declares(index, param)
                && !(0..plan.controls.len()).any(|other| other != index && declares(other, param))
        };
        let orphans = plan
            .description
            .params
            .iter()
            .filter(|(param, _)| is_orphaned(param))
            .map(|(param, _)| Edit::RemoveShared {
                name: param.value.clone(),
            });
        self.edit(
            &orphans
                .chain([Edit::RemovePass {
                    pass: name.value.clone(),
                }])
                .collect::<Vec<Edit>>(),
            None,
        )
    }

    /// Moves the chosen look and the unsaved changes into a new look, and chooses it. With neither, the
    /// look holds every value that differs from its default.
    pub fn save_look(&mut self, plan: &Plan, name: &str) -> Result<(), Diagnostic> {
        let mut draft = self.pipeline_draft()?;
        let key_set_by = |edit: &Edit| match edit {
            Edit::SetParam { owner, name, .. } | Edit::ResetParam { owner, name, .. } => {
                Some(key_of(owner, name))
            }
            Edit::SetEnabled { pass, .. } => Some(format!("{pass}.{ENABLED}")),
            _ => None,
        };
        let chosen = plan.description.look.as_ref();
        let inherited = chosen
            .and_then(|look| lookup(&plan.description.looks, look))
            .into_iter()
            .flatten()
            .map(|(key, _)| key.value.clone());
        let keys: Vec<String> = inherited
            .chain(draft.log().iter().filter_map(key_set_by))
            .collect();
        let mut values: Vec<(String, Value, bool)> = Vec::new();
        for (pass, controls) in plan.description.passes.iter().zip(&plan.controls) {
            values.push((
                format!("{}.{ENABLED}", pass.name),
                Value::Switch(pass.enabled),
                !pass.enabled,
            ));
            let params = controls
                .shader
                .iter()
                .flat_map(|shader| &shader.interface.params)
                .zip(&controls.settings);
            values.extend(params.map(|(param, setting)| {
                (
                    key_of(&setting.owner, &param.name),
                    param.written(setting.value),
                    !param.is_default(setting.value),
                )
            }));
        }
        values.retain(|(key, _, is_tuned)| {
            if keys.is_empty() {
                *is_tuned
            } else {
                keys.contains(key)
            }
        });
        if values.is_empty() {
            return Err(Diagnostic::new("there is nothing to put in a look yet")
                .help("change a parameter first"));
        }
        // Tweaks to the chosen look since it was chosen belong to the new one, unless it is itself unsaved.
        let is_stored = |look: &String| {
            self.stored
                .get(&self.project.pipeline)
                .is_some_and(|file| file.text.contains(&quote(look)))
        };
        draft.forget(|edit| key_set_by(edit).is_some() || matches!(edit, Edit::SetInLook { look, .. } if chosen.is_some_and(|chosen| chosen.value == *look) && is_stored(look)));
        let entries = values.into_iter().map(|(key, value, _)| Edit::SetInLook {
            look: name.into(),
            key,
            value,
        });
        entries
            .chain([Edit::ChooseLook(Some(name.into()))])
            .try_for_each(|edit| draft.apply(&edit))?;
        self.commit([draft], None);
        Ok(())
    }
}
