//! The planner, as a list of named steps.

use std::collections::HashMap;
use std::sync::Arc;

use super::resources::{Resource, Resources};
use super::{Bound, Plan, Source, Step, bind, outputs, settings};
use crate::asset::{Image, MeshData};
use crate::files::{Diagnostic, suggestion};
use crate::preset::Description;
use crate::shader::Shader;

/// Everything that a description's files gave. What failed to load is absent.
#[derive(Clone, Default)]
pub(crate) struct Ingredients {
    pub description: Arc<Description>,
    /// By pass. A pass without one is bypassed.
    pub shaders: HashMap<String, Arc<Shader>>,
    pub images: HashMap<String, Arc<Image>>,
    pub meshes: HashMap<String, Arc<MeshData>>,
}

/// A diagnostic, and the passes whose shaders may be its cause.
#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub diagnostic: Diagnostic,
    pub passes: Vec<String>,
}

impl Fault {
    pub fn of(pass: &str, diagnostic: Diagnostic) -> Fault {
        Fault {
            diagnostic,
            passes: vec![pass.to_owned()],
        }
    }
}

impl From<Diagnostic> for Fault {
    fn from(diagnostic: Diagnostic) -> Fault {
        Fault {
            diagnostic,
            passes: Vec::new(),
        }
    }
}

pub(crate) fn build(ingredients: &Ingredients) -> Result<Plan, Vec<Fault>> {
    let mut faults = Vec::new();
    let mut plan = Plan {
        description: ingredients.description.clone(),
        ..Plan::default()
    };
    let resources = Resources::declare(ingredients, &mut plan);
    plan.controls = settings::resolve(ingredients, &mut faults);
    wire_passes(&mut plan, &resources, &mut faults);
    choose_display(&mut plan, &resources, &mut faults);
    if faults.is_empty() {
        faults.extend(plan.check_memory(plan.size()).err().map(Fault::from));
    }
    if faults.is_empty() {
        Ok(plan)
    } else {
        Err(faults)
    }
}

fn wire_passes(plan: &mut Plan, resources: &Resources, faults: &mut Vec<Fault>) {
    let description = plan.description.clone();
    let mut above = Source::Zeros;
    for (index, pass) in description
        .passes
        .iter()
        .enumerate()
        .filter(|(_, pass)| pass.enabled)
    {
        let mut found = Vec::new();
        bind::check_input_sources(pass, resources, &mut found);
        if let Some(shader) = plan.controls[index].shader.clone() {
            let mut step = Step {
                index,
                shader,
                bound: Vec::new(),
                outputs: Vec::new(),
                depth: None,
                mesh: None,
                bounds_of: None,
            };
            outputs::wire(&mut step, pass, plan, resources, &mut found);
            bind::wire(&mut step, pass, above, plan, resources, &mut found);
            above = step
                .outputs
                .first()
                .map_or(above, |&output| Source::Target(output));
            for target in step.written_targets() {
                plan.targets[target].written = true;
                plan.targets[target].storage |= step.bound.contains(&Bound::StorageTarget(target));
            }
            plan.steps.push(step);
        }
        faults.extend(
            found
                .into_iter()
                .map(|diagnostic| Fault::of(&pass.name, diagnostic)),
        );
    }
    plan.display = above;
}

fn choose_display(plan: &mut Plan, resources: &Resources, faults: &mut Vec<Fault>) {
    let Some(name) = plan.description.display.clone() else {
        return;
    };
    let is_known =
        plan.description.pass(&name).is_some() || resources.get(&name) == Some(Resource::Unloaded);
    match plan.source(&name) {
        Some(source) => plan.display = source,
        None if is_known => plan.display = Source::Zeros,
        None => {
            let help = suggestion(&name, plan.source_names(), "");
            faults.push(
                Diagnostic::at(
                    &name.span,
                    format!("nothing called `{name}` can be displayed"),
                )
                .help(help)
                .into(),
            );
        }
    }
}
