//! Laying a variation over its base.
//!
//! A resource, or a pass that has a `shader`, replaces the base's of that name as a whole. So does a
//! camera. `keep_rest.rs` applies the declarations that change only some fields.

mod keep_rest;
#[cfg(test)]
mod tests;

use std::collections::HashSet;

use super::{Description, MAX_PASSES, Metadata, Name, Pass, Settings, Table, lookup, set_entry};
use crate::files::Diagnostic;

/// An entry of a variation's `passes`.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Patch {
    Change {
        name: Name,
        enabled: Option<bool>,
        params: Settings,
    },
    /// Without `before` or `after`, it goes at the end.
    Add {
        pass: Box<Pass>,
        before: Option<Name>,
        after: Option<Name>,
    },
}

impl Description {
    /// This variation, laid over the description that its `base` gave.
    pub fn over(self, base: Description) -> Result<Description, Diagnostic> {
        let Description {
            metadata,
            size,
            display,
            camera,
            sets_camera,
            loop_budget,
            params,
            textures,
            targets,
            meshes,
            buffers,
            // A variation has patches in their place.
            passes: _,
            looks,
            look,
            base: base_file,
            patches,
            changes,
        } = self;

        let mut layered = Description {
            metadata: metadata.over(base.metadata),
            size: size.or(base.size),
            display: display.or(base.display),
            camera: if sets_camera { camera } else { base.camera },
            sets_camera: sets_camera || base.sets_camera,
            loop_budget: loop_budget.or(base.loop_budget),
            params: base.params,
            textures: table_over(textures, base.textures),
            targets: table_over(targets, base.targets),
            meshes: table_over(meshes, base.meshes),
            buffers: table_over(buffers, base.buffers),
            passes: base.passes,
            looks: looks_over(looks, base.looks),
            look: look.or(base.look),
            base: base_file,
            patches: base.patches,
            changes: base.changes,
        };

        for (key, value) in &params {
            layered.assign(key, value)?;
        }
        for patch in patches {
            layered.apply_patch(patch)?;
        }
        layered.apply_changes(changes)?;
        layered.check_resources_are_distinct()?;
        Ok(layered)
    }

    fn apply_patch(&mut self, patch: Patch) -> Result<(), Diagnostic> {
        match patch {
            Patch::Change {
                name,
                enabled,
                params,
            } => self.change_pass(&name, enabled, &params),
            Patch::Add {
                pass,
                before,
                after,
            } => self.add_pass(*pass, before, after),
        }
    }

    fn change_pass(
        &mut self,
        name: &Name,
        enabled: Option<bool>,
        params: &Settings,
    ) -> Result<(), Diagnostic> {
        let index = self
            .pass_index(name)
            .map_err(|fault| fault.note(&name.span, "a new pass needs a `shader`"))?;

        if let Some(enabled) = enabled {
            self.passes[index].enabled = enabled;
        }
        for (param, value) in params {
            let key = param.span.wrap(format!("{name}.{param}"));
            self.assign(&key, value)?;
        }
        Ok(())
    }

    fn add_pass(
        &mut self,
        pass: Pass,
        before: Option<Name>,
        after: Option<Name>,
    ) -> Result<(), Diagnostic> {
        // A pass with the name of one of the base's takes its place.
        let replaced = self.passes.iter().position(|old| old.name == pass.name);
        if let Some(index) = replaced {
            self.passes.remove(index);
        }

        if self.passes.len() == MAX_PASSES {
            let message = format!("with the base's, more passes than the limit of {MAX_PASSES}");
            return Err(Diagnostic::at(&pass.name.span, message).help("remove some"));
        }

        let index = if let Some(next) = before {
            self.pass_index(&next)?
        } else if let Some(above) = after {
            self.pass_index(&above)? + 1
        } else {
            replaced.unwrap_or(self.passes.len())
        };
        self.passes.insert(index, pass);
        Ok(())
    }

    fn check_resources_are_distinct(&self) -> Result<(), Diagnostic> {
        let mut seen = HashSet::new();
        for name in self.resource_names() {
            if !seen.insert(&name.value) {
                let message =
                    format!("the base and its variation use `{name}` for different things");
                return Err(Diagnostic::at(&name.span, message).help("rename one"));
            }
        }
        Ok(())
    }
}

impl Metadata {
    fn over(self, base: Metadata) -> Metadata {
        Metadata {
            name: self.name.or(base.name),
            description: self.description.or(base.description),
            author: self.author.or(base.author),
            license: self.license.or(base.license),
            credit: self.credit.or(base.credit),
        }
    }
}

fn table_over<T>(own: Table<T>, mut base: Table<T>) -> Table<T> {
    for (name, value) in own {
        set_entry(&mut base, name, value);
    }
    base
}

/// A look that both have keeps the values that only the base's sets.
fn looks_over(own: Table<Settings>, mut base: Table<Settings>) -> Table<Settings> {
    for (name, settings) in own {
        let inherited = lookup(&base, &name).cloned().unwrap_or_default();
        set_entry(&mut base, name, table_over(settings, inherited));
    }
    base
}
