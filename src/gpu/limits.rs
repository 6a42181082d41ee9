//! What only the device at hand can refuse, and would otherwise refuse in the middle of a frame.

use super::Gpu;
use crate::files::Diagnostic;
use crate::plan::{Fault, Plan};
use crate::preset::{Size, TargetSize};
use crate::shader::Stages;

pub(super) fn check_limits(gpu: &Gpu, plan: &Plan) -> Result<(), Vec<Fault>> {
    let mut faults: Vec<Fault> = Vec::new();
    let fixed = plan.targets.iter().filter_map(|target| {
        if let TargetSize::Fixed(size) = target.spec.size {
            Some((&target.name, size))
        } else {
            None
        }
    });
    let is_too_large = |size: &Size| size[0].max(size[1]) > gpu.max_side();
    for (name, _) in fixed
        .chain(
            plan.textures
                .iter()
                .map(|texture| (&texture.name, texture.image.size)),
        )
        .filter(|(_, size)| is_too_large(size))
    {
        faults.push(
            Diagnostic::at(
                &name.span,
                format!(
                    "`{name}` is over this GPU's limit of {} texels a side",
                    gpu.max_side()
                ),
            )
            .help("make it smaller")
            .into(),
        );
    }
    let most = gpu.device.limits().max_compute_workgroups_per_dimension;
    for step in &plan.steps {
        let pass = plan.pass(step);
        if let (Stages::Compute { workgroup }, Some(threads)) = (step.shader.stages, pass.threads)
            && (0..3).any(|axis| threads[axis].div_ceil(workgroup[axis].max(1)) > most)
        {
            let diagnostic = Diagnostic::at(
                &pass.name.span,
                format!(
                    "pass `{}` is over the limit of {most} workgroups along one axis",
                    pass.name
                ),
            );
            faults.push(Fault::of(
                &pass.name,
                diagnostic.help("raise @workgroup_size, or spread `threads` over two axes"),
            ));
        }
    }
    if faults.is_empty() {
        Ok(())
    } else {
        Err(faults)
    }
}
