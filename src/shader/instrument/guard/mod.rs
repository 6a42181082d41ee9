//! Gives loops a budget, so that one that does not end cannot hang the GPU or spoil the picture.
//!
//! Every iteration of every loop is counted, and each long loop breaks once the count is over the
//! budget. An invocation that ran out writes the number of the loop to blame into a report that all
//! invocations share. Those that start later find the report written and have no budget at all. A
//! pixel that ran out is discarded, which leaves the last good one in place.

mod counting;
mod exit;

use naga::{
    AddressSpace, Binding, EarlyDepthTest, EntryPoint, GlobalVariable, Handle, Scalar, ShaderStage,
    Type, TypeInner, UniqueArena,
};

use super::{Finding, HostBuffer, HostContents, Instrument, Instrumentation, Rewritten};
use crate::preset::MAX_LOOP_BUDGET;
use crate::shader::ir::{add_global, add_type, functions_mut};
use crate::shader::{BindingKind, Shader};

/// Marks a report of loops that the driver ended, and not the budget.
const ENDED_BY_DRIVER: u32 = 1 << 31;
/// A counted loop this short runs unchecked, so that the driver can still unroll it.
const MOST_UNCHECKED_ITERATIONS: u64 = 1024;

pub(super) struct LoopGuard;

impl Instrument for LoopGuard {
    fn name(&self) -> &'static str {
        "loop guard"
    }

    fn is_optional(&self) -> bool {
        true
    }

    fn rewrite(
        &self,
        rewritten: &mut Rewritten,
        shader: &Shader,
        request: &Instrumentation,
    ) -> Result<bool, String> {
        if !is_needed(shader, request) {
            return Ok(false);
        }
        let guard = Guard::new(rewritten, shader, request);
        let module = &mut rewritten.module;

        let mut loops_seen = 0;
        for function in functions_mut(module) {
            guard.count_in(function, &mut loops_seen);
        }
        for entry in &mut module.entry_points {
            // Where a vertex stage cannot write the report, its loops are cut short unreported.
            if entry.stage != ShaderStage::Vertex || request.vertex_can_write {
                guard.wrap(entry, &mut module.functions);
            }
            // A GPU shades hidden pixels too once the stage writes a buffer, as the guard makes it.
            if request.can_force_early_depth && is_tested_early(shader, entry, &module.types) {
                entry.early_depth_test = Some(EarlyDepthTest::Force);
            }
        }

        rewritten.additions.loops_end = true;
        rewritten.additions.discards_failed_pixels = true;
        Ok(true)
    }
}

fn is_needed(shader: &Shader, request: &Instrumentation) -> bool {
    // Half, since a driver may make loops of its own out of other control flow.
    let safe_from_driver = request.driver_loop_limit.map(|limit| limit / 2);
    let Some(safe) = [request.loop_budget, safe_from_driver]
        .into_iter()
        .flatten()
        .min()
    else {
        return false;
    };
    shader.loops.any_is_doubtful() || shader.loops.counted_iterations > u64::from(safe)
}

/// Whether the shader as written may be tested for depth before it runs, with the same result.
fn is_tested_early(shader: &Shader, entry: &EntryPoint, types: &UniqueArena<Type>) -> bool {
    let Some(result) = &entry.function.result else {
        return false;
    };
    let mut outputs = vec![&result.binding];
    if let TypeInner::Struct { members, .. } = &types[result.ty].inner {
        outputs.extend(members.iter().map(|member| &member.binding));
    }
    let writes_depth_or_mask = outputs
        .iter()
        .any(|output| matches!(output, Some(Binding::BuiltIn(_))));
    let writes_memory = shader
        .interface
        .bindings
        .iter()
        .any(|binding| matches!(binding.kind, BindingKind::Buffer { writable: true, .. }));
    entry.stage == ShaderStage::Fragment
        && !shader.discards
        && !writes_depth_or_mask
        && !writes_memory
}

/// The report holds a loop's number, counted from 1.
fn read_report(word: u32) -> Option<Finding> {
    Some(Finding::EndlessLoop {
        index: ((word & !ENDED_BY_DRIVER) as usize).checked_sub(1)?,
        ended_by_driver: word & ENDED_BY_DRIVER != 0,
    })
}

struct Guard {
    budget: u32,
    driver_limit: Option<u32>,
    /// For each loop, whether it looks at the budget and can be blamed.
    is_checked: Vec<bool>,
    report: Handle<GlobalVariable>,
    /// The iterations of this invocation so far.
    spent: Handle<GlobalVariable>,
    suspect: Suspect,
    /// Counts the iterations of the loop that tells whether the driver still runs loops.
    laps: Handle<GlobalVariable>,
}

/// The loop that is blamed if the invocation runs out.
struct Suspect {
    number: Handle<GlobalVariable>,
    /// What had been spent when it began.
    start: Handle<GlobalVariable>,
    /// What it spent, with the loops inside it.
    share: Handle<GlobalVariable>,
}

impl Guard {
    fn new(rewritten: &mut Rewritten, shader: &Shader, request: &Instrumentation) -> Guard {
        let budget = request.loop_budget.unwrap_or(MAX_LOOP_BUDGET);
        let most_unchecked = MOST_UNCHECKED_ITERATIONS.min(budget.into());
        let loops = shader.loops.each.iter();
        let is_checked = loops
            .map(|found| {
                found
                    .most_iterations
                    .is_none_or(|most| most > most_unchecked)
            })
            .collect();

        let word = add_type(&mut rewritten.module, TypeInner::Scalar(Scalar::U32));
        let report = HostBuffer {
            label: "loop report",
            contents: HostContents::Report(read_report),
            in_vertex: request.vertex_can_write,
        };
        let report = rewritten.add_buffer(word, report);
        let mut private = || add_global(&mut rewritten.module, word, AddressSpace::Private, None);
        Guard {
            budget,
            driver_limit: request.driver_loop_limit,
            is_checked,
            report,
            spent: private(),
            suspect: Suspect {
                number: private(),
                start: private(),
                share: private(),
            },
            laps: private(),
        }
    }
}
