//! What a shader needs from the host and what it gives back, read from its module.
//!
//! An [`Interface`] lists the shader's [`Param`]s, its [`Binding`]s and its [`Varying`]s. It is read
//! from naga's IR, so it is the same for every language; only the places come from the front end.
//! Whether the pipeline has something to bind to each name is for the plan to say.

mod resources;
mod sizes;
mod types;
mod uniforms;
mod usage;
mod varyings;

use naga::valid::ModuleInfo;
use naga::{
    AddressSpace, GlobalVariable, Handle, Interpolation, Module, Sampling, ShaderStage,
    StorageAccess,
};

use super::compile::SourceMap;
use super::{NumberKind, Param, Supplied, supplied};
use crate::files::{Diagnostic, Span};
use crate::preset::{Format, TextureShape};
use uniforms::Uniforms;
pub(super) use varyings::inputs;

#[derive(Debug, Default)]
pub(crate) struct Interface {
    /// Every declared parameter, used or not, so that commenting out a line breaks no pipeline file.
    pub params: Vec<Param>,
    /// The names of every declared resource variable, for the same reason.
    pub variables: Vec<String>,
    /// What the entry points use; the index is the binding's number.
    pub bindings: Vec<Binding>,
    pub vertex_inputs: Vec<Varying>,
    pub vertex_outputs: Vec<Varying>,
    pub fragment_inputs: Vec<Varying>,
    /// How many built-in values the fragment stage takes, apart from its position.
    pub fragment_built_ins: usize,
    pub fragment_outputs: Vec<Varying>,
    pub writes_depth: bool,
}

#[derive(Clone, Debug)]
pub(crate) struct Binding {
    pub name: String,
    pub span: Span,
    pub kind: BindingKind,
    pub in_vertex: bool,
    pub in_fragment: bool,
}

impl Binding {
    /// It is one of the uniforms that need no declaration, by its name.
    pub fn is_supplied(&self) -> bool {
        supplied::VARIABLES.contains(&self.name.as_str())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TexelKind {
    Float,
    Unsigned,
    Depth,
}

impl TexelKind {
    pub fn of(format: Format) -> TexelKind {
        if format.is_depth() {
            TexelKind::Depth
        } else if format.is_integer() {
            TexelKind::Unsigned
        } else {
            TexelKind::Float
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) enum BindingKind {
    Uniform(UniformBlock),
    Texture {
        texel: TexelKind,
        shape: TextureShape,
    },
    /// `textures` are the bindings that it samples.
    Sampler {
        comparison: bool,
        textures: Vec<usize>,
    },
    StorageTexture {
        format: naga::StorageFormat,
        access: StorageAccess,
    },
    /// Its type takes `fixed` bytes, and `stride` more for each item of the array that ends it.
    Buffer {
        writable: bool,
        fixed: u32,
        stride: u32,
    },
}

#[derive(Clone, Debug)]
pub(crate) struct UniformBlock {
    pub size: u32,
    /// Each field's offset, and where its value comes from.
    pub fields: Vec<(u32, FieldSource)>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum FieldSource {
    Supplied(Supplied),
    /// An index into [`Interface::params`].
    Param(usize),
}

/// A value at a `@location`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Varying {
    pub location: u32,
    pub kind: Option<NumberKind>,
    pub components: usize,
    pub interpolation: (Option<Interpolation>, Option<Sampling>),
}

impl Varying {
    pub fn has_default_interpolation(&self) -> bool {
        self.interpolation == (Some(Interpolation::Perspective), Some(Sampling::Center))
    }
}

/// `whole` is everything that the files declare; `used` is the part that will run.
pub(super) fn interface(
    whole: &Module,
    used: &Module,
    info: &ModuleInfo,
    source_map: &dyn SourceMap,
) -> Result<Interface, Vec<Diagnostic>> {
    sizes::check(used, source_map)?;

    let mut interface = Interface::default();
    let mut faults = Vec::new();

    let mut uniforms = Uniforms::new(whole, source_map);
    for (_, global) in bound_globals(whole) {
        interface.variables.push(name_of(global).to_owned());
        if global.space == AddressSpace::Uniform {
            uniforms.add(global, &mut faults);
        }
    }

    for (handle, global) in bound_globals(used) {
        let name = name_of(global);
        let span = source_map.declaration(name);
        let kind = match uniforms.block(name) {
            Some(block) => Some(BindingKind::Uniform(block.clone())),
            None => resources::kind(used, info, handle),
        };
        let Some(kind) = kind else {
            faults.push(cannot_bind(name, &span));
            continue;
        };
        interface.bindings.push(Binding {
            name: name.to_owned(),
            span,
            kind,
            in_vertex: is_used_in(ShaderStage::Vertex, handle, used, info),
            in_fragment: is_used_in(ShaderStage::Fragment, handle, used, info),
        });
    }
    interface.params = uniforms.params;

    faults.extend(unset_overrides(used, source_map));
    if !faults.is_empty() {
        return Err(faults);
    }

    for entry in &used.entry_points {
        let function = &entry.function;
        match entry.stage {
            ShaderStage::Vertex => {
                interface.vertex_inputs = inputs(used, function);
                interface.vertex_outputs = varyings::outputs(used, function);
            }
            ShaderStage::Fragment => {
                interface.fragment_inputs = inputs(used, function);
                interface.fragment_built_ins = varyings::built_in_inputs(used, function);
                interface.fragment_outputs = varyings::outputs(used, function);
                interface.writes_depth = varyings::returns_depth(used, function);
            }
            _ => {}
        }
    }
    Ok(interface)
}

fn bound_globals(
    module: &Module,
) -> impl Iterator<Item = (Handle<GlobalVariable>, &GlobalVariable)> {
    module
        .global_variables
        .iter()
        .filter(|(_, global)| global.binding.is_some())
}

fn name_of(global: &GlobalVariable) -> &str {
    global.name.as_deref().unwrap_or("")
}

fn is_used_in(
    stage: ShaderStage,
    global: Handle<GlobalVariable>,
    module: &Module,
    info: &ModuleInfo,
) -> bool {
    for (index, entry) in module.entry_points.iter().enumerate() {
        let uses = info.get_entry_point(index)[global];
        if entry.stage == stage && !uses.is_empty() {
            return true;
        }
    }
    false
}

fn cannot_bind(name: &str, span: &Span) -> Diagnostic {
    let message = format!("glisten has nothing of this type to bind to `{name}`");
    let help = "use texture_2d, texture_cube or texture_3d, texture_depth_2d, texture_depth_cube, \
                texture_storage_2d, a sampler or a buffer";
    Diagnostic::at(span, message).help(help)
}

fn unset_overrides(module: &Module, source_map: &dyn SourceMap) -> Vec<Diagnostic> {
    let mut faults = Vec::new();
    for (_, constant) in module.overrides.iter() {
        if constant.init.is_none() {
            let span = source_map.declaration(constant.name.as_deref().unwrap_or(""));
            let fault = Diagnostic::at(&span, "this override has no value");
            faults.push(fault.help("give it one with `= …`, or make it a parameter"));
        }
    }
    faults
}
