//! What a drawing pass draws, and into what.

use super::resources::{Resource, Resources, output_names};
use super::{Plan, Source, Step};
use crate::files::{Diagnostic, suggestion};
use crate::preset::{Blend, Name, Pass};
use crate::shader::{NumberKind, Stages};

/// The colour outputs that fit wgpu's default limits.
const MAX_OUTPUTS: usize = 8;
const MAX_OUTPUT_BYTES: u64 = 32;

pub(super) fn wire(
    step: &mut Step,
    pass: &Pass,
    plan: &Plan,
    resources: &Resources,
    faults: &mut Vec<Diagnostic>,
) {
    let Stages::Raster { vertex, fragment } = step.shader.stages else {
        return;
    };
    let before = faults.len();
    let mut target = |name: &Name, depth: bool| {
        writable(name, depth, plan, resources)
            .map_err(|fault| faults.push(fault))
            .ok()
    };
    let names = output_names(pass, Some(&step.shader));
    step.outputs = names
        .iter()
        .filter_map(|name| target(name, false))
        .collect();
    step.depth = pass.depth.as_ref().and_then(|name| target(name, true));
    step.mesh = pass
        .mesh
        .as_ref()
        .and_then(|name| mesh(name, resources, faults));
    if faults.len() > before {
        return;
    }
    faults.extend(check_attachments(step, pass, plan).err());
    faults.extend(check_stage_inputs(step, pass, vertex).err());
    if fragment {
        faults.extend(
            names.iter().enumerate().filter_map(|(location, name)| {
                check_returned(step, pass, plan, location, name).err()
            }),
        );
    }
}

pub(super) fn writable(
    name: &Name,
    depth: bool,
    plan: &Plan,
    resources: &Resources,
) -> Result<usize, Diagnostic> {
    let wrong = |message: String, help: &str| Err(Diagnostic::at(&name.span, message).help(help));
    let Some(Resource::Image(Source::Target(index))) = resources.get(name) else {
        return wrong(
            format!("`{name}` is not a target, so no pass can write it"),
            "give the pass another name or `output`",
        );
    };
    match (plan.targets[index].spec.format.is_depth(), depth) {
        (true, false) => wrong(
            format!("`{name}` is a depth target"),
            "name it in `depth`; for depth alone, also write `output: []`",
        ),
        (false, true) => wrong(
            format!("`{name}` is not a depth target"),
            "declare it with `format: Depth32Float`, or use another name",
        ),
        _ => Ok(index),
    }
}

pub(super) fn mesh(
    name: &Name,
    resources: &Resources,
    faults: &mut Vec<Diagnostic>,
) -> Option<usize> {
    match resources.get(name) {
        Some(Resource::Mesh(index)) => return Some(index),
        Some(Resource::Unloaded) => {}
        _ => {
            let meshes = resources.names(|resource| matches!(resource, Resource::Mesh(_)));
            let help = suggestion(
                name,
                meshes,
                &format!(r#"declare it: meshes: {{ "{name}": Grid(64, 64) }}"#),
            );
            faults.push(
                Diagnostic::at(&name.span, format!("there is no mesh called `{name}`")).help(help),
            );
        }
    }
    None
}

fn check_attachments(step: &Step, pass: &Pass, plan: &Plan) -> Result<(), Diagnostic> {
    let wrong = |message: String, help: &str| {
        Err(Diagnostic::at(&pass.name.span, format!("pass `{}` {message}", pass.name)).help(help))
    };
    let mut targets = step.written_targets().map(|index| &plan.targets[index]);
    let Some(first) = targets.next() else {
        return wrong(
            "draws into nothing".into(),
            "name a target in `output` or `depth`",
        );
    };
    if let Some(other) = targets.find(|other| {
        (other.spec.size, other.spec.samples) != (first.spec.size, first.spec.samples)
    }) {
        return wrong(
            format!(
                "draws into `{}` and `{}`, which do not match",
                first.name, other.name
            ),
            "declare both with the same `size` and `samples`",
        );
    }
    // An 8-bit RGBA attachment counts as eight bytes.
    let cost = |index: &usize| {
        let format = plan.targets[*index].spec.format;
        if format.channels() == 4 {
            format.bytes_per_texel().max(8)
        } else {
            format.bytes_per_texel()
        }
    };
    if step.outputs.len() > MAX_OUTPUTS
        || step.outputs.iter().map(cost).sum::<u64>() > MAX_OUTPUT_BYTES
    {
        return wrong(
            format!(
                "is over the limit of {MAX_OUTPUTS} outputs or {MAX_OUTPUT_BYTES} bytes a pixel"
            ),
            "use fewer outputs or narrower formats",
        );
    }
    Ok(())
}

fn check_stage_inputs(step: &Step, pass: &Pass, own_vertex_stage: bool) -> Result<(), Diagnostic> {
    let interface = &step.shader.interface;
    let wrong = |message: &str, help: &str| {
        Err(Diagnostic::at(&step.shader.entry_span, message)
            .help(help)
            .note(&pass.name.span, "in this pass"))
    };
    let is_uv = |input: &crate::shader::Varying| {
        (input.location, input.kind, input.components) == (0, Some(NumberKind::Float), 2)
    };
    if !own_vertex_stage && !interface.fragment_inputs.iter().all(is_uv) {
        return wrong(
            "a full-screen pass cannot give this function its inputs",
            "take `@builtin(position) pos: vec4f` and `@location(0) uv: vec2f`, or give the pass a `mesh` or `vertices`",
        );
    }
    if pass.mesh.is_none() && !interface.vertex_inputs.is_empty() {
        return wrong(
            "the vertex stage takes attributes, but the pass has no mesh",
            "give the pass a `mesh`, or use @builtin(vertex_index)",
        );
    }
    if interface
        .vertex_inputs
        .iter()
        .any(|input| input.location > 2 || input.kind != Some(NumberKind::Float))
    {
        return wrong(
            "a mesh does not have these attributes",
            "it has @location(0) position: vec3f, @location(1) normal: vec3f and @location(2) uv: vec2f",
        );
    }
    Ok(())
}

fn check_returned(
    step: &Step,
    pass: &Pass,
    plan: &Plan,
    location: usize,
    name: &Name,
) -> Result<(), Diagnostic> {
    let format = plan.targets[step.outputs[location]].spec.format;
    let (kind, suffix) = if format.is_integer() {
        (NumberKind::Unsigned, 'u')
    } else {
        (NumberKind::Float, 'f')
    };
    let needs_alpha = matches!(pass.raster.blend, Blend::Alpha | Blend::Premultiplied);
    let needed = if needs_alpha {
        4
    } else {
        usize::from(format.channels())
    };
    let mut returned = step.shader.interface.fragment_outputs.iter();
    if !returned.any(|output| {
        output.location as usize == location
            && output.kind == Some(kind)
            && output.components >= needed
    }) {
        return Err(Diagnostic::at(
            &step.shader.entry_span,
            format!("this function returns nothing that fits `{name}`, which is {format:?}"),
        )
        .note(&name.span, "the target")
        .help(format!("return `@location({location}) vec4{suffix}`")));
    }
    if format.is_integer() && pass.raster.blend != Blend::Replace {
        return Err(Diagnostic::at(
            &name.span,
            format!("`{name}` holds integers, which cannot be blended"),
        )
        .help("remove `blend`"));
    }
    Ok(())
}
