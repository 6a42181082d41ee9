//! Makes a shader write down every value that it computes at one pixel, thread or vertex.
//!
//! After each declaration, assignment, argument and `return`, the chosen invocation appends the value
//! and the number of its [`Site`] to a buffer. The buffer also says which invocation is chosen, so
//! another can be looked at with no new pipeline. The shader computes what it would have anyway.

mod declarations;
mod entry;
mod names;
mod parts;
mod record;
mod sites;

use naga::{Module, ShaderStage};
use serde::{Deserialize, Serialize};

use super::{Instrument, Instrumentation, Rewritten};
use crate::files::Span;
use crate::shader::Shader;
use crate::shader::ir::{functions, functions_mut};
use crate::shader::validate::validate;
use declarations::Declarations;
pub(crate) use parts::{ScalarKind, ValueType};
use record::Recorder;
pub(crate) use record::{Aim, MOST_INVOCATIONS, Recording, TRACE_BYTES, read_trace};
use sites::FunctionTracer;

/// The stage whose invocation is traced.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Traced {
    Vertex,
    Pixel,
    Thread,
}

impl Traced {
    fn stage(self) -> ShaderStage {
        match self {
            Traced::Vertex => ShaderStage::Vertex,
            Traced::Pixel => ShaderStage::Fragment,
            Traced::Thread => ShaderStage::Compute,
        }
    }
}

/// A place in the code that gives one scalar or vector.
#[derive(Clone, Debug)]
pub(crate) struct Site {
    pub place: Span,
    pub function: String,
    /// Such as `color`, `hit.normal` or `return`.
    pub name: String,
    pub role: Role,
    pub ty: ValueType,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Role {
    Argument,
    Declaration,
    Assignment,
    /// It sets one component, and the value is the whole vector.
    ComponentAssignment,
    Return,
    /// It has no value.
    Discard,
}

pub(super) struct Trace;

impl Instrument for Trace {
    fn name(&self) -> &'static str {
        "trace"
    }

    fn is_optional(&self) -> bool {
        false
    }

    fn rewrite(
        &self,
        rewritten: &mut Rewritten,
        shader: &Shader,
        request: &Instrumentation,
    ) -> Result<bool, String> {
        let Some(traced) = request.traces else {
            return Ok(false);
        };
        // No instrument comes before this one, so the handles of the two modules agree.
        let original = &shader.module;
        let info = validate(original).map_err(|_| "the shader is not valid")?;
        let declarations = Declarations::find(shader.places.text().unwrap_or(""));
        let recorder = Recorder::new(rewritten, request.vertex_can_write);

        let infos = original.functions.iter().map(|(handle, _)| &info[handle]);
        let entry_infos = (0..original.entry_points.len()).map(|at| info.get_entry_point(at));
        let spans = original.functions.iter();
        let mut spans = spans.map(|(handle, _)| original.functions.get_span(handle));
        let is_called = functions_to_trace(original, traced, request);

        let mut sites = Vec::new();
        let each = functions(original).zip(infos.chain(entry_infos));
        let copies = functions_mut(&mut rewritten.module);
        for (((function, info), copy), is_called) in each.zip(copies).zip(is_called) {
            let span = spans.next().unwrap_or_default();
            // What is not parsed from WGSL has a made-up entry point, which has no span.
            let is_users = span.is_defined() || shader.places.text().is_some();
            if is_called && is_users {
                let tracer = FunctionTracer::new(shader, function, info, &declarations, &recorder);
                tracer.trace(copy, span, &mut sites);
            }
        }

        entry::choose_invocation(&mut rewritten.module, traced, &recorder)?;
        rewritten.additions.sites = sites;
        Ok(true)
    }
}

/// For each of [`functions`], whether it gets records.
fn functions_to_trace(module: &Module, traced: Traced, request: &Instrumentation) -> Vec<bool> {
    let mut is_traced = entry::functions_run_by(module, traced.stage());
    // On such a GPU, nothing that a vertex stage calls may so much as mention the buffer.
    if !request.vertex_can_write {
        let in_vertex = entry::functions_run_by(module, ShaderStage::Vertex);
        for (is_traced, in_vertex) in is_traced.iter_mut().zip(in_vertex) {
            *is_traced &= !in_vertex;
        }
    }
    is_traced
}
