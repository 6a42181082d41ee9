//! What each run of a pass does around its draws or its dispatch, which is the same in every frame.

use super::Command;
use crate::plan::{ActivePass, Plan, TargetId};

pub(crate) struct RunSpec {
    pub before: Vec<Command>,
    /// It is invoked once for each.
    pub faces: u32,
    pub after: Vec<Command>,
}

impl RunSpec {
    pub fn of(plan: &Plan, pass: &ActivePass) -> RunSpec {
        let is_cube = |target: TargetId| plan.resources[target].spec.cube;
        let writes_cube = pass.written_targets().any(is_cube);
        RunSpec {
            before: copies(plan, pass),
            faces: if writes_cube { 6 } else { 1 },
            after: finish_targets(plan, pass),
        }
    }
}

/// The next side of a pair is two writes old, so a pass that keeps its output copies it first.
fn copies(plan: &Plan, pass: &ActivePass) -> Vec<Command> {
    if pass.spec.clear.is_some() {
        return Vec::new();
    }
    let outputs = pass.outputs.iter().copied();
    outputs
        .filter(|&target| plan.resources[target].spec.pair)
        .map(Command::CopyLatestToNext)
        .collect()
}

fn finish_targets(plan: &Plan, pass: &ActivePass) -> Vec<Command> {
    let mut commands = Vec::new();
    for target in pass.written_targets() {
        let spec = plan.resources[target].spec;
        if spec.pair {
            commands.push(Command::Swap(target));
        }
        if spec.samples > 1 && spec.format.is_depth() {
            commands.push(Command::ResolveDepth(target));
        } else if spec.mipmaps {
            commands.push(Command::MakeMipmaps(target));
        }
    }
    commands
}
