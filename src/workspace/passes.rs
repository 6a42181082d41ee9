//! The panels' changes to the list of passes: adding an effect, and copying or removing a pass.

use super::{Effect, Workspace};
use crate::files::{Diagnostic, FilePath, TextFile};
use crate::plan::{ActivePass, ImageId, Plan};
use crate::preset::{Edit, Name, names};

impl Workspace {
    /// Gives the new pass's name and its shader.
    pub fn add_effect(
        &mut self,
        plan: &Plan,
        effect: &Effect,
        before: Option<String>,
    ) -> Result<(String, FilePath), Diagnostic> {
        let name = unused_name(plan, effect.name);
        let path = self.path_for_new_shader(plan, &name);

        let fields = effect.fields_for(&name);
        let edit = Edit::AddPass {
            name: name.clone(),
            shader: path.written_in(&self.project.pipeline).unwrap_or_default(),
            pair: !fields.is_empty(),
            fields,
            before,
        };
        let shader = TextFile::new(path.clone(), effect.shader_text());
        self.edit(&[edit], Some(shader))?;
        Ok((name, path))
    }

    /// Beside the project's last shader of its own, or else beside the pipeline file.
    fn path_for_new_shader(&self, plan: &Plan, stem: &str) -> FilePath {
        let pipeline = &self.project.pipeline;
        let passes = plan.description.passes.iter();
        let last_own_shader = passes
            .map(|pass| pass.shader.resolve())
            .rfind(|shader| shader.written_in(pipeline).is_some());

        let neighbour = last_own_shader.as_ref().unwrap_or(pipeline);
        neighbour.unused_sibling(stem, "wgsl", |path| self.text(path).is_some())
    }

    /// Gives the copy's name.
    pub fn duplicate_pass(&mut self, plan: &Plan, pass: &str) -> Result<String, Diagnostic> {
        let name = unused_name(plan, pass);
        let edit = Edit::DuplicatePass {
            pass: pass.to_owned(),
            name: name.clone(),
        };
        self.edit(&[edit], None)?;
        Ok(name)
    }

    /// Refuses to remove a pass whose target another one names.
    pub fn remove_pass(&mut self, plan: &Plan, index: usize) -> Result<(), Diagnostic> {
        let name = &plan.description.passes[index].name;
        let mut others = plan.active.iter().filter(|pass| pass.position != index);
        if let Some(reader) = others.find(|pass| reads_by_name(plan, pass, name)) {
            let reader = &reader.name();
            let message = format!("`{reader}` reads `{name}`, so it cannot be removed");
            return Err(Diagnostic::new(message).help("switch it off instead"));
        }

        // A shared value goes with the only pass that has a parameter of its name.
        let mut edits = Vec::new();
        for param in names(&plan.description.params) {
            if passes_declaring(plan, param) == [index] {
                let name = param.to_owned();
                edits.push(Edit::RemoveShared { name });
            }
        }
        edits.push(Edit::RemovePass {
            pass: name.value.clone(),
        });
        self.edit(&edits, None)
    }
}

/// `stem`, or `stem_2` and so on, so that it is also a name in WGSL.
fn unused_name(plan: &Plan, stem: &str) -> String {
    let mut name = stem.to_owned();
    let mut number = 1;
    while is_taken(plan, &name) {
        number += 1;
        name = format!("{stem}_{number}");
    }
    name
}

fn is_taken(plan: &Plan, name: &str) -> bool {
    let mut resources = plan.description.resource_names();
    plan.description.pass(name).is_some()
        || plan.image(name).is_some()
        || resources.any(|resource| resource.value == name)
}

/// Whether a pass reads the target called `name` by that name, and not just as the pass above.
fn reads_by_name(plan: &Plan, pass: &ActivePass, name: &Name) -> bool {
    let Some(target @ ImageId::Target(_)) = plan.image(name) else {
        return false;
    };
    if plan.image_name(target) != name.value {
        return false;
    }

    let reads_it = pass.images_read().any(|read| read == target);
    let in_inputs = pass.spec.inputs.iter().any(|(_, read)| read == name);
    let in_shader = pass.shader.interface.variables.contains(name);
    reads_it && (in_inputs || in_shader)
}

/// The indices of the passes whose shaders have this parameter.
fn passes_declaring(plan: &Plan, param: &str) -> Vec<usize> {
    let mut indices = Vec::new();
    for (index, controls) in plan.controls.iter().enumerate() {
        if let Some(shader) = &controls.shader
            && shader.interface.params.iter().any(|own| own.name == param)
        {
            indices.push(index);
        }
    }
    indices
}
