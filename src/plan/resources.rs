//! Every name that a pass can read or write: those declared, and the targets that passes imply.

use std::collections::BTreeMap;

use super::{Ingredients, Plan, PlannedTarget, PlannedTexture, Source};
use crate::preset::{Format, Name, Pass, Target, lookup};
use crate::shader::{Shader, Stages};

/// The variable through which a compute pass writes its `output`.
pub(super) const OUTPUT_VARIABLE: &str = "output";

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Resource {
    Image(Source),
    Mesh(usize),
    Buffer(usize),
    /// Declared, but its file failed to load, which has been reported.
    Unloaded,
}

pub(super) struct Resources(BTreeMap<String, Resource>);

impl Resources {
    /// Fills the plan's lists of resources.
    pub fn declare(ingredients: &Ingredients, plan: &mut Plan) -> Resources {
        let description = &ingredients.description;
        let mut names: BTreeMap<String, Resource> = description
            .resource_names()
            .map(|name| (name.value.clone(), Resource::Unloaded))
            .collect();
        for (name, spec) in &description.textures {
            if let Some(image) = ingredients.images.get(&name.value) {
                names.insert(
                    name.value.clone(),
                    Resource::Image(Source::Texture(plan.textures.len())),
                );
                plan.textures.push(PlannedTexture {
                    name: name.clone(),
                    spec: spec.clone(),
                    image: image.clone(),
                });
            }
        }
        for (name, _) in &description.meshes {
            if let Some(mesh) = ingredients.meshes.get(&name.value) {
                names.insert(name.value.clone(), Resource::Mesh(plan.meshes.len()));
                plan.meshes.push((name.clone(), mesh.clone()));
            }
        }
        for (name, _) in &description.buffers {
            names.insert(name.value.clone(), Resource::Buffer(plan.buffers.len()));
            plan.buffers.push((name.clone(), 0));
        }
        let mut add_target = |name: &Name, implied: Target| {
            let declared = lookup(&description.targets, name).copied();
            if names
                .get(&name.value)
                .is_none_or(|known| *known == Resource::Unloaded && declared.is_some())
            {
                names.insert(
                    name.value.clone(),
                    Resource::Image(Source::Target(plan.targets.len())),
                );
                plan.targets.push(PlannedTarget {
                    name: name.clone(),
                    spec: declared.unwrap_or(implied),
                    written: false,
                    storage: false,
                });
            }
        };
        for pass in &description.passes {
            let outputs = output_names(
                pass,
                ingredients
                    .shaders
                    .get(&pass.name.value)
                    .map(|shader| &**shader),
            );
            outputs
                .iter()
                .for_each(|name| add_target(name, Target::default()));
            if let Some(depth) = &pass.depth {
                // An undeclared depth target suits the colour target that it is first used with.
                let Target { size, samples, .. } = outputs
                    .first()
                    .and_then(|name| lookup(&description.targets, name))
                    .copied()
                    .unwrap_or_default();
                add_target(
                    depth,
                    Target {
                        format: Format::Depth32Float,
                        size,
                        samples,
                        ..Target::default()
                    },
                );
            }
        }
        description
            .targets
            .iter()
            .for_each(|(name, spec)| add_target(name, *spec));
        Resources(names)
    }

    pub fn get(&self, name: &str) -> Option<Resource> {
        self.0.get(name).copied()
    }

    pub fn names(&self, wanted: impl Fn(Resource) -> bool) -> Vec<&str> {
        self.0
            .iter()
            .filter(|(_, resource)| wanted(**resource))
            .map(|(name, _)| name.as_str())
            .collect()
    }
}

/// The targets that a pass's `output` field, or its absence, names.
pub(super) fn output_names<'a>(pass: &'a Pass, shader: Option<&Shader>) -> &'a [Name] {
    let writes_no_output = shader.is_some_and(|shader| {
        matches!(shader.stages, Stages::Compute { .. })
            && !shader
                .interface
                .variables
                .iter()
                .any(|name| name == OUTPUT_VARIABLE)
    });
    match &pass.outputs {
        Some(names) => names,
        None if writes_no_output => &[],
        None => std::slice::from_ref(&pass.name),
    }
}
