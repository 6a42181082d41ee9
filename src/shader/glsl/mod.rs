//! GLSL, as written for Shadertoy or glslViewer, into naga's IR.
//!
//! The text is joined with its includes, preprocessed, rewritten into Vulkan's dialect, compiled to
//! SPIR-V by glslang, and read by naga. Each step keeps every line where it was, so an error in any
//! of them is placed at the user's own line.

mod dialect;
mod glslang;
mod host;
mod listing;
mod macros;
mod names;
mod spirv;
#[cfg(test)]
mod tests;

use std::error::Error;

use naga::valid::ValidationError;

use super::compile::{Entries, Parts, Shader, assign_bindings, validate};
use super::errors::{check_structure, without_handles};
use super::include::Expanded;
use crate::files::{Diagnostic, FilePath, Span, TextFile};
use listing::Listing;

pub(crate) use host::CHANNELS;

pub(crate) fn is_glsl(path: &FilePath) -> bool {
    ["glsl", "frag", "fs"].contains(&path.extension().as_str())
}

pub(super) fn compile(expanded: &Expanded, entries: &Entries) -> Result<Shader, Vec<Diagnostic>> {
    let start = expanded.span(0..0);
    if entries.draws_geometry || entries.wants_compute || entries.entry.is_some() {
        let help = "write passes with `mesh`, `vertices`, `threads` or `entry` in WGSL";
        return Err(Diagnostic::at(
            &start,
            "a GLSL pass is always one full-screen fragment shader",
        )
        .help(help)
        .into());
    }
    let listing = Listing::of(expanded)?;
    let with_cause = |fault: Diagnostic| {
        fault
            .span
            .as_ref()
            .and_then(|span| expanded.unmet_at(span))
            .cloned()
            .unwrap_or(fault)
    };
    let preprocessed = macros::expand(&listing.text).map_err(|log| {
        listing
            .explain(&log)
            .into_iter()
            .map(with_cause)
            .collect::<Vec<_>>()
    })?;
    // Macros can hide brackets and operators, so the check comes after them.
    check_structure(&TextFile::new(start.file.path.clone(), &*preprocessed))
        .map_err(|fault| listing.relocate(fault))?;
    let program = dialect::rewrite(&preprocessed, &listing, entries)?;
    let words = glslang::compile(&program.text).map_err(|log| listing.explain(&log))?;
    let at_line = |line: Option<usize>| line.map_or(start.clone(), |line| listing.place(line, ""));
    let (mut whole, lines) =
        spirv::read(words).map_err(|error| unsupported(&at_line(error.line), &error.message))?;
    names::restore_names(&mut whole);
    assign_bindings(&mut whole);
    let is_valid = |module: &naga::Module| {
        validate(module).map_err(|error| invalid(&error, |range| at_line(lines.at(range.start))))
    };
    is_valid(&whole)?;
    let mut module = whole.clone();
    naga::compact::compact(&mut module, naga::compact::KeepUnused::No);
    assign_bindings(&mut module);
    let info = is_valid(&module)?;

    let locate = |owner: &str, member: Option<&str>| {
        program
            .places
            .get(member.unwrap_or(owner))
            .cloned()
            .unwrap_or(start.clone())
    };
    let locate_loop = |span: naga::Span| {
        lines
            .loop_at(span)
            .map_or(start.clone(), |line| listing.place_of_loop(line))
    };
    let mut shader = Shader::from_parts(Parts {
        whole: &whole,
        module,
        info,
        expanded,
        locate: &locate,
        locate_loop: &locate_loop,
    })?;
    program
        .controls
        .add_defaults(&mut shader.interface.params)?;
    Ok(shader)
}

fn unsupported(place: &Span, what: &str) -> Diagnostic {
    Diagnostic::at(
        place,
        format!("glisten cannot translate this: {}", without_handles(what)),
    )
    .help("it is valid GLSL that WebGPU has no form for: write it another way")
}

fn invalid(
    error: &naga::WithSpan<ValidationError>,
    locate: impl Fn(std::ops::Range<usize>) -> Span,
) -> Diagnostic {
    let cause = std::iter::successors(Some(error.as_inner() as &dyn Error), |cause| {
        (*cause).source()
    })
    .last();
    unsupported(
        &locate(
            error
                .spans()
                .filter_map(|(span, _)| span.to_range())
                .last()
                .unwrap_or(0..0),
        ),
        &cause.map(ToString::to_string).unwrap_or_default(),
    )
}
