//! What wgpu's default limits allow one pass, so that `check` finds with no GPU what one would refuse.

use super::ActivePass;
use crate::files::Diagnostic;
use crate::shader::{Binding, BindingKind, Stages};

const MAX_UNIFORM_VARIABLES: usize = 8;
const MAX_UNIFORM_BYTES: u32 = 65_536;
const MAX_WORKGROUP_SIZE: [u32; 3] = [256, 256, 64];
const MAX_WORKGROUP_THREADS: u32 = 256;
const MAX_WORKGROUPS: u32 = 65_535;

/// How many variables of one kind a stage may use.
struct StageLimit {
    counts: fn(&BindingKind) -> bool,
    most: usize,
    noun: &'static str,
    help: &'static str,
}

const STAGE_LIMITS: [StageLimit; 4] = [
    StageLimit {
        counts: |kind| matches!(kind, BindingKind::Buffer { .. }),
        most: 8,
        noun: "storage buffers",
        help: "join some buffers into one struct, or split the pass",
    },
    StageLimit {
        counts: |kind| matches!(kind, BindingKind::Texture { .. }),
        most: 16,
        noun: "textures",
        help: "combine some of them in an earlier pass",
    },
    StageLimit {
        counts: |kind| matches!(kind, BindingKind::Sampler { .. }),
        most: 16,
        noun: "samplers",
        help: "read several textures through one sampler",
    },
    StageLimit {
        counts: |kind| matches!(kind, BindingKind::StorageTexture { .. }),
        most: 4,
        noun: "storage textures",
        help: "write the rest in another pass",
    },
];

pub(super) fn check(pass: &ActivePass, faults: &mut Vec<Diagnostic>) {
    let bindings = &pass.shader.interface.bindings;
    check_uniforms(bindings, faults);

    match pass.shader.stages {
        Stages::Raster { .. } => {
            check_stage("vertex", bindings, |binding| binding.in_vertex, faults);
            check_stage("fragment", bindings, |binding| binding.in_fragment, faults);
        }
        Stages::Compute { workgroup } => {
            check_stage("compute", bindings, |_| true, faults);
            if let Err(fault) = check_workgroups(pass, workgroup) {
                faults.push(fault);
            }
        }
    }
}

fn check_uniforms(bindings: &[Binding], faults: &mut Vec<Diagnostic>) {
    let mut uniforms = Vec::new();
    for binding in bindings {
        let BindingKind::Uniform(block) = &binding.kind else {
            continue;
        };
        uniforms.push(binding);
        if block.size > MAX_UNIFORM_BYTES {
            let message = format!(
                "`{}` takes {} bytes, over the limit of {MAX_UNIFORM_BYTES} for a uniform variable",
                binding.name, block.size
            );
            let help = "split it in two, or keep the data in a storage buffer";
            faults.push(Diagnostic::at(&binding.span, message).help(help));
        }
    }

    if uniforms.len() > MAX_UNIFORM_VARIABLES {
        let message = format!(
            "this shader uses {} uniform variables, over the limit of {MAX_UNIFORM_VARIABLES}",
            uniforms.len()
        );
        let help = "make them fields of one struct; `frame`, `camera` and `mesh` count too";
        faults.push(Diagnostic::at(&last_written(&uniforms).span, message).help(help));
    }
}

fn check_stage(
    stage: &str,
    bindings: &[Binding],
    is_used: fn(&Binding) -> bool,
    faults: &mut Vec<Diagnostic>,
) {
    for limit in STAGE_LIMITS {
        let counted: Vec<&Binding> = bindings
            .iter()
            .filter(|binding| is_used(binding) && (limit.counts)(&binding.kind))
            .collect();
        if counted.len() > limit.most {
            let message = format!(
                "the {stage} stage uses {} {}, over the limit of {}",
                counted.len(),
                limit.noun,
                limit.most
            );
            faults.push(Diagnostic::at(&last_written(&counted).span, message).help(limit.help));
        }
    }
}

/// Of at least one, the last that the user declared: it is the likeliest to be new.
fn last_written<'a>(bindings: &[&'a Binding]) -> &'a Binding {
    let own = bindings.iter().filter(|binding| !binding.is_supplied());
    own.max_by_key(|binding| binding.span.range.start)
        .unwrap_or(&bindings[0])
}

fn check_workgroups(pass: &ActivePass, workgroup: [u32; 3]) -> Result<(), Diagnostic> {
    let [x, y, z] = workgroup;
    let has_long_side = (0..3).any(|axis| workgroup[axis] > MAX_WORKGROUP_SIZE[axis]);
    if has_long_side || x * y * z > MAX_WORKGROUP_THREADS {
        let [most_x, most_y, most_z] = MAX_WORKGROUP_SIZE;
        let message = format!(
            "a workgroup of {x}×{y}×{z} is over the limit of {MAX_WORKGROUP_THREADS} threads, \
             and {most_x}×{most_y}×{most_z} along the axes"
        );
        return Err(Diagnostic::at(&pass.shader.entry_span, message)
            .help("lower @workgroup_size: (64) and (8, 8) suit most GPUs"));
    }

    let Some(threads) = pass.spec.threads else {
        return Ok(());
    };
    if (0..3).all(|axis| threads[axis].div_ceil(workgroup[axis].max(1)) <= MAX_WORKGROUPS) {
        return Ok(());
    }
    let name = pass.name();
    let message =
        format!("pass `{name}` is over the limit of {MAX_WORKGROUPS} workgroups along one axis");
    Err(Diagnostic::at(&name.span, message)
        .help("raise @workgroup_size, or spread `threads` over two axes"))
}
