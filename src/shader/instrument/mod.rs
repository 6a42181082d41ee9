//! Instruments: rewrites that the host makes to a shader's module before it runs.
//!
//! Each [`Instrument`] changes a [`Rewritten`] module and adds the [`HostBuffer`]s that it needs.
//! Those get their numbers in the order of adding, in a bind group of their own, so no instrument
//! knows of another and `gpu/` knows of none. [`INSTRUMENTS`] is the one list.
//!
//! Instruments work on naga's IR, so they serve every shader language. They never change the text.

mod constant_arrays;
mod guard;
mod literals;
mod tables;
#[cfg(test)]
mod tests;
mod trace;

use naga::{AddressSpace, GlobalVariable, Handle, Module, ResourceBinding, StorageAccess, Type};
use serde::{Deserialize, Serialize};

use super::Shader;
use super::ir::add_global;
pub(crate) use trace::{
    Aim, MOST_INVOCATIONS, Recording, Role, ScalarKind, Site, TRACE_BYTES, Traced, read_trace,
};

/// In the order in which they rewrite.
const INSTRUMENTS: [&dyn Instrument; 4] = [
    &trace::Trace,
    &tables::Tables,
    &literals::Literals,
    &guard::LoopGuard,
];

/// The bind group of the host's buffers. A shader's own bindings are all in group 0.
pub(crate) const HOST_GROUP: u32 = 1;

trait Instrument {
    fn name(&self) -> &'static str;

    /// Whether a shader that leaves no room for it, such as one with eight buffers, runs without it.
    fn is_optional(&self) -> bool;

    /// Gives false, and changes nothing, where it has no work to do. `Err` says why the request
    /// cannot be met.
    fn rewrite(
        &self,
        rewritten: &mut Rewritten,
        shader: &Shader,
        request: &Instrumentation,
    ) -> Result<bool, String>;
}

/// What the host asks of the instruments. It is part of a pipeline's identity.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct Instrumentation {
    /// Float literals come from a buffer, so one pipeline serves every shader of one shape.
    pub reads_literals: bool,
    /// The most iterations that one invocation may take, if there is a most.
    pub loop_budget: Option<u32>,
    /// The driver silently ends all of a shader's loops after this many iterations.
    pub driver_loop_limit: Option<u32>,
    /// The GPU lets a vertex stage write a buffer.
    pub vertex_can_write: bool,
    /// The pass tests depth, and the GPU can be told to do that before the fragment stage.
    pub can_force_early_depth: bool,
    /// The stage of which one invocation writes down its values, if any does.
    pub traces: Option<Traced>,
}

/// A storage buffer that an instrument has added.
#[derive(Clone, Debug)]
pub(crate) struct HostBuffer {
    pub label: &'static str,
    pub contents: HostContents,
    /// A vertex stage may use it too.
    pub in_vertex: bool,
}

#[derive(Clone, Debug)]
pub(crate) enum HostContents {
    /// The same for as long as the pipeline lives.
    Constant(Vec<u8>),
    /// Made for each shader that runs on the pipeline.
    PerShader(fn(&Shader) -> Vec<u8>),
    /// One word that starts as zero. The shader writes it, and the host reads it back.
    Report(fn(u32) -> Option<Finding>),
    /// [`TRACE_BYTES`] that start with an [`Aim`]. The shader writes the rest.
    Trace,
}

impl HostContents {
    pub fn is_writable(&self) -> bool {
        matches!(self, HostContents::Report(_) | HostContents::Trace)
    }
}

/// What an instrument has learnt from a frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Finding {
    /// The index is into [`Shader::loops`].
    EndlessLoop { index: usize, ended_by_driver: bool },
}

/// What the instruments have done to a module, and ask of whoever runs it.
#[derive(Clone, Debug, Default)]
pub(crate) struct Additions {
    /// The index is the binding's number in [`HOST_GROUP`].
    pub buffers: Vec<HostBuffer>,
    /// Every loop provably ends or is guarded.
    pub loops_end: bool,
    /// A pixel that fails is discarded, and the last good one should stay in its place.
    pub discards_failed_pixels: bool,
    /// What the numbers in a trace stand for.
    pub sites: Vec<Site>,
}

pub(crate) struct Rewritten {
    pub module: Module,
    pub additions: Additions,
    /// The names of the optional instruments that had work to do.
    optional: Vec<&'static str>,
}

impl Rewritten {
    fn add_buffer(&mut self, ty: Handle<Type>, buffer: HostBuffer) -> Handle<GlobalVariable> {
        let mut access = StorageAccess::LOAD;
        access.set(StorageAccess::STORE, buffer.contents.is_writable());
        let binding = ResourceBinding {
            group: HOST_GROUP,
            binding: self.additions.buffers.len() as u32,
        };
        self.additions.buffers.push(buffer);
        add_global(
            &mut self.module,
            ty,
            AddressSpace::Storage { access },
            Some(binding),
        )
    }
}

/// Gives `build` the module with every instrument. While it fails, tries again with fewer of the
/// optional ones, leaving out those late in the list first.
pub(crate) fn build_instrumented<T, E: From<String>>(
    shader: &Shader,
    request: &Instrumentation,
    build: impl Fn(Rewritten) -> Result<T, E>,
) -> Result<T, E> {
    let complete = rewrite(shader, request, &[])?;
    let fallbacks = subsets(&complete.optional);
    let mut outcome = build(complete);
    for left_out in &fallbacks[1..] {
        if outcome.is_ok() {
            break;
        }
        outcome = build(rewrite(shader, request, left_out)?);
    }
    outcome
}

fn rewrite(
    shader: &Shader,
    request: &Instrumentation,
    left_out: &[&str],
) -> Result<Rewritten, String> {
    let mut rewritten = Rewritten {
        module: shader.module.clone(),
        additions: Additions {
            loops_end: request.loop_budget.is_some() && !shader.loops.any_is_doubtful(),
            ..Additions::default()
        },
        optional: Vec::new(),
    };
    for instrument in INSTRUMENTS {
        if left_out.contains(&instrument.name()) {
            continue;
        }
        let had_work = instrument.rewrite(&mut rewritten, shader, request)?;
        if had_work && instrument.is_optional() {
            rewritten.optional.push(instrument.name());
        }
    }
    Ok(rewritten)
}

/// Of `[a, b]`: `[]`, `[b]`, `[a]` and `[b, a]`.
fn subsets(names: &[&'static str]) -> Vec<Vec<&'static str>> {
    let mut subsets = vec![Vec::new()];
    for name in names.iter().rev() {
        for mut subset in subsets.clone() {
            subset.push(*name);
            subsets.push(subset);
        }
    }
    subsets
}
