//! What a drawing pass draws, and into what.

use super::declare::output_names;
use super::{ActivePass, Handle, MeshId, Resources, TargetId, stages};
use crate::files::Diagnostic;
use crate::preset::{Blend, Format, Name};
use crate::shader::{NumberKind, Stages, Varying};

/// The colour outputs that fit wgpu's default limits.
pub(super) const MAX_OUTPUTS: usize = 8;
const MAX_OUTPUT_BYTES: u64 = 32;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Role {
    Color,
    Depth,
}

pub(super) fn wire(pass: &mut ActivePass, resources: &Resources, faults: &mut Vec<Diagnostic>) {
    let Stages::Raster { vertex, fragment } = pass.shader.stages else {
        return;
    };
    let faults_before = faults.len();
    let names = output_names(&pass.spec, Some(&pass.shader));
    for name in names {
        match writable(name, Role::Color, resources) {
            Ok(target) => pass.outputs.push(target),
            Err(fault) => faults.push(fault),
        }
    }
    if let Some(name) = &pass.spec.depth {
        match writable(name, Role::Depth, resources) {
            Ok(target) => pass.depth = Some(target),
            Err(fault) => faults.push(fault),
        }
    }
    if let Some(name) = &pass.spec.mesh {
        pass.mesh = mesh(name, resources, faults);
    }
    if faults.len() > faults_before {
        return;
    }

    let mut checks = vec![
        check_attachments(pass, resources),
        stages::check(pass, vertex),
    ];
    if fragment {
        for (location, name) in names.iter().enumerate() {
            let format = resources[pass.outputs[location]].spec.format;
            checks.push(check_returned(pass, location, name, format));
        }
    }
    faults.extend(checks.into_iter().filter_map(Result::err));
}

pub(super) fn writable(
    name: &Name,
    role: Role,
    resources: &Resources,
) -> Result<TargetId, Diagnostic> {
    let wrong = |what: &str, help: &str| {
        Err(Diagnostic::at(&name.span, format!("`{name}` {what}")).help(help))
    };
    let Some(Handle::Target(target)) = resources.find(name) else {
        return wrong(
            "is not a target, so no pass can write it",
            "give the pass another name or `output`",
        );
    };
    let is_depth = resources[target].spec.format.is_depth();
    match role {
        Role::Color if is_depth => wrong(
            "is a depth target",
            "name it in `depth`; for depth alone, also write `output: []`",
        ),
        Role::Depth if !is_depth => wrong(
            "is not a depth target",
            "declare it with `format: Depth32Float`, or use another name",
        ),
        _ => Ok(target),
    }
}

/// A mesh that failed to load has been reported already.
pub(super) fn mesh(
    name: &Name,
    resources: &Resources,
    faults: &mut Vec<Diagnostic>,
) -> Option<MeshId> {
    match resources.find(name) {
        Some(Handle::Mesh(mesh)) => Some(mesh),
        Some(Handle::Absent) => None,
        _ => {
            let meshes = resources.names(|handle| matches!(handle, Handle::Mesh(_)));
            let otherwise = format!(r#"declare it: meshes: {{ "{name}": Grid(64, 64) }}"#);
            let fault = Diagnostic::at(&name.span, format!("there is no mesh called `{name}`"));
            faults.push(fault.suggest(name, meshes, &otherwise));
            None
        }
    }
}

fn check_attachments(pass: &ActivePass, resources: &Resources) -> Result<(), Diagnostic> {
    let name = pass.name();
    let wrong = |what: &str, help: &str| {
        Err(Diagnostic::at(&name.span, format!("pass `{name}` {what}")).help(help))
    };
    let Some(first) = pass.main_target() else {
        return wrong("draws into nothing", "name a target in `output` or `depth`");
    };
    let first = &resources[first];
    for other in pass.written_targets() {
        let other = &resources[other];
        if other.spec.size != first.spec.size || other.spec.samples != first.spec.samples {
            return wrong(
                &format!(
                    "draws into `{}` and `{}`, which do not match",
                    first.name, other.name
                ),
                "declare both with the same `size` and `samples`",
            );
        }
    }

    let formats = pass
        .outputs
        .iter()
        .map(|&target| resources[target].spec.format);
    let bytes: u64 = formats.map(attachment_bytes).sum();
    if pass.outputs.len() > MAX_OUTPUTS || bytes > MAX_OUTPUT_BYTES {
        return wrong(
            &format!(
                "is over the limit of {MAX_OUTPUTS} outputs or {MAX_OUTPUT_BYTES} bytes a pixel"
            ),
            "use fewer outputs or narrower formats",
        );
    }
    Ok(())
}

/// An 8-bit RGBA attachment counts as eight bytes.
fn attachment_bytes(format: Format) -> u64 {
    match format.channels() {
        4 => format.bytes_per_texel().max(8),
        _ => format.bytes_per_texel(),
    }
}

fn check_returned(
    pass: &ActivePass,
    location: usize,
    name: &Name,
    format: Format,
) -> Result<(), Diagnostic> {
    let blend = pass.spec.raster.blend;
    let (kind, vector) = if format.is_integer() {
        (NumberKind::Unsigned, "vec4u")
    } else {
        (NumberKind::Float, "vec4f")
    };
    let needed = match blend {
        Blend::Alpha | Blend::Premultiplied => 4,
        _ => usize::from(format.channels()),
    };
    let fits = |output: &Varying| {
        output.location as usize == location
            && output.kind == Some(kind)
            && output.components >= needed
    };
    if !pass.shader.interface.fragment_outputs.iter().any(fits) {
        let message =
            format!("this function returns nothing that fits `{name}`, which is {format:?}");
        return Err(Diagnostic::at(&pass.shader.entry_span, message)
            .note(&name.span, "the target")
            .help(format!("return `@location({location}) {vector}`")));
    }
    if format.is_integer() && blend != Blend::Replace {
        let message = format!("`{name}` holds integers, which cannot be blended");
        return Err(Diagnostic::at(&name.span, message).help("remove `blend`"));
    }
    Ok(())
}
