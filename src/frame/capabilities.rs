//! What differs between GPUs, and the checks that depend on it.

use serde::{Deserialize, Serialize};

use crate::files::Diagnostic;
use crate::plan::{ActivePass, Fault, Plan, Resource};
use crate::preset::{Format, LoopBudget, Size, TargetSize};
use crate::shader::Stages;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Capabilities {
    /// Of a texture, in texels.
    pub max_side: u32,
    /// Along one axis of a dispatch.
    pub max_workgroups: u32,
    pub filters_float32: bool,
    pub vertex_can_write: bool,
    pub forces_early_depth: bool,
    /// The driver silently ends all of a shader's loops after this many iterations.
    pub ends_loops_at: Option<u32>,
}

impl Capabilities {
    /// What WebGPU promises of every GPU.
    pub const BASELINE: Capabilities = Capabilities {
        max_side: 8192,
        max_workgroups: 65_535,
        filters_float32: false,
        vertex_can_write: false,
        forces_early_depth: false,
        ends_loops_at: None,
    };

    pub fn can_filter(&self, format: Format) -> bool {
        if format.is_float32() {
            return self.filters_float32;
        }
        !format.is_depth() && !format.is_integer()
    }

    /// Finds what the device would otherwise refuse in the middle of a frame.
    pub fn check_plan(&self, plan: &Plan) -> Result<(), Vec<Fault>> {
        let mut faults = Vec::new();
        for (_, resource) in plan.resources.iter() {
            if let Err(fault) = self.check_resource(resource) {
                faults.push(Fault::from(fault));
            }
        }
        for pass in &plan.active {
            if let Err(fault) = self.check_workgroups(pass) {
                faults.push(Fault::of(pass.name(), fault));
            }
        }
        if faults.is_empty() {
            Ok(())
        } else {
            Err(faults)
        }
    }

    /// What a plan asks for and this device cannot give.
    pub fn warning(&self, plan: &Plan) -> Option<Diagnostic> {
        let limit = self.ends_loops_at?;
        let LoopBudget::Iterations(budget) = plan.description.loop_budget? else {
            return None;
        };
        if budget <= limit {
            return None;
        }
        let message = format!("this driver cannot honour a loop budget of {budget}");
        let help = format!(
            "it ends all of a shader's loops after {limit} iterations, which is then an error"
        );
        Some(Diagnostic::new(message).help(help).warning())
    }

    /// Whether a plan can be drawn at this size.
    pub fn check_picture(&self, plan: &Plan, picture: Size) -> Result<(), Diagnostic> {
        let targets = plan
            .resources
            .targets()
            .map(|target| target.spec.size.resolve(picture));
        for [width, height] in targets.chain([picture]) {
            if width.min(height) == 0 || width.max(height) > self.max_side {
                let message = format!(
                    "{width}x{height} is outside this GPU's limit of 1 to {} pixels a side",
                    self.max_side
                );
                let help = "use a smaller size, or less supersampling";
                return Err(Diagnostic::new(message).help(help));
            }
        }
        plan.check_memory(picture)
    }

    fn check_resource(&self, resource: &Resource) -> Result<(), Diagnostic> {
        let [width, height] = match resource {
            Resource::Target(target) => match target.spec.size {
                TargetSize::Fixed(size) => size,
                TargetSize::Scale(_) => return Ok(()),
            },
            Resource::Texture(texture) => texture.image.size,
            Resource::Mesh(_) | Resource::Buffer(_) | Resource::Absent(_) => return Ok(()),
        };
        if width.max(height) <= self.max_side {
            return Ok(());
        }
        let name = resource.name();
        let message = format!(
            "`{name}` is over this GPU's limit of {} texels a side",
            self.max_side
        );
        Err(Diagnostic::at(&name.span, message).help("make it smaller"))
    }

    fn check_workgroups(&self, pass: &ActivePass) -> Result<(), Diagnostic> {
        let Stages::Compute { workgroup } = pass.shader.stages else {
            return Ok(());
        };
        let Some(threads) = pass.spec.threads else {
            return Ok(());
        };
        let counts = workgroups(threads, workgroup);
        if counts.iter().all(|&count| count <= self.max_workgroups) {
            return Ok(());
        }
        let name = pass.name();
        let message = format!(
            "pass `{name}` is over the limit of {} workgroups along one axis",
            self.max_workgroups
        );
        Err(Diagnostic::at(&name.span, message)
            .help("raise @workgroup_size, or spread `threads` over two axes"))
    }
}

/// How many whole workgroups hold these threads.
pub(super) fn workgroups(threads: [u32; 3], workgroup: [u32; 3]) -> [u32; 3] {
    [0, 1, 2].map(|axis| threads[axis].div_ceil(workgroup[axis].max(1)))
}
