//! The planner, as a list of named steps.

use std::collections::HashMap;
use std::sync::Arc;

use super::declare::declare;
use super::{ActivePass, Bound, Handle, ImageId, PassId, Plan, bind, limits, outputs, settings};
use crate::asset::{Image, MeshData};
use crate::files::Diagnostic;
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
        resources: declare(ingredients),
        controls: settings::resolve(ingredients, &mut faults),
        active: Vec::new(),
        display: ImageId::Zeros,
    };
    wire_passes(&mut plan, &mut faults);
    if let Err(fault) = choose_display(&mut plan) {
        faults.push(fault.into());
    }
    if !faults.is_empty() {
        return Err(faults);
    }
    plan.check_memory(plan.size())
        .map_err(|fault| vec![fault.into()])?;
    Ok(plan)
}

/// Leaves the last output as the plan's display.
fn wire_passes(plan: &mut Plan, faults: &mut Vec<Fault>) {
    let description = plan.description.clone();
    let mut previous = ImageId::Zeros;
    for (position, spec) in description.passes.iter().enumerate() {
        if !spec.enabled {
            continue;
        }
        let mut found = bind::check_inputs_exist(spec, &plan.resources);
        if let Some(shader) = plan.controls[position].shader.clone() {
            let mut pass = ActivePass {
                id: PassId(plan.active.len()),
                position,
                spec: spec.clone(),
                shader,
                bound: Vec::new(),
                outputs: Vec::new(),
                depth: None,
                mesh: None,
                bounds_of: None,
            };
            outputs::wire(&mut pass, &plan.resources, &mut found);
            bind::wire(&mut pass, previous, plan, &mut found);
            limits::check(&pass, &mut found);
            mark_written(plan, &pass);
            if let Some(&output) = pass.outputs.first() {
                previous = ImageId::Target(output);
            }
            plan.active.push(pass);
        }
        faults.extend(found.into_iter().map(|fault| Fault::of(&spec.name, fault)));
    }
    plan.display = previous;
}

fn mark_written(plan: &mut Plan, pass: &ActivePass) {
    for id in pass.written_targets() {
        let target = &mut plan.resources[id];
        target.written = true;
        target.storage |= pass.bound.contains(&Bound::StorageTarget(id));
    }
}

fn choose_display(plan: &mut Plan) -> Result<(), Diagnostic> {
    let Some(name) = &plan.description.display else {
        return Ok(());
    };
    let is_known =
        plan.description.pass(name).is_some() || plan.resources.find(name) == Some(Handle::Absent);
    plan.display = match plan.image(name) {
        Some(image) => image,
        None if is_known => ImageId::Zeros,
        None => {
            let message = format!("nothing called `{name}` can be displayed");
            return Err(Diagnostic::at(&name.span, message).suggest(name, plan.image_names(), ""));
        }
    };
    Ok(())
}
