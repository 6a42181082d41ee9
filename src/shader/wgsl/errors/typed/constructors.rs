//! Calls of a type, such as `vec4f(color, 1.0)`.

use super::{converting, described};
use crate::shader::wgsl::errors::expression::Call;
use crate::shader::wgsl::errors::mistake::{Mistake, counted};
use crate::shader::wgsl::errors::search::Site;
use crate::shader::wgsl::errors::types::{Scalar, Type, Value};

pub(super) fn explain(site: &Site<'_>, call: &Call, arguments: &[Value]) -> Option<Mistake> {
    let code = site.code;
    let name = code.at(call.callee.start);
    if name == "array" {
        return array(site, call, arguments);
    }
    let scalars: Vec<Scalar> = arguments
        .iter()
        .filter_map(|argument| Some(argument.ty.components()?.1))
        .collect();
    let ty = match (name, call.callee.len()) {
        ("vec2" | "vec3" | "vec4", 1) => {
            Type::Vector(name[3..].parse().ok()?, Scalar::common(&scalars))
        }
        (_, 1) if name.starts_with("mat") && name.len() == "mat2x2".len() => {
            Type::parse(&format!("{name}f"))
        }
        _ => site.type_named(&call.callee),
    };
    match ty {
        Type::Vector(size, scalar) => vector(site, call, arguments, size, scalar),
        Type::Matrix { columns, rows } => Some(matrix(site, call, arguments, columns, rows)),
        Type::Other(_) => None,
    }
}

fn listed(arguments: &[Value]) -> String {
    let types: Vec<String> = arguments
        .iter()
        .map(|argument| format!("`{}`", argument.ty))
        .collect();
    types.join(", ")
}

fn vector(
    site: &Site<'_>,
    call: &Call,
    arguments: &[Value],
    size: usize,
    scalar: Scalar,
) -> Option<Mistake> {
    let code = site.code;
    let ty = Type::Vector(size, scalar);
    let mut sizes = Vec::new();
    for argument in arguments {
        let Some((size, _)) = argument.ty.components() else {
            let message = format!(
                "`{ty}` is made of numbers, but {}",
                described(site, argument)
            );
            return Some(
                code.mistake(&argument.tokens, message)
                    .help("take a member with `.`, or an element with `[ ]`"),
            );
        };
        sizes.push(size);
    }

    let given: usize = sizes.iter().sum();
    if given == size || given == 1 {
        let pairs: Vec<(&Value, Type)> = arguments
            .iter()
            .zip(sizes)
            .map(|(argument, size)| (argument, Type::Vector(size, scalar)))
            .collect();
        let (misfit, _) = pairs
            .iter()
            .find(|(argument, wanted)| !argument.ty.fits(wanted))?;
        let message = format!(
            "`{ty}` is made of `{}`, but {}",
            Type::Vector(1, scalar),
            described(site, misfit)
        );
        return converting(site, &pairs, code.mistake(&misfit.tokens, message));
    }

    let message = format!(
        "`{ty}` has {}, but is given {given}: {}",
        counted(size, "component"),
        listed(arguments)
    );
    let mistake = code.mistake(&call.tokens, message);
    let last = arguments.last()?;
    if given < size {
        let added: String = (given..size)
            .map(|index| format!(", {}", scalar.literal(u8::from(index == 3))))
            .collect();
        let edit = code.insert_after(last.tokens.end - 1, &added);
        return Some(mistake.mend(format!("add `{added}`"), vec![edit]));
    }
    if arguments.len() == 1 {
        return Some(mistake.retype(last.converted(code, &ty)?));
    }
    let excess = given - size;
    match sizes.iter().position(|&size| size > excess + 1) {
        Some(index) => converting(
            site,
            &[(
                &arguments[index],
                Type::Vector(sizes[index] - excess, scalar),
            )],
            mistake,
        ),
        None => Some(mistake.help(format!("remove {}", counted(excess, "component")))),
    }
}

fn matrix(
    site: &Site<'_>,
    call: &Call,
    arguments: &[Value],
    columns: usize,
    rows: usize,
) -> Mistake {
    let code = site.code;
    let ty = Type::Matrix { columns, rows };
    let mistake = || {
        code.mistake(
            &call.tokens,
            format!("`{ty}` cannot be made of {}", listed(arguments)),
        )
    };
    let help = format!(
        "give it {columns} columns of `vec{rows}f`, or {} of `f32`",
        columns * rows
    );

    let mended = match arguments {
        // In GLSL, one number fills the diagonal, and a larger matrix is cut down.
        [
            Value {
                tokens,
                ty: Type::Vector(1, _),
            },
        ] if tokens.len() == 1 => {
            let entry = |index: usize| {
                if index / rows == index % rows {
                    code.source(tokens)
                } else {
                    "0.0"
                }
            };
            (0..columns * rows)
                .map(entry)
                .collect::<Vec<_>>()
                .join(", ")
        }
        [
            Value {
                tokens,
                ty:
                    Type::Matrix {
                        columns: more,
                        rows: taller,
                    },
            },
        ] if *more >= columns && *taller >= rows => {
            let column = |index| format!("{}[{index}].{}", code.source(tokens), &"xyzw"[..rows]);
            (0..columns).map(column).collect::<Vec<_>>().join(", ")
        }
        _ => {
            let part = Type::Vector(
                if arguments.len() == columns { rows } else { 1 },
                Scalar::F32,
            );
            let pairs: Vec<(&Value, Type)> = arguments
                .iter()
                .map(|argument| (argument, part.clone()))
                .collect();
            let has_right_count = arguments.len() == columns || arguments.len() == columns * rows;
            let converted =
                converting(site, &pairs, mistake().help(&help)).filter(|_| has_right_count);
            return converted.unwrap_or_else(|| mistake().help(help));
        }
    };
    mistake().help(help).retype(format!("{ty}({mended})"))
}

fn array(site: &Site<'_>, call: &Call, arguments: &[Value]) -> Option<Mistake> {
    let code = site.code;
    let written = code.source(&call.callee);
    let template = written
        .split_once('<')
        .and_then(|(_, rest)| rest.strip_suffix('>')?.rsplit_once(','));
    if let Some((_, length)) = template
        && let Ok(length) = length.trim().parse::<usize>()
        && length != arguments.len()
    {
        let message = format!(
            "`{written}` has {}, but is given {}",
            counted(length, "element"),
            arguments.len()
        );
        return Some(
            code.mistake(&call.callee, message)
                .help("give that many, or write `array(…)`, which counts them"),
        );
    }

    let element = template.map_or(arguments.first()?.ty.clone(), |(element, _)| {
        Type::parse(element.trim())
    });
    let pairs: Vec<(&Value, Type)> = arguments
        .iter()
        .map(|argument| (argument, element.clone()))
        .collect();
    let misfit = arguments
        .iter()
        .find(|argument| !argument.ty.fits(&element))?;
    let message = format!(
        "this array is made of `{element}`, but {}",
        described(site, misfit)
    );
    converting(site, &pairs, code.mistake(&misfit.tokens, message))
}
