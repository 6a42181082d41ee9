//! One plan as the player runs it: a table of resources, the passes, and their controls.

use serde::Serialize;
use serde_json::{Value, json};

use super::Library;
use super::assets::is_used;
use super::controls::{Control, Controls};
use super::descriptors::format_name;
use super::once::Dependencies;
use super::pass::{Context, Pass};
use crate::files::Diagnostic;
use crate::frame::Capabilities;
use crate::plan::{ImageId, Plan, PlannedTarget, Resource, ResourceId};
use crate::preset::{Filter, TargetSize};

#[derive(PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Stage {
    /// Its rows are the plan's.
    resources: Vec<Value>,
    passes: Vec<Pass>,
    controls: Vec<Control>,
    display: Option<ResourceId>,
    /// The picture's texels are meant to show as squares.
    is_pixelated: bool,
    /// Its frames build on earlier ones.
    remembers: bool,
}

impl Stage {
    pub fn of(
        plan: &Plan,
        shown: ImageId,
        capabilities: &Capabilities,
        library: &mut Library,
    ) -> Result<Stage, Diagnostic> {
        let mut resources = Vec::new();
        for (row, resource) in plan.resources.iter() {
            let is_needed = is_used(plan, row) || shown.resource() == Some(row);
            resources.push(if is_needed {
                describe(resource, library)?
            } else {
                json!({ "kind": "nothing" })
            });
        }

        let controls = Controls::of(plan);
        let context = Context {
            plan,
            controls: &controls,
            capabilities,
        };
        let mut passes = Vec::new();
        let dependencies = Dependencies::of_passes(plan, &controls);
        for (pass, dependencies) in plan.active.iter().zip(dependencies) {
            passes.push(Pass::of(pass, dependencies, &context, library)?);
        }

        Ok(Stage {
            resources,
            passes,
            controls: controls.list,
            display: shown.resource(),
            is_pixelated: plan.sampling(shown).filter == Filter::Nearest,
            remembers: plan.remembers(),
        })
    }
}

fn describe(resource: &Resource, library: &mut Library) -> Result<Value, Diagnostic> {
    let name = resource.name().as_str();
    Ok(match resource {
        Resource::Target(planned) => target(planned),
        Resource::Buffer(buffer) => {
            json!({ "kind": "buffer", "name": name, "bytes": buffer.bytes })
        }
        Resource::Texture(_) | Resource::Mesh(_) => {
            json!({ "kind": "asset", "name": name, "asset": library.assets.add(resource)? })
        }
        Resource::Absent(_) => json!({ "kind": "nothing" }),
    })
}

fn target(target: &PlannedTarget) -> Value {
    let spec = target.spec;
    let size = match spec.size {
        TargetSize::Scale(scale) => json!(scale),
        TargetSize::Fixed(size) => json!(size),
    };
    json!({
        "kind": "target",
        "name": target.name.value,
        "size": size,
        "format": format_name(spec.format),
        "cube": spec.cube,
        "mipmaps": spec.mipmaps,
        "samples": spec.samples,
        "storage": target.storage,
        "pair": spec.pair,
        "written": target.written,
    })
}
