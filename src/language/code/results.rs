//! What a call gives, where that depends on its arguments.
//!
//! In the lists of built-in functions, `T` stands for any scalar or vector, `S` for what it is made of,
//! and `vecN` for a vector of its size. Those that the lists cannot express are named here.

use super::types::{Scalar, Type};
use super::{Declared, Resolver};

type Given<'a> = [Option<Type<'a>>];

/// The overload that takes this many arguments, and most of them in the types given.
pub(super) fn likeliest<'a>(
    resolver: &Resolver<'a>,
    overloads: &[Declared<'a>],
    given: &Given<'a>,
) -> Option<Declared<'a>> {
    let fit = |function: &Declared<'a>| {
        let pairs = function.children().zip(given);
        let alike = pairs.filter(|(wanted, ty)| ty.is_some() && resolver.type_of(*wanted) == **ty);
        (function.children().count() == given.len(), alike.count())
    };
    // Of equals, `max_by_key` takes the last.
    overloads.iter().copied().rev().max_by_key(fit)
}

pub(super) fn of<'a>(
    resolver: &Resolver<'a>,
    function: Declared<'a>,
    given: &Given<'a>,
) -> Option<Type<'a>> {
    if let Some(plain) = resolver.type_of(function).filter(|_| !is_generic(function)) {
        return Some(plain);
    }
    let texture = given.iter().flatten().find_map(|ty| match ty {
        Type::Handle(name, texel) => Some((name.as_str(), *texel)),
        _ => None,
    });
    if let Some((texture, texel)) = texture {
        return Some(of_texture(function.name(), texture, texel));
    }

    let first = given.first()?.clone();
    let pairs = function.children().zip(given);
    let alike = pairs.filter(|(wanted, _)| wanted.type_name() == "T");
    let common = alike.filter_map(|(_, ty)| ty.clone()).reduce(Type::with);
    let common = common.or(first.clone())?;

    match (function.name(), function.type_name().as_str()) {
        ("transpose", _) => match common {
            Type::Matrix(columns, rows, scalar) => Some(Type::Matrix(rows, columns, scalar)),
            _ => None,
        },
        ("workgroupUniformLoad", _) => Some(common.pointee()),
        (_, "Fraction") => Some(Type::Parts(vec![
            ("fract", common.clone()),
            ("whole", common),
        ])),
        (_, "Exponent") => Some(Type::Parts(vec![
            ("fract", common.clone()),
            ("exp", common.with_scalar(Scalar::I32)),
        ])),
        (_, "Exchange") => Some(Type::Parts(vec![
            ("old_value", Type::Scalar(first?.scalar()?)),
            ("exchanged", Type::Scalar(Scalar::Bool)),
        ])),
        (_, "T") => Some(common),
        (_, "S") => Some(Type::Scalar(common.scalar()?)),
        (_, "bvecN") => Some(common.with_scalar(Scalar::Bool)),
        (_, "ivecN") => Some(common.with_scalar(Scalar::I32)),
        (_, "uvecN") => Some(common.with_scalar(Scalar::U32)),
        (_, "vecN") => Some(common.with_scalar(Scalar::F32)),
        _ => None,
    }
}

fn is_generic(function: Declared<'_>) -> bool {
    function.type_name().contains("<S>")
}

fn of_texture<'a>(function: &str, texture: &str, texel: Scalar) -> Type<'a> {
    let dimensions = match texture {
        _ if texture.contains("1d") => 1,
        _ if texture.contains("3d") || texture.contains("3D") => 3,
        _ => 2,
    };
    match function {
        "textureDimensions" => Type::of_size(dimensions, Scalar::U32),
        "textureSize" => Type::of_size(dimensions, Scalar::I32),
        "textureGather" => Type::Vector(4, texel),
        _ if texture.contains("depth") => Type::Scalar(Scalar::F32),
        _ => Type::Vector(4, texel),
    }
}
