//! Fills the table of resources: those that are declared, and the targets that passes imply.

use super::{
    Ingredients, PlannedBuffer, PlannedMesh, PlannedTarget, PlannedTexture, Resource, Resources,
};
use crate::preset::{Description, Format, Name, Pass, Target, lookup};
use crate::shader::{Shader, Stages};

/// The variable through which a compute pass writes its `output`.
pub(super) const OUTPUT_VARIABLE: &str = "output";

pub(super) fn declare(ingredients: &Ingredients) -> Resources {
    let description = &ingredients.description;
    let mut resources = Resources::default();
    declare_targets(&mut resources, ingredients);

    for (name, spec) in &description.textures {
        resources.add(match ingredients.images.get(&name.value) {
            Some(image) => Resource::Texture(PlannedTexture {
                name: name.clone(),
                spec: spec.clone(),
                image: image.clone(),
            }),
            None => Resource::Absent(name.clone()),
        });
    }
    for (name, _) in &description.meshes {
        resources.add(match ingredients.meshes.get(&name.value) {
            Some(data) => Resource::Mesh(PlannedMesh {
                name: name.clone(),
                data: data.clone(),
            }),
            None => Resource::Absent(name.clone()),
        });
    }
    for (name, _) in &description.buffers {
        resources.add(Resource::Buffer(PlannedBuffer {
            name: name.clone(),
            bytes: 0,
        }));
    }
    resources
}

/// In the order in which passes first name them, and then those that none does.
fn declare_targets(resources: &mut Resources, ingredients: &Ingredients) {
    let description = &ingredients.description;
    for pass in &description.passes {
        let shader = ingredients.shaders.get(&pass.name.value);
        let outputs = output_names(pass, shader.map(|shader| &**shader));
        for name in outputs {
            declare_target(resources, description, name, Target::default());
        }
        if let Some(depth) = &pass.depth {
            declare_target(
                resources,
                description,
                depth,
                depth_beside(outputs, description),
            );
        }
    }
    for (name, spec) in &description.targets {
        declare_target(resources, description, name, *spec);
    }
}

fn declare_target(
    resources: &mut Resources,
    description: &Description,
    name: &Name,
    implied: Target,
) {
    let declared = lookup(&description.targets, name).copied();
    let is_of_another_kind =
        declared.is_none() && description.resource_names().any(|taken| taken == name);
    if is_of_another_kind || resources.find(name).is_some() {
        return;
    }
    resources.add(Resource::Target(PlannedTarget {
        name: name.clone(),
        spec: declared.unwrap_or(implied),
        written: false,
        storage: false,
    }));
}

/// An undeclared depth target suits the colour target that it is first used with.
fn depth_beside(outputs: &[Name], description: &Description) -> Target {
    let color = outputs
        .first()
        .and_then(|name| lookup(&description.targets, name));
    let color = color.copied().unwrap_or_default();
    Target {
        format: Format::Depth32Float,
        size: color.size,
        samples: color.samples,
        ..Target::default()
    }
}

/// The targets that a pass's `output` field, or its absence, names.
pub(super) fn output_names<'a>(pass: &'a Pass, shader: Option<&Shader>) -> &'a [Name] {
    match &pass.outputs {
        Some(names) => names,
        None if shader.is_some_and(writes_no_output) => &[],
        None => std::slice::from_ref(&pass.name),
    }
}

fn writes_no_output(shader: &Shader) -> bool {
    let variables = &shader.interface.variables;
    matches!(shader.stages, Stages::Compute { .. })
        && !variables.iter().any(|name| name == OUTPUT_VARIABLE)
}
