//! One pass's shader: its language's front end makes a module, which is then hashed and reflected.

use naga::valid::ModuleInfo;
use naga::{EntryPoint, Module, ShaderStage, Statement};

use super::fingerprint::{fingerprint, shape};
use super::floats::float_literals;
use super::include::Expanded;
use super::loops::{self, Loops};
use super::places::CodePlaces;
use super::reflect::{self, Interface};
use super::size::inlined_size;
use super::{Entries, ir, isolated};
use crate::files::{Diagnostic, FilePath, Span};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Stages {
    /// Without `vertex`, the host's full-screen triangle is drawn.
    Raster {
        vertex: bool,
        fragment: bool,
    },
    Compute {
        workgroup: [u32; 3],
    },
}

#[derive(Debug)]
pub(crate) struct Shader {
    /// Holds the chosen entry points alone, with every resource in group 0.
    pub module: Module,
    /// Equal for shaders that compile to the same code.
    pub fingerprint: u64,
    /// Equal for shaders that differ only in `literals`.
    pub shape: u64,
    pub literals: Vec<f32>,
    pub loops: Loops,
    /// In operations, with every call written out.
    pub inlined_size: u64,
    pub stages: Stages,
    /// It has a `discard` of its own.
    pub discards: bool,
    /// The name of the main entry point.
    pub entry_span: Span,
    pub interface: Interface,
    /// The files that it was made from.
    pub files: Vec<FilePath>,
    pub(super) places: CodePlaces,
}

pub(crate) fn compile(expanded: Expanded, entries: &Entries) -> Result<Shader, Vec<Diagnostic>> {
    match isolated(|| expanded.language.front_end().compile(&expanded, entries)) {
        Ok(outcome) => outcome,
        Err(panic) => {
            let message = format!("the shader compiler failed on this file: {panic}");
            let fault = Diagnostic::at(&expanded.start(), message)
                .help("undo the last change, or write it another way");
            Err(fault.into())
        }
    }
}

/// Finds the parts of a module in the user's files. What has no place there gets the shader's start.
pub(super) trait SourceMap {
    /// The name in a top-level declaration.
    fn declaration(&self, name: &str) -> Span;

    /// The name of a member of the struct `owner`.
    fn member(&self, owner: &str, member: &str) -> Span;

    /// The word that opens a loop, from the span that the loop has in the module that will run.
    fn loop_keyword(&self, span: naga::Span) -> Span;

    /// For all the spans of the module that will run.
    fn code_places(&self) -> CodePlaces;
}

/// What a front end hands over.
pub(super) struct Parts<'a> {
    /// Everything that the files declare.
    pub whole: &'a Module,
    /// The part that will run, and what validating it gave.
    pub module: Module,
    pub info: ModuleInfo,
    pub files: Vec<FilePath>,
    pub source_map: &'a dyn SourceMap,
}

impl Shader {
    pub(super) fn from_parts(parts: Parts<'_>) -> Result<Shader, Vec<Diagnostic>> {
        let module = parts.module;
        let source_map = parts.source_map;

        let interface = reflect::interface(parts.whole, &module, &parts.info, source_map)?;
        let shape = shape(&module);
        let literals = float_literals(&module);
        let entry_name = main_entry_point(&module).map_or("", |entry| &entry.name);

        Ok(Shader {
            fingerprint: fingerprint(shape, &literals),
            shape,
            literals,
            loops: loops::survey(&module, source_map),
            inlined_size: inlined_size(&module, source_map)?,
            stages: stages(&module),
            discards: has_discard(&module),
            entry_span: source_map.declaration(entry_name),
            interface,
            files: parts.files,
            places: source_map.code_places(),
            module,
        })
    }
}

fn entry_point(module: &Module, stage: ShaderStage) -> Option<&EntryPoint> {
    module
        .entry_points
        .iter()
        .find(|entry| entry.stage == stage)
}

fn main_entry_point(module: &Module) -> Option<&EntryPoint> {
    entry_point(module, ShaderStage::Compute)
        .or(entry_point(module, ShaderStage::Fragment))
        .or(entry_point(module, ShaderStage::Vertex))
}

fn stages(module: &Module) -> Stages {
    match entry_point(module, ShaderStage::Compute) {
        Some(compute) => Stages::Compute {
            workgroup: compute.workgroup_size,
        },
        None => Stages::Raster {
            vertex: entry_point(module, ShaderStage::Vertex).is_some(),
            fragment: entry_point(module, ShaderStage::Fragment).is_some(),
        },
    }
}

fn has_discard(module: &Module) -> bool {
    let mut found = false;
    for function in ir::functions(module) {
        ir::walk(&function.body, &mut |statement| {
            if matches!(statement, Statement::Kill) {
                found = true;
            }
        });
    }
    found
}
