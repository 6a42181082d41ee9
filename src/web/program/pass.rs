//! One pass as the player runs it.

use serde::Serialize;
use serde_json::{Value, json};

use super::blobs::Packed;
use super::controls::Controls;
use super::once::Dependencies;
use super::uniforms::Uniforms;
use super::{Library, descriptors};
use crate::files::Diagnostic;
use crate::frame::{
    Bind, Capabilities, Command, DrawSpec, DrawState, Geometry, PassSpec, PipelineSpec, RunSpec,
    Slot,
};
use crate::plan::{ActivePass, MeshId, Plan, TargetId};
use crate::shader::Stages;

#[derive(PartialEq, Serialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Pass {
    name: String,
    shader: usize,
    layout: Vec<Value>,
    first_run: Vec<Value>,
    later_runs: Vec<Value>,
    host_layout: Vec<Value>,
    /// `None` stands for the loop guard's report.
    host_buffers: Vec<Option<Packed>>,
    uniforms: Uniforms,
    runs: u32,
    faces: u32,
    rate: Option<f64>,
    once: Option<Dependencies>,
    /// The target that gives `frame.resolution`.
    main_target: Option<TargetId>,
    bounds_of: Option<MeshId>,
    before: Vec<Value>,
    work: Value,
    after: Vec<Value>,
}

/// What the passes of one stage share.
pub(super) struct Context<'a> {
    pub plan: &'a Plan,
    pub controls: &'a Controls,
    pub capabilities: &'a Capabilities,
}

impl Pass {
    pub fn of(
        pass: &ActivePass,
        dependencies: Dependencies,
        context: &Context<'_>,
        library: &mut Library,
    ) -> Result<Pass, Diagnostic> {
        let plan = context.plan;
        let pipeline = PipelineSpec::of(plan, pass, context.capabilities);
        let shader = library.translate(pass, &pipeline)?;
        let spec = PassSpec::of(plan, pass, &pipeline, &shader.additions);
        let run = RunSpec::of(plan, pass);

        let is_compute = pipeline.draw.is_none();
        let host_buffers = shader.additions.buffers.iter();
        let host_slots: Vec<Slot> = host_buffers
            .map(|buffer| pipeline.host_slot(buffer))
            .collect();
        let work = match (&spec.draw, &pipeline.draw) {
            (Some(draw), Some(state)) => drawing(draw, state),
            _ => dispatch(pass),
        };

        Ok(Pass {
            name: spec.label,
            shader: shader.text,
            layout: descriptors::layout(&pipeline.slots, is_compute),
            first_run: spec.first_run.iter().map(bind).collect(),
            later_runs: spec.later_runs.iter().map(bind).collect(),
            host_layout: descriptors::layout(&host_slots, is_compute),
            host_buffers: shader.contents,
            uniforms: Uniforms::of(plan, pass, context.controls),
            runs: pass.spec.runs(),
            faces: run.faces,
            rate: pass.spec.rate,
            once: pass.spec.once.then_some(dependencies),
            main_target: pass.main_target(),
            bounds_of: pass.bounds_of,
            before: run.before.iter().filter_map(chore).collect(),
            work,
            after: run.after.iter().filter_map(chore).collect(),
        })
    }
}

fn drawing(draw: &DrawSpec, state: &DrawState) -> Value {
    // A mesh can be switched, so the player counts its indices.
    let (mesh, vertices) = match draw.geometry {
        Geometry::Vertices(count) => (None, count),
        Geometry::Mesh { mesh, .. } => (Some(mesh), 0),
    };
    json!({
        "kind": "draw",
        "state": descriptors::render_state(state),
        "colors": draw.colors,
        "clear": draw.clear,
        "depth": draw.depth,
        "clearsDepth": draw.clear_depth,
        "mesh": mesh,
        "vertices": vertices,
        "instances": draw.instances,
    })
}

fn dispatch(pass: &ActivePass) -> Value {
    let workgroup = match pass.shader.stages {
        Stages::Compute { workgroup } => workgroup,
        Stages::Raster { .. } => [1; 3],
    };
    json!({ "kind": "dispatch", "workgroup": workgroup, "threads": pass.spec.threads })
}

fn bind(bind: &Bind) -> Value {
    match *bind {
        Bind::Uniforms { offset, bytes } => {
            json!({ "kind": "uniforms", "offset": offset, "bytes": bytes })
        }
        Bind::Empty(image) => json!({ "kind": "empty", "image": descriptors::image(image) }),
        Bind::Sampler(spec) => json!({ "kind": "sampler", "sampler": descriptors::sampler(spec) }),
        Bind::Texture(row) => json!({ "kind": "texture", "row": row }),
        Bind::Latest(row) => json!({ "kind": "latest", "row": row }),
        Bind::Next(row) => json!({ "kind": "next", "row": row }),
        Bind::Buffer(row) => json!({ "kind": "buffer", "row": row }),
        Bind::Vertices(row) => json!({ "kind": "vertices", "row": row }),
        Bind::Indices(row) => json!({ "kind": "indices", "row": row }),
    }
}

/// The commands that act on one target. The player makes the others itself.
fn chore(command: &Command) -> Option<Value> {
    let (kind, row) = match *command {
        Command::CopyLatestToNext(row) => ("copy", row),
        Command::Swap(row) => ("swap", row),
        Command::ResolveDepth(row) => ("resolveDepth", row),
        Command::MakeMipmaps(row) => ("makeMipmaps", row),
        Command::Draw { .. }
        | Command::Dispatch { .. }
        | Command::Submit
        | Command::Checkpoint { .. } => return None,
    };
    Some(json!({ "kind": kind, "row": row }))
}
