//! Laying changes over a description: a variation over its base, a look, or `--set`.

use super::{Description, Name, Pass, Table, Value, lookup, names};
use crate::files::{Diagnostic, Spanned, suggestion};

/// The key that switches a pass, as in `halftone.enabled`.
pub(crate) const ENABLED: &str = "enabled";

/// Splits `PASS.PARAM` or `PARAM`. A pass's name may hold dots; a parameter's cannot.
pub(crate) fn split_key(key: &str) -> (Option<&str>, &str) {
    key.rsplit_once('.')
        .map_or((None, key), |(pass, param)| (Some(pass), param))
}

/// An entry of a variation's `passes`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Patch {
    Change {
        name: Name,
        enabled: Option<bool>,
        params: super::Settings,
    },
    /// Without `before` or `after`, it goes at the end.
    Add {
        pass: Box<Pass>,
        before: Option<Name>,
        after: Option<Name>,
    },
}

fn merge<T>(table: &mut Table<T>, newer: Table<T>) {
    for (name, value) in newer {
        match table.iter_mut().find(|(key, _)| *key == name) {
            Some(old) => *old = (name, value),
            None => table.push((name, value)),
        }
    }
}

impl Description {
    fn pass_index(&self, name: &str, at: &Name) -> Result<usize, Diagnostic> {
        self.passes
            .iter()
            .position(|pass| pass.name.value == name)
            .ok_or_else(|| {
                let help = suggestion(name, self.passes.iter().map(|pass| pass.name.as_str()), "");
                Diagnostic::at(&at.span, format!("there is no pass called `{name}`")).help(help)
            })
    }

    /// Sets a key in one pass, or in all. Whether the parameter exists is the planner's question.
    pub fn assign(&mut self, key: &Name, value: &Spanned<Value>) -> Result<(), Diagnostic> {
        let (pass, param) = split_key(key);
        let setting = vec![(key.span.wrap(param.to_owned()), value.clone())];
        let Some(index) = pass.map(|pass| self.pass_index(pass, key)).transpose()? else {
            for pass in &mut self.passes {
                pass.params.retain(|(name, _)| name.value != param);
                pass.sweep.retain(|(name, _)| name.value != param);
            }
            merge(&mut self.params, setting);
            return Ok(());
        };
        let pass = &mut self.passes[index];
        match (param, &value.value) {
            (ENABLED, Value::Switch(on)) => pass.enabled = *on,
            _ => {
                pass.sweep.retain(|(name, _)| name.value != param);
                merge(&mut pass.params, setting);
            }
        }
        Ok(())
    }

    pub fn apply_look(&mut self, look: &Name) -> Result<(), Diagnostic> {
        let mut settings = lookup(&self.looks, look).cloned().ok_or_else(|| {
            Diagnostic::at(&look.span, format!("there is no look called `{look}`"))
                .help(suggestion(look, names(&self.looks), "add it to `looks`"))
        })?;
        // One pass's value wins over a shared one, wherever it stands.
        settings.sort_by_key(|(key, _)| split_key(key).0.is_some());
        settings
            .iter()
            .try_for_each(|(key, value)| self.assign(key, value))
    }

    /// This variation, laid over the description that its `base` gave.
    pub fn over(self, mut base: Description) -> Result<Description, Diagnostic> {
        for (key, value) in &self.params {
            base.assign(key, value)?;
        }
        for patch in self.patches {
            base.patch(patch)?;
        }
        for (name, settings) in self.looks {
            let mut merged = lookup(&base.looks, &name).cloned().unwrap_or_default();
            merge(&mut merged, settings);
            merge(&mut base.looks, vec![(name, merged)]);
        }
        merge(&mut base.textures, self.textures);
        merge(&mut base.targets, self.targets);
        merge(&mut base.meshes, self.meshes);
        merge(&mut base.buffers, self.buffers);
        let mut seen = std::collections::HashSet::new();
        if let Some(twice) = base.resource_names().find(|name| !seen.insert(&name.value)) {
            return Err(Diagnostic::at(
                &twice.span,
                format!("the base and its variation use `{twice}` for different things"),
            )
            .help("rename one"));
        }
        let (own, inherited) = (self.metadata, base.metadata);
        base.metadata = super::Metadata {
            name: own.name.or(inherited.name),
            description: own.description.or(inherited.description),
            author: own.author.or(inherited.author),
            license: own.license.or(inherited.license),
            credit: own.credit.or(inherited.credit),
        };
        let camera = if self.camera == super::Camera::default() {
            base.camera
        } else {
            self.camera
        };
        Ok(Description {
            base: self.base,
            loop_budget: self.loop_budget.or(base.loop_budget),
            size: self.size.or(base.size),
            display: self.display.or(base.display),
            look: self.look.or(base.look),
            camera,
            ..base
        })
    }

    fn patch(&mut self, patch: Patch) -> Result<(), Diagnostic> {
        match patch {
            Patch::Change {
                name,
                enabled,
                params,
            } => {
                let index = self
                    .pass_index(&name, &name)
                    .map_err(|fault| fault.note(&name.span, "a new pass needs a `shader`"))?;
                self.passes[index].enabled = enabled.unwrap_or(self.passes[index].enabled);
                params.iter().try_for_each(|(param, value)| {
                    self.assign(&param.span.wrap(format!("{name}.{param}")), value)
                })
            }
            Patch::Add {
                pass,
                before,
                after,
            } => {
                // A pass with the name of one of the base's takes its place.
                let replaced = self
                    .passes
                    .iter()
                    .position(|old| old.name == pass.name)
                    .inspect(|&index| drop(self.passes.remove(index)));
                let index = match (before, after) {
                    (Some(next), _) => self.pass_index(&next, &next)?,
                    (_, Some(above)) => self.pass_index(&above, &above)? + 1,
                    _ => replaced.unwrap_or(self.passes.len()),
                };
                self.passes.insert(index, *pass);
                Ok(())
            }
        }
    }

    /// Every path that the file holds, apart from `base`, and whether it is a shader's.
    pub fn file_refs(&self) -> Vec<(&super::FileRef, bool)> {
        let added = self.patches.iter().filter_map(|patch| {
            if let Patch::Add { pass, .. } = patch {
                Some(&**pass)
            } else {
                None
            }
        });
        let shaders = self
            .passes
            .iter()
            .chain(added)
            .flat_map(|pass| pass.includes.iter().chain([&pass.shader]))
            .map(|file| (file, true));
        let pictures = self
            .textures
            .iter()
            .flat_map(|(_, texture)| texture.files.iter().chain(&texture.choices));
        let models = self
            .meshes
            .iter()
            .filter_map(|(_, mesh)| mesh.files())
            .flat_map(|(file, choices)| std::iter::once(file).chain(choices));
        shaders
            .chain(pictures.chain(models).map(|file| (file, false)))
            .collect()
    }
}
