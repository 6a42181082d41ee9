//! The built-in functions of mathematics, most of which want all their arguments of one type.

use super::calls::{self, Parameter};
use super::converting;
use crate::shader::wgsl::errors::expression::Call;
use crate::shader::wgsl::errors::mistake::Mistake;
use crate::shader::wgsl::errors::search::Site;
use crate::shader::wgsl::errors::types::{Scalar, Type, Value};

#[derive(Clone, Copy, PartialEq)]
enum Takes {
    Floats,
    Numbers,
    Integers,
    FloatVectors,
    Vectors,
}

/// Some functions, the names of their parameters, and what those take.
const SIGNATURES: [(&str, &str, Takes); 18] = [
    (
        "acos acosh asin asinh atan atanh ceil cos cosh degrees exp exp2 floor fract inverseSqrt \
         length log log2 modf frexp radians round saturate sin sinh sqrt tan tanh trunc dpdx dpdy \
         dpdxFine dpdyFine dpdxCoarse dpdyCoarse fwidth fwidthFine fwidthCoarse",
        "x",
        Takes::Floats,
    ),
    ("abs sign", "x", Takes::Numbers),
    (
        "countOneBits countLeadingZeros countTrailingZeros firstLeadingBit firstTrailingBit reverseBits",
        "x",
        Takes::Integers,
    ),
    ("min max", "a, b", Takes::Numbers),
    ("clamp", "x, low, high", Takes::Numbers),
    ("select", "if_false, if_true, condition", Takes::Numbers),
    ("atan2", "y, x", Takes::Floats),
    ("pow", "base, exponent", Takes::Floats),
    ("step", "edge, x", Takes::Floats),
    ("smoothstep", "low, high, x", Takes::Floats),
    ("mix", "a, b, amount", Takes::Floats),
    ("fma", "a, b, c", Takes::Floats),
    ("distance", "a, b", Takes::Floats),
    ("dot", "a, b", Takes::Vectors),
    ("cross", "a, b", Takes::FloatVectors),
    ("normalize", "v", Takes::FloatVectors),
    ("reflect", "incident, normal", Takes::FloatVectors),
    ("refract", "incident, normal, ratio", Takes::FloatVectors),
];

pub(super) fn explain(site: &Site<'_>, call: &Call, arguments: &[Value]) -> Option<Mistake> {
    let code = site.code;
    let name = code.at(call.callee.start);
    if name == "atan" && arguments.len() == 2 {
        return Some(
            code.mistake(&call.callee, "`atan` takes one argument in WGSL")
                .retype("atan2"),
        );
    }
    if let ("arrayLength", [array]) = (name, arguments)
        && code.at(array.tokens.start) != "&"
    {
        let mistake = code.mistake(
            &array.tokens,
            "`arrayLength` takes a pointer to a buffer's array",
        );
        return Some(mistake.retype(format!("&{}", code.source(&array.tokens))));
    }
    let (_, parameters, takes) = SIGNATURES
        .iter()
        .find(|(names, ..)| names.split_whitespace().any(|known| known == name))?;
    let names: Vec<&str> = parameters.split(", ").collect();
    if arguments.len() != names.len() {
        return Some(calls::wrong_count(site, call, names.len(), parameters));
    }

    let given: Vec<String> = arguments
        .iter()
        .map(|argument| format!("`{}`", argument.ty))
        .collect();
    let mistake = code.mistake(
        &call.tokens,
        format!("`{name}` cannot take {}", given.join(", ")),
    );
    if name == "select"
        && matches!(arguments[0].ty, Type::Vector(_, Scalar::Bool))
        && !matches!(arguments[2].ty, Type::Vector(_, Scalar::Bool))
    {
        let [condition, if_true, if_false] =
            [0, 1, 2].map(|index| code.source(&arguments[index].tokens));
        let mended = format!("select({if_false}, {if_true}, {condition})");
        return Some(
            mistake
                .help("the condition comes last, and the false case first")
                .retype(mended),
        );
    }
    let Some(shared) = shared_type(name, *takes, arguments, &names) else {
        let needed = if matches!(takes, Takes::Vectors | Takes::FloatVectors) {
            "vectors"
        } else {
            "numbers or vectors"
        };
        return Some(mistake.help(format!("give it {needed}, as `{name}({parameters})`")));
    };

    let wanted = |(argument, name): (&Value, &&str)| type_for(name, argument, &shared);
    let types: Vec<Type> = arguments.iter().zip(&names).map(wanted).collect();
    if arguments.len() == 1
        || name == "select"
            && arguments[..2]
                .iter()
                .all(|argument| argument.ty.fits(&shared))
    {
        let parameters: Vec<Parameter> = names
            .iter()
            .zip(types)
            .map(|(name, ty)| Parameter {
                name: (*name).to_owned(),
                ty,
            })
            .collect();
        return calls::check(site, call, arguments, &parameters);
    }
    let pairs: Vec<(&Value, Type)> = arguments.iter().zip(types).collect();
    converting(
        site,
        &pairs,
        mistake.help(format!("it needs `{shared}` throughout")),
    )
}

/// The type that the arguments most likely meant to share.
fn shared_type(function: &str, takes: Takes, arguments: &[Value], names: &[&str]) -> Option<Type> {
    let mut sizes = Vec::new();
    let mut scalars = Vec::new();
    for (argument, name) in arguments.iter().zip(names) {
        let (size, scalar) = argument.ty.components()?;
        sizes.push(size);
        if *name != "condition" {
            scalars.push(scalar);
        }
    }

    let smallest_vector = sizes.into_iter().filter(|&size| size > 1).min();
    let size = match takes {
        Takes::FloatVectors if function == "cross" => 3,
        Takes::FloatVectors | Takes::Vectors => smallest_vector?,
        _ => smallest_vector.unwrap_or(1),
    };
    let scalar = match takes {
        Takes::Floats | Takes::FloatVectors => Scalar::F32,
        Takes::Integers => Scalar::U32,
        Takes::Numbers | Takes::Vectors => Scalar::common(&scalars),
    };
    Some(Type::Vector(size, scalar))
}

/// Three parameters need not have the shared type.
fn type_for(parameter: &str, argument: &Value, shared: &Type) -> Type {
    let is_scalar = matches!(argument.ty, Type::Vector(1, _));
    match (parameter, shared) {
        ("ratio", _) => Type::F32,
        ("amount", _) if is_scalar => Type::F32,
        ("condition", Type::Vector(size, _)) if !is_scalar => Type::Vector(*size, Scalar::Bool),
        ("condition", _) => Type::BOOL,
        _ => shared.clone(),
    }
}
