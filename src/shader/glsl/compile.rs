//! The steps from GLSL files to a shader.

use std::collections::HashMap;

use naga::Module;
use naga::compact::{KeepUnused, compact};
use naga::valid::ModuleInfo;

use super::errors::{explain, unsupported};
use super::listing::Listing;
use super::names::{original_name, restore_names};
use super::spirv::{self, Lines};
use super::{dialect, glslang, preprocess};
use crate::files::{Diagnostic, Span, TextFile};
use crate::shader::compile::{Parts, SourceMap};
use crate::shader::include::Expanded;
use crate::shader::places::{CodePlaces, Piece};
use crate::shader::structure::{check_growth, check_structure};
use crate::shader::validate::{assign_bindings, validate};
use crate::shader::{Entries, Shader};

pub(super) fn compile(expanded: &Expanded, entries: &Entries) -> Result<Shader, Vec<Diagnostic>> {
    let start = expanded.start();
    check_is_full_screen(entries, &start)?;

    let listing = Listing::of(expanded)?;
    let preprocessed = expand_macros(&listing, expanded)?;
    let program = dialect::rewrite(&preprocessed, &listing, entries)?;
    let words = glslang::compile(&program.text).map_err(|log| explain(&log, &listing))?;
    let (mut whole, lines) = spirv::read(words).map_err(|error| {
        let place = place_of_line(error.line, &listing, &start);
        unsupported(&place, &error.message)
    })?;
    let places = Places {
        start,
        listing: &listing,
        lines,
        uniforms: program.places,
    };

    restore_names(&mut whole);
    assign_bindings(&mut whole);
    check_module(&whole, &places)?;

    let mut module = whole.clone();
    compact(&mut module, KeepUnused::No);
    assign_bindings(&mut module);
    let info = check_module(&module, &places)?;

    let mut shader = Shader::from_parts(Parts {
        whole: &whole,
        module,
        info,
        files: expanded.files().map(|file| file.path.clone()).collect(),
        source_map: &places,
    })?;
    let params = &mut shader.interface.params;
    program.controls.add_defaults(params)?;
    Ok(shader)
}

fn check_is_full_screen(entries: &Entries, start: &Span) -> Result<(), Diagnostic> {
    if entries.draws_geometry || entries.wants_compute || entries.entry.is_some() {
        let message = "a GLSL pass is always one full-screen fragment shader";
        let help = "write passes with `mesh`, `vertices`, `threads` or `entry` in WGSL";
        return Err(Diagnostic::at(start, message).help(help));
    }
    Ok(())
}

fn expand_macros(listing: &Listing, expanded: &Expanded) -> Result<String, Diagnostic> {
    let text = preprocess::preprocess(&listing.text)
        .map_err(|fault| real_cause(fault.diagnostic(listing), expanded))?;

    // Macros can hide brackets and operators, so the check comes after them.
    let file = TextFile::new(expanded.start().file.path.clone(), text.as_str());
    check_structure(&file).map_err(|fault| listing.relocate(fault))?;
    check_growth(&text, |range| file.span(range)).map_err(|fault| listing.relocate(fault))?;
    Ok(text)
}

/// The preprocessor sees a failed include only as an `#error`.
fn real_cause(fault: Diagnostic, expanded: &Expanded) -> Diagnostic {
    if let Some(span) = &fault.span
        && let Some(cause) = expanded.failed_include_at(span)
    {
        return cause.clone();
    }
    fault
}

fn check_module(module: &Module, places: &Places<'_>) -> Result<ModuleInfo, Diagnostic> {
    validate(module).map_err(|invalid| {
        let line = places.lines.at(invalid.range.start);
        let place = place_of_line(line, places.listing, &places.start);
        unsupported(&place, &invalid.message)
    })
}

/// The host's own code has no line, and is blamed on the shader's start.
fn place_of_line(line: Option<usize>, listing: &Listing, start: &Span) -> Span {
    match line {
        Some(line) => listing.whole_line(line),
        None => start.clone(),
    }
}

struct Places<'a> {
    /// Stands for whatever has no place of its own.
    start: Span,
    listing: &'a Listing,
    lines: Lines,
    uniforms: HashMap<String, Span>,
}

impl SourceMap for Places<'_> {
    fn declaration(&self, name: &str) -> Span {
        if let Some(place) = self.uniforms.get(name) {
            return place.clone();
        }
        // The host's `main` and `frame` have no place, whatever the user calls by those names.
        if matches!(name, "main" | "frame") {
            return self.start.clone();
        }
        let mention = self.listing.first_mention(original_name(name));
        mention.unwrap_or(self.start.clone())
    }

    /// The members of the host's blocks are loose uniforms in the text.
    fn member(&self, _owner: &str, member: &str) -> Span {
        self.declaration(member)
    }

    fn loop_keyword(&self, span: naga::Span) -> Span {
        match self.lines.loop_at(span) {
            Some(line) => self.listing.place_of_loop(line),
            None => self.start.clone(),
        }
    }

    fn code_places(&self) -> CodePlaces {
        let pieces = self.lines.each().map(|(start, line)| Piece {
            start,
            place: line.map(|line| self.listing.real_line(line).clone()),
        });
        CodePlaces::Lines {
            pieces: pieces.collect(),
            exits: self.lines.exit_offsets.clone(),
        }
    }
}
