//! Takes a value of any type apart into scalars and vectors.

use std::fmt;

use naga::{ArraySize, Expression, Handle, Module, TypeInner};

use crate::shader::ir::Code;

/// Of one value. A large array would crowd out all else.
const MOST_PARTS: usize = 16;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum ScalarKind {
    Float,
    Signed,
    Unsigned,
    Bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct ValueType {
    pub kind: ScalarKind,
    pub components: usize,
}

impl ValueType {
    pub(super) const NOTHING: ValueType = ValueType {
        kind: ScalarKind::Unsigned,
        components: 0,
    };

    fn new(scalar: naga::Scalar, components: usize) -> ValueType {
        let kind = match scalar.kind {
            naga::ScalarKind::Float | naga::ScalarKind::AbstractFloat => ScalarKind::Float,
            naga::ScalarKind::Sint | naga::ScalarKind::AbstractInt => ScalarKind::Signed,
            naga::ScalarKind::Uint => ScalarKind::Unsigned,
            naga::ScalarKind::Bool => ScalarKind::Bool,
        };
        ValueType { kind, components }
    }
}

/// As WGSL spells it.
impl fmt::Display for ValueType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let scalar = match self.kind {
            ScalarKind::Float => "f32",
            ScalarKind::Signed => "i32",
            ScalarKind::Unsigned => "u32",
            ScalarKind::Bool => "bool",
        };
        match self.components {
            0 => Ok(()),
            1 => write!(f, "{scalar}"),
            count => write!(f, "vec{count}<{scalar}>"),
        }
    }
}

pub(super) struct Part {
    /// What follows the value's name, such as `.normal` or `[2]`.
    pub suffix: String,
    /// The indices that lead to it.
    path: Vec<u32>,
    pub ty: ValueType,
}

impl Part {
    pub fn of(&self, whole: Handle<Expression>, code: &mut Code<'_>) -> Handle<Expression> {
        let mut base = whole;
        for &index in &self.path {
            base = code.value(Expression::AccessIndex { base, index });
        }
        base
    }
}

/// A pointer, a texture or an atomic has none.
pub(super) fn parts(ty: &TypeInner, module: &Module) -> Vec<Part> {
    let whole = |scalar, components| Part {
        suffix: String::new(),
        path: Vec::new(),
        ty: ValueType::new(scalar, components),
    };
    let inner = |ty: Handle<naga::Type>| module.types[ty].inner.clone();
    let numbered = |count: u32, ty: TypeInner| {
        let indices = 0..count.min(MOST_PARTS as u32);
        indices.map(|at| (format!("[{at}]"), ty.clone())).collect()
    };

    let members: Vec<(String, TypeInner)> = match *ty {
        TypeInner::Scalar(scalar) => return vec![whole(scalar, 1)],
        TypeInner::Vector { size, scalar } => return vec![whole(scalar, size as usize)],
        TypeInner::Matrix {
            columns,
            rows: size,
            scalar,
        } => numbered(columns as u32, TypeInner::Vector { size, scalar }),
        TypeInner::Array {
            base,
            size: ArraySize::Constant(length),
            ..
        } => numbered(length.get(), inner(base)),
        TypeInner::Struct { ref members, .. } => members
            .iter()
            .map(|member| (member_suffix(member), inner(member.ty)))
            .collect(),
        _ => Vec::new(),
    };

    let mut all = Vec::new();
    for (index, (suffix, ty)) in (0..).zip(members) {
        for mut part in parts(&ty, module) {
            part.suffix.insert_str(0, &suffix);
            part.path.insert(0, index);
            all.push(part);
        }
        if all.len() >= MOST_PARTS {
            all.truncate(MOST_PARTS);
            break;
        }
    }
    all
}

pub(super) fn member_suffix(member: &naga::StructMember) -> String {
    format!(".{}", member.name.as_deref().unwrap_or("?"))
}

/// The type behind a pointer.
pub(super) fn pointee(ty: &TypeInner, module: &Module) -> Option<TypeInner> {
    let behind = ty.pointer_base_type()?;
    Some(behind.inner_with(&module.types).clone())
}
