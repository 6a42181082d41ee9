//! Applying a variation's `keep_rest` declarations to what its base has.

use crate::files::Diagnostic;
use crate::preset::{
    Changes, Description, FileRef, Format, Name, Pass, Target, Texture, lookup, names, set_entry,
};

impl Description {
    pub(super) fn apply_changes(&mut self, changes: Changes) -> Result<(), Diagnostic> {
        let Changes {
            camera,
            textures,
            targets,
            pairs,
        } = changes;

        if let Some(change) = camera {
            self.camera = change.camera(self.camera)?;
        }
        for (name, change) in textures {
            let texture = change.texture(self.inherited_texture(&name)?)?;
            set_entry(&mut self.textures, name, texture);
        }
        for (name, change) in targets {
            let target = change.target(self.inherited_target(&name)?)?;
            set_entry(&mut self.targets, name, target);
        }
        for (name, change) in pairs {
            let mut inherited = self.inherited_target(&name)?;
            inherited.pair = true;
            set_entry(&mut self.targets, name, change.target(inherited)?);
        }
        Ok(())
    }

    /// The panel writes a chosen path into the variation, so paths are given as it would write them.
    fn inherited_texture(&self, name: &Name) -> Result<Texture, Diagnostic> {
        let Some(base) = lookup(&self.textures, name) else {
            return Err(not_in_base("texture", name, names(&self.textures)));
        };

        let mut texture = base.clone();
        for file in &mut texture.files {
            if let Some(moved) = written_beside(name, file) {
                *file = moved;
            }
        }
        texture.choices = base
            .choices
            .iter()
            .filter_map(|choice| written_beside(name, choice))
            .collect();
        Ok(texture)
    }

    /// A target that a pass writes needs no declaration, and then has what the planner would give it.
    fn inherited_target(&self, name: &Name) -> Result<Target, Diagnostic> {
        if let Some(declared) = lookup(&self.targets, name) {
            return Ok(*declared);
        }

        for pass in &self.passes {
            if outputs(pass).contains(name) {
                return Ok(Target::default());
            }
            if pass.depth.as_ref() == Some(name) {
                return Ok(self.implied_depth_target(pass));
            }
        }

        let written = self.passes.iter().flat_map(outputs);
        let mut known: Vec<&str> = names(&self.targets).collect();
        known.extend(written.map(|output| output.as_str()));
        known.sort_unstable();
        known.dedup();
        Err(not_in_base("target", name, known))
    }

    fn implied_depth_target(&self, pass: &Pass) -> Target {
        let first_output = outputs(pass).first();
        let declared = first_output.and_then(|output| lookup(&self.targets, output));
        let color = declared.copied().unwrap_or_default();
        Target {
            format: Format::Depth32Float,
            size: color.size,
            samples: color.samples,
            ..Target::default()
        }
    }
}

fn outputs(pass: &Pass) -> &[Name] {
    match &pass.outputs {
        Some(outputs) => outputs,
        None => std::slice::from_ref(&pass.name),
    }
}

/// The same file, as a path in the file that holds `name`. No path on disk leads to a built-in file.
fn written_beside(name: &Name, file: &FileRef) -> Option<FileRef> {
    let holder = &name.span.file.path;
    if holder.sibling(&file.0) == file.resolve() {
        return Some(file.clone());
    }
    let path = file.resolve().relative_to(holder)?;
    Some(FileRef(name.span.wrap(path)))
}

fn not_in_base<'a>(
    kind: &str,
    name: &Name,
    known: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    let message = format!("the base has no {kind} called `{name}` to keep the rest of");
    Diagnostic::at(&name.span, message).suggest(
        name,
        known,
        "remove `keep_rest` to declare a new one",
    )
}
