//! What kind of buffer, texture or sampler a variable asks for.

use naga::valid::ModuleInfo;
use naga::{
    AddressSpace, ArraySize, GlobalVariable, Handle, ImageClass, ImageDimension, Module,
    ScalarKind, StorageAccess, TypeInner,
};

use super::{BindingKind, TexelKind};
use crate::preset::TextureShape;

/// `None` if glisten has nothing of the variable's type.
pub(super) fn kind(
    module: &Module,
    info: &ModuleInfo,
    variable: Handle<GlobalVariable>,
) -> Option<BindingKind> {
    let global = &module.global_variables[variable];
    let ty = &module.types[global.ty].inner;
    if let AddressSpace::Storage { access } = global.space {
        return buffer_kind(module, ty, access);
    }

    match *ty {
        TypeInner::Sampler { comparison } => Some(BindingKind::Sampler {
            comparison,
            textures: sampled_textures(module, info, variable),
        }),
        TypeInner::Image {
            dim,
            arrayed: false,
            class,
        } => texture_kind(dim, class),
        _ => None,
    }
}

fn buffer_kind(module: &Module, ty: &TypeInner, access: StorageAccess) -> Option<BindingKind> {
    let writable = access.contains(StorageAccess::STORE);

    // Only a buffer's last part can be an array of any length.
    let mut last_part = ty;
    let mut last_offset = 0;
    if let TypeInner::Struct { members, .. } = ty {
        let member = members.last()?;
        last_part = &module.types[member.ty].inner;
        last_offset = member.offset;
    }

    let kind = match *last_part {
        TypeInner::Array {
            size: ArraySize::Dynamic,
            stride,
            ..
        } => BindingKind::Buffer {
            writable,
            fixed: last_offset,
            stride,
        },
        _ => BindingKind::Buffer {
            writable,
            fixed: ty.size(module.to_ctx()),
            stride: 0,
        },
    };
    Some(kind)
}

/// The binding numbers of the textures that a sampler is used with, in order.
fn sampled_textures(
    module: &Module,
    info: &ModuleInfo,
    sampler: Handle<GlobalVariable>,
) -> Vec<usize> {
    let mut textures = Vec::new();
    for entry in 0..module.entry_points.len() {
        for pair in &info.get_entry_point(entry).sampling_set {
            if pair.sampler == sampler
                && let Some(resource) = &module.global_variables[pair.image].binding
            {
                textures.push(resource.binding as usize);
            }
        }
    }
    textures.sort_unstable();
    textures
}

fn texture_kind(dimension: ImageDimension, class: ImageClass) -> Option<BindingKind> {
    let shape = match dimension {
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
