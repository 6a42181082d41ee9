//! `probe`, which prints the values that a shader computes at one place.

use super::arguments::ProbeArguments;
use super::{Outcome, load, print, report};
use crate::files::escape_controls_in_json;
use crate::frame::Input;
use crate::gpu::Compiling;
use crate::live::Reporter;
use crate::plan::Plan;
use crate::probe::{Probe, Subject};
use crate::project::Snapshot;

pub(super) fn probe(arguments: &ProbeArguments) -> Outcome {
    let mut loader = arguments.scene.loader()?;
    let plan = load(&mut loader)?;
    let probe = from_arguments(arguments, loader.project.snapshot(), &plan);

    let mut reporter = Reporter::default();
    let (trace, _) = probe.run(super::open_gpu()?, plan, |plan, slow| {
        reporter.compiling(&Compiling::names(slow, plan));
    })?;

    if arguments.json {
        print(&escape_controls_in_json(&format!("{}\n", trace.to_json())));
    } else {
        print(&trace.to_table(arguments.all));
    }
    report(&trace.warnings());
    if trace.faults.is_empty() {
        Ok(())
    } else {
        Err(trace.faults)
    }
}

/// An option that is given wins over the snapshot.
fn from_arguments(arguments: &ProbeArguments, snapshot: Option<Snapshot>, plan: &Plan) -> Probe {
    let subject = match arguments.at {
        Some(place) => Subject::At(place),
        None => Subject::Vertex {
            index: arguments.vertex.unwrap_or(0),
            instance: arguments.instance.unwrap_or(0),
        },
    };
    let own_size = snapshot.map_or(plan.size(), |snapshot| snapshot.size);
    let own_time = snapshot.map_or(0.0, |snapshot| snapshot.time);
    let mut input = Input::at(snapshot);
    if let Some(mouse) = arguments.mouse {
        input.put_pointer_at(mouse);
    }

    Probe {
        subject,
        pass: arguments.pass.clone(),
        skipped: arguments.skip,
        size: arguments.scene.size.unwrap_or(own_size),
        start: arguments.time.unwrap_or(own_time),
        fps: arguments.fps,
        frames: arguments.frames,
        input,
    }
}
