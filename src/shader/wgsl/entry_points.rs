//! Chooses which of a file's entry points a pass runs.

use naga::{EntryPoint, Module, ShaderStage};

use crate::files::{Diagnostic, Span, suggestion};
use crate::preset::Name;
use crate::shader::{Entries, reflect};

/// How messages speak of a stage.
struct Stage {
    stage: ShaderStage,
    attribute: &'static str,
    /// The field of a pass that names its entry point.
    field: &'static str,
    how_to_add: &'static str,
}

const VERTEX: Stage = Stage {
    stage: ShaderStage::Vertex,
    attribute: "@vertex",
    field: "vertex_entry",
    how_to_add: "add `@vertex fn vertex(@location(0) position: vec3f) -> @builtin(position) vec4f { … }`",
};
const FRAGMENT: Stage = Stage {
    stage: ShaderStage::Fragment,
    attribute: "@fragment",
    field: "entry",
    how_to_add: "add `@fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f { … }`",
};
const COMPUTE: Stage = Stage {
    stage: ShaderStage::Compute,
    attribute: "@compute",
    field: "entry",
    how_to_add: "add `@compute @workgroup_size(64) fn main() { … }`",
};

/// Their names, the main entry point first. `start` is that of the shader's file.
pub(super) fn choose<'a>(
    module: &'a Module,
    entries: &Entries,
    start: &Span,
) -> Result<Vec<&'a str>, Diagnostic> {
    let vertex = Candidates::of(module, VERTEX);
    let fragment = Candidates::of(module, FRAGMENT);
    let compute = Candidates::of(module, COMPUTE);
    let entry = entries.entry.as_ref();

    let names_compute = entry.is_some_and(|name| compute.named(name).is_some());
    let has_only_compute = fragment.found.is_empty() && !compute.found.is_empty();
    let is_compute = entries.wants_compute || names_compute || has_only_compute;
    if is_compute && !entries.draws_geometry {
        return Ok(vec![compute.pick(entry, start)?]);
    }

    let mut chosen = Vec::new();
    let draws_only_depth = entries.depth_only && entries.draws_geometry;
    if !draws_only_depth || entry.is_some() {
        chosen.push(fragment.pick(entry, start)?);
    }

    // Standard WGSL brings a full-screen vertex stage of its own.
    let has_own_triangle = vertex.found.len() == 1
        && fragment.found.len() == 1
        && reflect::inputs(module, &vertex.found[0].function).is_empty();
    if entries.draws_geometry || has_own_triangle {
        chosen.push(vertex.pick(entries.vertex_entry.as_ref(), start)?);
    }
    Ok(chosen)
}

/// A module's entry points of one stage.
struct Candidates<'a> {
    stage: Stage,
    found: Vec<&'a EntryPoint>,
}

impl<'a> Candidates<'a> {
    fn of(module: &'a Module, stage: Stage) -> Candidates<'a> {
        let all = module.entry_points.iter();
        let found = all.filter(|entry| entry.stage == stage.stage).collect();
        Candidates { stage, found }
    }

    fn names(&self) -> impl Iterator<Item = &'a str> {
        self.found.iter().map(|entry| entry.name.as_str())
    }

    fn named(&self, name: &str) -> Option<&'a str> {
        self.names().find(|found| *found == name)
    }

    /// The one that the pass asks for, else the only one, else `main`.
    fn pick(&self, asked: Option<&Name>, start: &Span) -> Result<&'a str, Diagnostic> {
        if let Some(name) = asked {
            return self.named(name).ok_or_else(|| self.not_found(name, start));
        }
        match self.found[..] {
            [] => Err(self.none_at_all(start)),
            [only] => Ok(&only.name),
            _ => self.named("main").ok_or_else(|| self.ambiguous(start)),
        }
    }

    fn not_found(&self, name: &Name, start: &Span) -> Diagnostic {
        let attribute = self.stage.attribute;
        let message = format!("{} has no {attribute} function `{name}`", start.file.path);
        Diagnostic::at(&name.span, message).suggest(name, self.names(), self.stage.how_to_add)
    }

    fn none_at_all(&self, start: &Span) -> Diagnostic {
        let message = format!("this shader has no {} function", self.stage.attribute);
        Diagnostic::at(start, message).help(self.stage.how_to_add)
    }

    fn ambiguous(&self, start: &Span) -> Diagnostic {
        let message = format!("this shader has several {} functions", self.stage.attribute);
        let field = self.stage.field;
        let choices = suggestion("", self.names(), "");
        let help = format!("give the pass `{field}: \"name\"`, and {choices}");
        Diagnostic::at(start, message).help(help)
    }
}
