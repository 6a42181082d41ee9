//! naga's types in the terms that parameters and supplied fields use.

use naga::{ArraySize, Handle, Module, Scalar, Type, TypeInner};

use crate::shader::NumberKind;

/// A 32-bit number, or a vector of them.
#[derive(Clone, Copy)]
pub(super) struct Numeric {
    pub kind: NumberKind,
    pub components: usize,
}

impl Numeric {
    pub fn of(ty: &TypeInner) -> Option<Numeric> {
        let (scalar, components) = match *ty {
            TypeInner::Scalar(scalar) => (scalar, 1),
            TypeInner::Vector { size, scalar } => (scalar, size as usize),
            _ => return None,
        };
        let kind = match scalar {
            Scalar::F32 => NumberKind::Float,
            Scalar::I32 => NumberKind::Signed,
            Scalar::U32 => NumberKind::Unsigned,
            _ => return None,
        };
        Some(Numeric { kind, components })
    }
}

/// Spells the types that supplied fields have, as their table does. Any other is an empty string.
pub(super) fn type_name(module: &Module, ty: Handle<Type>) -> String {
    let inner = &module.types[ty].inner;
    if let Some(Numeric { kind, components }) = Numeric::of(inner) {
        let scalar = kind.type_name();
        if components == 1 {
            return scalar.to_owned();
        }
        return format!("vec{components}<{scalar}>");
    }

    match *inner {
        TypeInner::Matrix {
            columns,
            rows,
            scalar: Scalar::F32,
        } => format!("mat{}x{}<f32>", columns as u8, rows as u8),
        TypeInner::Array {
            base,
            size: ArraySize::Constant(count),
            ..
        } => format!("array<{}, {count}>", type_name(module, base)),
        _ => String::new(),
    }
}
