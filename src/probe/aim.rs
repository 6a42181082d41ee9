//! Works out which pass and which invocation are meant, and checks that they exist.

use std::fmt;

use crate::files::{Diagnostic, suggestion};
use crate::frame::Capabilities;
use crate::plan::{ActivePass, ImageId, Plan};
use crate::preset::Size;
use crate::shader::Stages;
use crate::shader::instrument::Traced;

/// What the user asks about.
#[derive(Clone, Copy)]
pub(crate) enum Subject {
    /// A pixel from the top left, or in a compute pass a thread.
    At([u32; 3]),
    Vertex {
        index: u32,
        instance: u32,
    },
}

/// One invocation's place in one stage.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub stage: Traced,
    pub place: [u32; 3],
}

impl fmt::Display for Spot {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [x, y, z] = self.place;
        match self.stage {
            Traced::Pixel => write!(f, "pixel {x},{y}"),
            Traced::Thread => write!(f, "thread {x},{y},{z}"),
            Traced::Vertex => write!(f, "vertex {x} of instance {y}"),
        }
    }
}

/// With no name, the last pass that writes the picture.
pub(super) fn choose_pass<'a>(
    plan: &'a Plan,
    name: Option<&str>,
) -> Result<&'a ActivePass, Diagnostic> {
    let Some(name) = name else {
        let writes_picture = |pass: &&ActivePass| {
            let mut written = pass.written_targets().map(ImageId::Target);
            written.any(|image| image == plan.display)
        };
        let last = plan.active.iter().rfind(writes_picture);
        return last.or(plan.active.last()).ok_or_else(|| {
            Diagnostic::new("no pass runs, so there is nothing to probe").help("switch one on")
        });
    };

    if let Some(pass) = plan.active_pass(name) {
        return Ok(pass);
    }
    if let Some(pass) = plan.description.pass(name) {
        let fault = Diagnostic::at(&pass.name.span, format!("pass `{name}` is switched off"));
        return Err(fault.help(format!("add `--set {name}.enabled=true`")));
    }
    let names = plan.active.iter().map(|pass| pass.name().as_str());
    let fault = Diagnostic::new(format!("there is no pass called `{name}`"));
    Err(fault.help(suggestion(name, names, "")))
}

pub(super) fn locate(
    subject: Subject,
    plan: &Plan,
    pass: &ActivePass,
    picture: Size,
    capabilities: &Capabilities,
) -> Result<Spot, Diagnostic> {
    let name = pass.name();
    let refuse = |what: &str, help: &str| {
        Err(Diagnostic::at(&name.span, format!("pass `{name}` {what}")).help(help))
    };
    let [width, height] = match pass.main_target() {
        Some(target) => plan.resources[target].spec.size.resolve(picture),
        None => picture,
    };

    let (stage, place, extent) = match (subject, pass.shader.stages) {
        (Subject::At(place), Stages::Raster { fragment: true, .. }) => {
            (Traced::Pixel, place, [width, height, 1])
        }
        (Subject::At(place), Stages::Compute { workgroup }) => {
            let threads = pass.spec.threads.unwrap_or([width, height, 1]);
            let whole =
                [0, 1, 2].map(|axis| threads[axis].next_multiple_of(workgroup[axis].max(1)));
            (Traced::Thread, place, whole)
        }
        (Subject::At(_), Stages::Raster { .. }) => {
            return refuse("has no fragment stage", "probe a vertex, with `--vertex 0`");
        }
        (Subject::Vertex { index, instance }, Stages::Raster { vertex: true, .. }) => {
            if !capabilities.vertex_can_write {
                let help = "choose another with `--adapter`; `glisten doctor` lists them";
                return refuse("cannot be probed at a vertex on this GPU", help);
            }
            let vertices = match pass.mesh {
                Some(mesh) => plan.resources[mesh].data.vertices.len() as u32,
                None => pass.spec.vertices.unwrap_or(3),
            };
            let extent = [vertices, pass.spec.instances, 1];
            (Traced::Vertex, [index, instance, 0], extent)
        }
        (Subject::Vertex { .. }, _) => {
            return refuse("has no vertex stage of its own", "use `--at X,Y`");
        }
    };

    let spot = Spot { stage, place };
    if (0..3).any(|axis| place[axis] >= extent[axis]) {
        let last = Spot {
            stage,
            place: extent.map(|count| count.saturating_sub(1)),
        };
        return refuse(&format!("has no {spot}"), &format!("its last is {last}"));
    }
    Ok(spot)
}
