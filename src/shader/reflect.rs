//! What a shader needs from the host and what it gives back, read from its module.

use naga::valid::ModuleInfo;
use naga::{
    AddressSpace, ArraySize, Function, GlobalVariable, Handle, ImageClass, ImageDimension, Module,
};
use naga::{Scalar, ScalarKind, ShaderStage, StorageAccess, Type, TypeInner};

use super::annotations::annotated_param;
use super::{NumberKind, Param, Supplied};
use crate::files::{Diagnostic, Span};
use crate::preset::{Format, TextureShape};

/// Finds a top-level name, or a struct's member, in the text.
pub(super) type Locate<'a> = dyn Fn(&str, Option<&str>) -> Span + 'a;

#[derive(Debug, Default)]
pub(crate) struct Interface {
    /// Every declared parameter, used or not, so that commenting out a line breaks no pipeline file.
    pub params: Vec<Param>,
    /// The names of every declared resource variable, for the same reason.
    pub variables: Vec<String>,
    /// What the entry points use; the index is the binding's number.
    pub bindings: Vec<Binding>,
    pub vertex_inputs: Vec<Varying>,
    pub fragment_inputs: Vec<Varying>,
    pub fragment_outputs: Vec<Varying>,
}

#[derive(Clone, Debug)]
pub(crate) struct Binding {
    pub name: String,
    pub span: Span,
    pub kind: BindingKind,
    pub in_vertex: bool,
    pub in_fragment: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum TexelKind {
    Float,
    Unsigned,
    Depth,
}

impl TexelKind {
    pub fn of(format: Format) -> TexelKind {
        match (format.is_depth(), format.is_integer()) {
            (true, _) => TexelKind::Depth,
            (_, true) => TexelKind::Unsigned,
            _ => TexelKind::Float,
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
}

/// `whole` is everything that the files declare; `used` is the part that will run.
pub(super) fn interface(
    whole: &Module,
    used: &Module,
    info: &ModuleInfo,
    locate: &Locate<'_>,
) -> Result<Interface, Vec<Diagnostic>> {
    let mut interface = Interface::default();
    let mut faults = Vec::new();
    let mut blocks = Vec::new();
    for (_, global) in resources(whole) {
        interface.variables.push(name_of(global).to_owned());
        if global.space == AddressSpace::Uniform {
            blocks.push((
                name_of(global),
                uniform_block(whole, global, locate, &mut interface.params, &mut faults),
            ));
        }
    }
    for (handle, global) in resources(used) {
        let name = name_of(global);
        let kind = match blocks.iter().find(|(block, _)| *block == name) {
            Some((_, block)) => Some(BindingKind::Uniform(block.clone())),
            None => resource_kind(used, info, handle),
        };
        let used_in = |stage: ShaderStage| {
            let mut entries = used.entry_points.iter().enumerate();
            entries.any(|(index, entry)| {
                entry.stage == stage && !info.get_entry_point(index)[handle].is_empty()
            })
        };
        let (span, in_vertex, in_fragment) = (
            locate(name, None),
            used_in(ShaderStage::Vertex),
            used_in(ShaderStage::Fragment),
        );
        match kind {
            Some(kind) => interface.bindings.push(Binding { name: name.to_owned(), span, kind, in_vertex, in_fragment }),
            None => faults.push(Diagnostic::at(&span, format!("glisten has nothing of this type to bind to `{name}`")).help(
                "use texture_2d, texture_cube or texture_3d, texture_depth_2d, texture_depth_cube, texture_storage_2d, a sampler or a buffer",
            )),
        }
    }
    for (_, unset) in used
        .overrides
        .iter()
        .filter(|(_, constant)| constant.init.is_none())
    {
        let span = locate(unset.name.as_deref().unwrap_or(""), None);
        faults.push(
            Diagnostic::at(&span, "this override has no value")
                .help("give it one with `= …`, or make it a parameter"),
        );
    }
    for entry in &used.entry_points {
        match entry.stage {
            ShaderStage::Vertex => interface.vertex_inputs = inputs(used, &entry.function),
            ShaderStage::Fragment => {
                interface.fragment_inputs = inputs(used, &entry.function);
                let result = entry.function.result.iter();
                interface.fragment_outputs = result
                    .flat_map(|result| varyings(used, result.ty, &result.binding))
                    .collect();
            }
            _ => {}
        }
    }
    if faults.is_empty() {
        Ok(interface)
    } else {
        Err(faults)
    }
}

fn resources(module: &Module) -> impl Iterator<Item = (Handle<GlobalVariable>, &GlobalVariable)> {
    module
        .global_variables
        .iter()
        .filter(|(_, global)| global.binding.is_some())
}

fn name_of(global: &GlobalVariable) -> &str {
    global.name.as_deref().unwrap_or("")
}

fn uniform_block(
    module: &Module,
    global: &GlobalVariable,
    locate: &Locate<'_>,
    params: &mut Vec<Param>,
    faults: &mut Vec<Diagnostic>,
) -> UniformBlock {
    let (variable, ty) = (name_of(global), &module.types[global.ty]);
    let members: Vec<(&str, u32, Handle<Type>)> = match &ty.inner {
        TypeInner::Struct { members, .. } => members
            .iter()
            .map(|member| {
                (
                    member.name.as_deref().unwrap_or(""),
                    member.offset,
                    member.ty,
                )
            })
            .collect(),
        _ => vec![(variable, 0, global.ty)],
    };
    let mut fields = Vec::new();
    // A leading underscore marks padding.
    for (name, offset, member_type) in members
        .into_iter()
        .filter(|(name, ..)| !name.starts_with('_'))
    {
        if let Some(supplied) = Supplied::find(variable, name, &type_name(module, member_type)) {
            fields.push((offset, FieldSource::Supplied(supplied)));
            continue;
        }
        let span = match (&ty.inner, &ty.name) {
            (TypeInner::Struct { .. }, Some(owner)) => locate(owner, Some(name)),
            _ => locate(variable, None),
        };
        let param = match (numeric(&module.types[member_type].inner), params.iter().find(|other| other.name == name)) {
            (_, Some(first)) => Err(Diagnostic::at(&span, format!("two parameters are called `{name}`"))
                .note(&first.span, "the other one")
                .help("rename one: a pipeline file sets parameters by name")),
            (Some((kind, components)), None) => annotated_param(name, &span, kind, components),
            (None, None) => Err(Diagnostic::at(&span, format!("`{name}` has a type that no control can set")).help(
                "a parameter is an f32, i32 or u32, or a vector of them; start the name with `_` to leave it zero",
            )),
        };
        match param {
            Ok(param) => {
                fields.push((offset, FieldSource::Param(params.len())));
                params.push(param);
            }
            Err(fault) => faults.push(fault),
        }
    }
    UniformBlock {
        size: ty.inner.size(module.to_ctx()),
        fields,
    }
}

fn resource_kind(
    module: &Module,
    info: &ModuleInfo,
    handle: Handle<GlobalVariable>,
) -> Option<BindingKind> {
    let global = &module.global_variables[handle];
    let inner = &module.types[global.ty].inner;
    if let AddressSpace::Storage { access } = global.space {
        let last = match inner {
            TypeInner::Struct { members, .. } => members
                .last()
                .map(|last| (last.offset, &module.types[last.ty].inner))?,
            _ => (0, inner),
        };
        let (fixed, stride) = match last {
            (
                offset,
                TypeInner::Array {
                    size: ArraySize::Dynamic,
                    stride,
                    ..
                },
            ) => (offset, *stride),
            _ => (inner.size(module.to_ctx()), 0),
        };
        return Some(BindingKind::Buffer {
            writable: access.contains(StorageAccess::STORE),
            fixed,
            stride,
        });
    }
    match *inner {
        TypeInner::Sampler { comparison } => {
            let pairs = (0..module.entry_points.len())
                .flat_map(|index| &info.get_entry_point(index).sampling_set);
            let images = pairs
                .filter(|pair| pair.sampler == handle)
                .map(|pair| &module.global_variables[pair.image]);
            let mut textures: Vec<usize> = images
                .filter_map(|image| Some(image.binding.as_ref()?.binding as usize))
                .collect();
            textures.sort_unstable();
            Some(BindingKind::Sampler {
                comparison,
                textures,
            })
        }
        TypeInner::Image {
            dim,
            arrayed: false,
            class,
        } => {
            let shape = match dim {
                ImageDimension::D1 => return None,
                ImageDimension::D2 => TextureShape::Flat,
                ImageDimension::D3 => TextureShape::Volume,
                ImageDimension::Cube => TextureShape::Cube,
            };
            let texel = match class {
                ImageClass::Storage { format, access } if shape == TextureShape::Flat => {
                    return Some(BindingKind::StorageTexture { format, access });
                }
                ImageClass::Sampled {
                    kind: ScalarKind::Float,
                    multi: false,
                } => TexelKind::Float,
                ImageClass::Sampled {
                    kind: ScalarKind::Uint,
                    multi: false,
                } => TexelKind::Unsigned,
                ImageClass::Depth { multi: false } => TexelKind::Depth,
                _ => return None,
            };
            Some(BindingKind::Texture { texel, shape })
        }
        _ => None,
    }
}

fn numeric(inner: &TypeInner) -> Option<(NumberKind, usize)> {
    let (scalar, components) = match *inner {
        TypeInner::Scalar(scalar) => (scalar, 1),
        TypeInner::Vector { size, scalar } => (scalar, size as usize),
        _ => return None,
    };
    match scalar {
        Scalar::F32 => Some((NumberKind::Float, components)),
        Scalar::I32 => Some((NumberKind::Signed, components)),
        Scalar::U32 => Some((NumberKind::Unsigned, components)),
        _ => None,
    }
}

/// Spells the types that supplied fields have, as their table does.
fn type_name(module: &Module, ty: Handle<Type>) -> String {
    let inner = &module.types[ty].inner;
    let scalar = |kind: NumberKind| ["f32", "i32", "u32"][kind as usize];
    match (inner, numeric(inner)) {
        (_, Some((kind, 1))) => scalar(kind).to_owned(),
        (_, Some((kind, count))) => format!("vec{count}<{}>", scalar(kind)),
        (
            TypeInner::Matrix {
                columns,
                rows,
                scalar: Scalar::F32,
            },
            _,
        ) => {
            format!("mat{}x{}<f32>", *columns as u8, *rows as u8)
        }
        (
            TypeInner::Array {
                base,
                size: ArraySize::Constant(count),
                ..
            },
            _,
        ) => {
            format!("array<{}, {count}>", type_name(module, *base))
        }
        _ => String::new(),
    }
}

pub(super) fn inputs(module: &Module, function: &Function) -> Vec<Varying> {
    function
        .arguments
        .iter()
        .flat_map(|argument| varyings(module, argument.ty, &argument.binding))
        .collect()
}

fn varyings(module: &Module, ty: Handle<Type>, binding: &Option<naga::Binding>) -> Vec<Varying> {
    match (binding, &module.types[ty].inner) {
        (Some(naga::Binding::Location { location, .. }), inner) => {
            let numeric = numeric(inner);
            vec![Varying {
                location: *location,
                kind: numeric.map(|(kind, _)| kind),
                components: numeric.map_or(0, |(_, count)| count),
            }]
        }
        (None, TypeInner::Struct { members, .. }) => members
            .iter()
            .flat_map(|member| varyings(module, member.ty, &member.binding))
            .collect(),
        _ => Vec::new(),
    }
}
