//! One pass's shader: parse, choose entry points, drop what they do not use, validate, reflect.

use std::ops::Range;

use naga::valid::{Capabilities, ModuleInfo, ValidationError, ValidationFlags, Validator};
use naga::{AddressSpace, EntryPoint, Module, ResourceBinding, ShaderStage, WithSpan};

use super::declarations::{self, Declaration};
use super::errors::{check_structure, parse_error, validation_error};
use super::fingerprint::{fingerprint, shape};
use super::floats::float_literals;
use super::include::Expanded;
use super::loops::doubtful_loops;
use super::reflect::{self, Interface};
use super::{glsl, ir, supplied};
use crate::files::{Diagnostic, FilePath, Span, suggestion};
use crate::preset::{Description, FileRef, Name, Pass, TextureShape, lookup};

/// What a pass asks of its file.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Entries {
    pub entry: Option<Name>,
    pub vertex_entry: Option<Name>,
    pub draws_geometry: bool,
    pub wants_compute: bool,
    /// It has no colour output, so it needs no fragment stage.
    pub depth_only: bool,
    /// For GLSL: the shapes of what `iChannel0` to `iChannel3` read, and whether the output is a cube.
    pub channels: [TextureShape; 4],
    pub draws_cube: bool,
    pub includes: Vec<FilePath>,
}

impl Entries {
    pub fn of(pass: &Pass, description: &Description) -> Entries {
        let shape_of = |name: &str| {
            if glsl::is_glsl(&pass.shader.resolve()) {
                description.shape_of(name)
            } else {
                TextureShape::Flat
            }
        };
        let output = pass.outputs.iter().flatten().next().unwrap_or(&pass.name);
        Entries {
            channels: glsl::CHANNELS.map(|channel| {
                shape_of(lookup(&pass.inputs, channel).map_or(channel, |source| source))
            }),
            draws_cube: shape_of(output) == TextureShape::Cube,
            includes: pass.includes.iter().map(FileRef::resolve).collect(),
            entry: pass.entry.clone(),
            vertex_entry: pass.vertex_entry.clone(),
            draws_geometry: pass.mesh.is_some()
                || pass.vertices.is_some()
                || pass.vertex_entry.is_some(),
            wants_compute: pass.threads.is_some(),
            depth_only: pass.outputs.as_ref().is_some_and(Vec::is_empty) && pass.depth.is_some(),
        }
    }

    /// Whether a shader that was compiled for one can stand in for the other's.
    pub fn fits_like(&self, other: &Entries) -> bool {
        *self
            == Entries {
                includes: self.includes.clone(),
                ..other.clone()
            }
    }
}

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
    /// For each loop, its place if it might not end.
    pub loops: Vec<Option<Span>>,
    pub stages: Stages,
    /// It has a `discard` of its own.
    pub discards: bool,
    /// The name of the main entry point.
    pub entry_span: Span,
    pub interface: Interface,
    /// The files that it was made from.
    pub files: Vec<FilePath>,
}

pub(crate) fn compile(expanded: Expanded, entries: &Entries) -> Result<Shader, Vec<Diagnostic>> {
    let start = expanded.span(0..0);
    super::isolated(|| {
        if glsl::is_glsl(&start.file.path) {
            glsl::compile(&expanded, entries)
        } else {
            compile_wgsl(expanded, entries)
        }
    })
    .map_err(|why| {
        Diagnostic::at(
            &start,
            format!("the shader compiler failed on this file: {why}"),
        )
        .help("undo the last change, or write it another way")
    })?
}

fn compile_wgsl(mut expanded: Expanded, entries: &Entries) -> Result<Shader, Vec<Diagnostic>> {
    let faults: Vec<Diagnostic> = expanded
        .files()
        .filter_map(|file| check_structure(file).err())
        .collect();
    if !faults.is_empty() {
        return Err(faults);
    }
    supply_missing_uniforms(&mut expanded);
    let mut whole = naga::front::wgsl::parse_str(&expanded.text)
        .map_err(|error| parse_error(&error, &expanded))?;
    assign_bindings(&mut whole);
    validate(&whole).map_err(|error| validation_error(&error, |range| expanded.span(range)))?;

    let declarations = declarations::declarations(&expanded.text);
    let locate =
        |owner: &str, member: Option<&str>| locate(&expanded, &declarations, owner, member);
    let chosen = choose_entries(&whole, entries, &expanded.span(0..0))?;
    let names: Vec<&str> = chosen.iter().map(|entry| entry.name.as_str()).collect();

    // Parsing only what is used, in a fixed order, gives the same module whatever else the files hold.
    let used = Excerpt::new(
        &expanded.text,
        &declarations::reachable(&declarations, &names),
    );
    let mut module = naga::front::wgsl::parse_str(&used.text)
        .map_err(|error| Diagnostic::at(&expanded.span(used.original(0..0)), error.message()))?;
    module
        .entry_points
        .retain(|entry| names.contains(&entry.name.as_str()));
    naga::compact::compact(&mut module, naga::compact::KeepUnused::No);
    assign_bindings(&mut module);
    let info = validate(&module)
        .map_err(|error| validation_error(&error, |range| expanded.span(used.original(range))))?;
    let locate_loop = |span: naga::Span| {
        let start = span.to_range().unwrap_or(0..0).start;
        expanded.span(
            used.original(
                start
                    ..start
                        + used.text[start..]
                            .find(|c: char| !c.is_alphabetic())
                            .unwrap_or(0),
            ),
        )
    };
    Shader::from_parts(Parts {
        whole: &whole,
        module,
        info,
        expanded: &expanded,
        locate: &locate,
        locate_loop: &locate_loop,
    })
}

/// Finds a top-level name, or a struct's member, in the text.
pub(super) trait SourceMap {
    fn declaration(&self, name: &str) -> Span;
    fn member(&self, owner: &str, member: &str) -> Span;
}

impl<F: Fn(&str, Option<&str>) -> Span> SourceMap for F {
    fn declaration(&self, name: &str) -> Span {
        self(name, None)
    }

    fn member(&self, owner: &str, member: &str) -> Span {
        self(owner, Some(member))
    }
}

/// What a front end hands over.
pub(super) struct Parts<'a> {
    /// Everything that the files declare, and the part that will run.
    pub whole: &'a Module,
    pub module: Module,
    pub info: ModuleInfo,
    pub expanded: &'a Expanded,
    pub locate: &'a dyn Fn(&str, Option<&str>) -> Span,
    pub locate_loop: &'a dyn Fn(naga::Span) -> Span,
}

impl Shader {
    pub(super) fn from_parts(
        Parts {
            whole,
            module,
            info,
            expanded,
            locate,
            locate_loop,
        }: Parts<'_>,
    ) -> Result<Shader, Vec<Diagnostic>> {
        let of_stage = |stage: ShaderStage| {
            module
                .entry_points
                .iter()
                .find(|entry| entry.stage == stage)
        };
        let (vertex, fragment, compute) = (
            of_stage(ShaderStage::Vertex),
            of_stage(ShaderStage::Fragment),
            of_stage(ShaderStage::Compute),
        );
        let raster = Stages::Raster {
            vertex: vertex.is_some(),
            fragment: fragment.is_some(),
        };
        let (shape, literals, mut discards) = (shape(&module), float_literals(&module), false);
        for function in ir::functions(&module) {
            ir::walk(&function.body, &mut |statement| {
                discards |= matches!(statement, naga::Statement::Kill)
            });
        }
        Ok(Shader {
            fingerprint: fingerprint(shape, &literals),
            loops: doubtful_loops(&module)
                .into_iter()
                .map(|span| span.map(locate_loop))
                .collect(),
            stages: compute.map_or(raster, |entry| Stages::Compute {
                workgroup: entry.workgroup_size,
            }),
            entry_span: locate(
                compute
                    .or(fragment)
                    .or(vertex)
                    .map_or("", |entry| &entry.name),
                None,
            ),
            interface: reflect::interface(whole, &module, &info, &locate)?,
            files: expanded.files().map(|file| file.path.clone()).collect(),
            shape,
            literals,
            discards,
            module,
        })
    }
}

fn supply_missing_uniforms(expanded: &mut Expanded) {
    let declarations = declarations::declarations(&expanded.text);
    let is_missing = |name: &&str| {
        let mentions = |declaration: &Declaration<'_>| {
            declaration.tokens.iter().any(|token| token.text == *name)
        };
        declarations::find(&declarations, name).is_none() && declarations.iter().any(mentions)
    };
    let missing: Vec<&str> = supplied::VARIABLES.into_iter().filter(is_missing).collect();
    missing
        .into_iter()
        .for_each(|name| expanded.append(supplied::declaration(name)));
}

/// Resources are bound by name, so the numbers that a shader gives are free to replace.
pub(super) fn assign_bindings(module: &mut Module) {
    let is_resource = |space: AddressSpace| {
        matches!(
            space,
            AddressSpace::Uniform | AddressSpace::Storage { .. } | AddressSpace::Handle
        )
    };
    let resources = module
        .global_variables
        .iter_mut()
        .filter(|(_, global)| is_resource(global.space));
    for (binding, (_, global)) in (0..).zip(resources) {
        global.binding = Some(ResourceBinding { group: 0, binding });
    }
}

pub(super) fn validate(module: &Module) -> Result<ModuleInfo, Box<WithSpan<ValidationError>>> {
    Ok(Validator::new(
        ValidationFlags::all(),
        Capabilities::default() | Capabilities::SHADER_FLOAT16_IN_FLOAT32,
    )
    .validate(module)?)
}

/// For a module that the host has rewritten.
pub(crate) fn is_valid(module: &Module) -> bool {
    validate(module).is_ok()
}

/// The name in a declaration, or that of one of a struct's members.
fn locate(
    expanded: &Expanded,
    declarations: &[Declaration<'_>],
    owner: &str,
    member: Option<&str>,
) -> Span {
    let token = declarations::find(declarations, owner).and_then(|declaration| match member {
        Some(member) => declaration
            .tokens
            .windows(2)
            .find(|pair| pair[0].text == member && pair[1].text == ":")
            .map(|pair| pair[0]),
        None => declaration.name,
    });
    expanded.span(token.map_or(0..0, |token| token.range()))
}

/// The main entry point first.
fn choose_entries<'a>(
    module: &'a Module,
    entries: &Entries,
    file: &Span,
) -> Result<Vec<&'a EntryPoint>, Diagnostic> {
    let of_stage = |stage: ShaderStage| -> Vec<&EntryPoint> {
        module
            .entry_points
            .iter()
            .filter(|entry| entry.stage == stage)
            .collect()
    };
    let pick = |stage: ShaderStage, asked: Option<&Name>, field: &str| {
        pick(&of_stage(stage), stage, asked, field, file)
    };
    let (vertex, fragment, compute) = (
        of_stage(ShaderStage::Vertex),
        of_stage(ShaderStage::Fragment),
        of_stage(ShaderStage::Compute),
    );
    let entry = entries.entry.as_ref();
    let names_compute =
        entry.is_some_and(|name| compute.iter().any(|entry| entry.name == name.value));
    if !entries.draws_geometry
        && (entries.wants_compute || names_compute || (fragment.is_empty() && !compute.is_empty()))
    {
        return Ok(vec![pick(ShaderStage::Compute, entry, "entry")?]);
    }
    let mut chosen = Vec::new();
    if !(entries.depth_only && entries.draws_geometry) || entry.is_some() {
        chosen.push(pick(ShaderStage::Fragment, entry, "entry")?);
    }
    // Standard WGSL brings a full-screen vertex stage of its own.
    let has_own_triangle = matches!((&vertex[..], &fragment[..]), ([only], [_]) if reflect::inputs(module, &only.function).is_empty());
    if entries.draws_geometry || has_own_triangle {
        chosen.push(pick(
            ShaderStage::Vertex,
            entries.vertex_entry.as_ref(),
            "vertex_entry",
        )?);
    }
    Ok(chosen)
}

fn pick<'a>(
    found: &[&'a EntryPoint],
    stage: ShaderStage,
    asked: Option<&Name>,
    field: &str,
    file: &Span,
) -> Result<&'a EntryPoint, Diagnostic> {
    let (attribute, example) = match stage {
        ShaderStage::Vertex => (
            "@vertex",
            "add `@vertex fn vertex(@location(0) position: vec3f) -> @builtin(position) vec4f { … }`",
        ),
        ShaderStage::Compute => (
            "@compute",
            "add `@compute @workgroup_size(64) fn main() { … }`",
        ),
        _ => (
            "@fragment",
            "add `@fragment fn main(@location(0) uv: vec2f) -> @location(0) vec4f { … }`",
        ),
    };
    let names = || found.iter().map(|entry| entry.name.as_str());
    let named = |name: &str| found.iter().copied().find(|entry| entry.name == name);
    match (asked, found) {
        (Some(name), _) => named(name).ok_or_else(|| {
            let message = format!("{} has no {attribute} function `{name}`", file.file.path);
            Diagnostic::at(&name.span, message).help(suggestion(name, names(), example))
        }),
        (None, []) => Err(
            Diagnostic::at(file, format!("this shader has no {attribute} function")).help(example),
        ),
        (None, [only]) => Ok(only),
        (None, _) => named("main").ok_or_else(|| {
            Diagnostic::at(
                file,
                format!("this shader has several {attribute} functions"),
            )
            .help(format!(
                "give the pass `{field}: \"name\"`, and {}",
                suggestion("", names(), "")
            ))
        }),
    }
}

/// Some declarations of a text, joined.
struct Excerpt {
    text: String,
    /// Where each piece starts here, and in the original.
    starts: Vec<(usize, usize)>,
}

impl Excerpt {
    fn new(original: &str, declarations: &[&Declaration<'_>]) -> Excerpt {
        let mut excerpt = Excerpt {
            text: String::new(),
            starts: Vec::new(),
        };
        for range in declarations.iter().map(|declaration| declaration.range()) {
            excerpt.starts.push((excerpt.text.len(), range.start));
            excerpt.text.extend([&original[range], "\n"]);
        }
        excerpt
    }

    fn original(&self, range: Range<usize>) -> Range<usize> {
        let (here, there) = self
            .starts
            .iter()
            .rfind(|(here, _)| *here <= range.start)
            .copied()
            .unwrap_or((0, 0));
        range.start - here + there..range.end - here + there
    }
}
