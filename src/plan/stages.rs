//! Checks that what each stage of a drawing pass takes is what the one before it gives.

use super::ActivePass;
use super::outputs::MAX_OUTPUTS;
use crate::files::Diagnostic;
use crate::preset::Topology;
use crate::shader::{NumberKind, Varying};

/// Between the vertex and the fragment stage, by wgpu's default limits.
const MAX_VARYINGS: usize = 16;

pub(super) fn check(pass: &ActivePass, own_vertex_stage: bool) -> Result<(), Diagnostic> {
    check_vertex_inputs(pass)?;
    if own_vertex_stage {
        check_varying_limit(pass)?;
        check_varyings_match(pass)?;
    } else {
        check_full_screen_inputs(pass)?;
    }
    check_fragment_outputs(pass)
}

fn fault(pass: &ActivePass, message: &str, help: &str) -> Diagnostic {
    Diagnostic::at(&pass.shader.entry_span, message)
        .help(help)
        .note(&pass.name().span, "in this pass")
}

fn check_vertex_inputs(pass: &ActivePass) -> Result<(), Diagnostic> {
    let inputs = &pass.shader.interface.vertex_inputs;
    if pass.spec.mesh.is_none() && !inputs.is_empty() {
        return Err(fault(
            pass,
            "the vertex stage takes attributes, but the pass has no mesh",
            "give the pass a `mesh`, or use @builtin(vertex_index)",
        ));
    }
    if !inputs.iter().all(is_mesh_attribute) {
        return Err(fault(
            pass,
            "a mesh does not have these attributes",
            "it has @location(0) position: vec3f, @location(1) normal: vec3f \
             and @location(2) uv: vec2f",
        ));
    }
    Ok(())
}

fn is_mesh_attribute(input: &Varying) -> bool {
    input.location <= 2 && input.kind == Some(NumberKind::Float)
}

fn check_full_screen_inputs(pass: &ActivePass) -> Result<(), Diagnostic> {
    if pass.shader.interface.fragment_inputs.iter().all(is_uv) {
        return Ok(());
    }
    Err(fault(
        pass,
        "a full-screen pass cannot give this function its inputs",
        "take `@builtin(position) pos: vec4f` and `@location(0) uv: vec2f`, with no \
         @interpolate, or give the pass a `mesh` or `vertices`",
    ))
}

fn is_uv(input: &Varying) -> bool {
    let is_vec2f = input.kind == Some(NumberKind::Float) && input.components == 2;
    input.location == 0 && is_vec2f && input.has_default_interpolation()
}

fn check_varying_limit(pass: &ActivePass) -> Result<(), Diagnostic> {
    let interface = &pass.shader.interface;

    // A point's size takes a place, but no location.
    let draws_points = pass.spec.raster.topology == Topology::Points;
    let outputs = &interface.vertex_outputs;
    let given = outputs.len() + usize::from(draws_points);
    let taken = interface.fragment_inputs.len() + interface.fragment_built_ins;
    if given.max(taken) > MAX_VARYINGS {
        return Err(fault(
            pass,
            &format!("this pass is over the limit of {MAX_VARYINGS} values between its stages"),
            "pack some into one vector; drawing points takes one, \
             as does each built-in input but `position`",
        ));
    }

    let mut locations = outputs.iter().map(|output| output.location as usize);
    if let Some(location) = locations.find(|&location| location >= MAX_VARYINGS) {
        let message = format!(
            "the vertex stage's @location({location}) is over the limit of {}",
            MAX_VARYINGS - 1
        );
        return Err(fault(pass, &message, "number the locations from 0"));
    }
    Ok(())
}

fn check_varyings_match(pass: &ActivePass) -> Result<(), Diagnostic> {
    let interface = &pass.shader.interface;
    for input in &interface.fragment_inputs {
        let mut outputs = interface.vertex_outputs.iter();
        let difference = match outputs.find(|output| output.location == input.location) {
            None => "does not give",
            Some(output) if output.kind != input.kind || output.components < input.components => {
                "gives with another type"
            }
            Some(output) if output.interpolation != input.interpolation => {
                "gives with another @interpolate"
            }
            Some(_) => continue,
        };
        let message = format!(
            "this function takes @location({}), which the vertex stage {difference}",
            input.location
        );
        let help = "take the same struct that the vertex stage returns";
        return Err(fault(pass, &message, help));
    }
    Ok(())
}

fn check_fragment_outputs(pass: &ActivePass) -> Result<(), Diagnostic> {
    let interface = &pass.shader.interface;
    for output in &interface.fragment_outputs {
        if output.location as usize >= MAX_OUTPUTS {
            let message = format!(
                "this function returns @location({}), over the limit of {MAX_OUTPUTS} outputs",
                output.location
            );
            return Err(fault(pass, &message, "number the locations from 0"));
        }
    }
    if interface.writes_depth && pass.depth.is_none() {
        return Err(fault(
            pass,
            "this function writes a depth, but the pass has no depth target",
            "give the pass a `depth`, or remove the depth from what the function returns",
        ));
    }
    Ok(())
}
