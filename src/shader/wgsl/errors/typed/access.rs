//! Members, components and elements that do not exist.

use super::{described, mismatch};
use crate::files::{closest, suggestion};
use crate::shader::wgsl::errors::code::{Tokens, one};
use crate::shader::wgsl::errors::mistake::{Mistake, quoted};
use crate::shader::wgsl::errors::names::members;
use crate::shader::wgsl::errors::search::Site;
use crate::shader::wgsl::errors::types::{Scalar, Type};

const XYZW: &str = "xyzw";
/// The last two are GLSL's, and what people call texture coordinates.
const ALPHABETS: [&str; 4] = [XYZW, "rgba", "stpq", "uv"];

pub(super) fn member(site: &Site<'_>, base: &Tokens, field: usize) -> Option<Mistake> {
    let code = site.code;
    let value = site.value(base)?;
    let name = code.at(field);
    let owner = quoted(code.source(base));
    let mistake = code.mistake(
        &one(field),
        format!("{}, which has no `.{name}`", described(site, &value)),
    );

    match &value.ty {
        Type::Vector(1, scalar)
            if (2..=4).contains(&name.len())
                && name.chars().all(|letter| "xr".contains(letter)) =>
        {
            let mended = value.converted(code, &Type::Vector(name.len(), *scalar))?;
            Some(mistake.write(code.replace(&(base.start..field + 1), mended)))
        }
        Type::Vector(1, _) => Some(mistake.help("it is one number, and has no components")),
        Type::Vector(size, _) => Some(component(name, *size, mistake)),
        Type::Matrix { .. } => {
            Some(mistake.help("take a column with `[0]`, and a number with `[0][1]`"))
        }
        Type::Other(ty)
            if matches!(name, "length" | "len" | "size") && array_length(ty).is_some() =>
        {
            let length = array_length(ty)?.to_string();
            Some(
                mistake
                    .help("its length is fixed")
                    .write(code.replace(&(base.start..field + 1), length)),
            )
        }
        Type::Other(ty) if ty.starts_with("array") => Some(mistake.help(
            "take an element with `[ ]`; for the length of a buffer, use `arrayLength(&name)`",
        )),
        Type::Other(ty) if ty.starts_with("texture") => Some(
            mistake.help("read it with `textureSample`, and get its size with `textureDimensions`"),
        ),
        Type::Other(ty) => {
            let known = members(site, ty);
            let mistake = code.mistake(&one(field), format!("{owner} has no member `{name}`"));
            Some(match closest(name, &known) {
                Some(meant) => mistake.did_you_mean(meant),
                None => mistake.help(suggestion(name, &known, "look at its declaration")),
            })
        }
    }
}

fn component(name: &str, size: usize, mistake: Mistake) -> Mistake {
    let as_xyzw = |letter: char| {
        let index = ALPHABETS
            .iter()
            .find_map(|alphabet| alphabet.find(letter.to_ascii_lowercase()))?;
        XYZW[..size].chars().nth(index)
    };
    match name.chars().map(as_xyzw).collect::<Option<String>>() {
        Some(meant) if meant.len() <= 4 => mistake
            .help("take the letters from `xyzw` or from `rgba`")
            .retype(meant),
        _ if name == "width" => mistake.retype("x"),
        _ if name == "height" => mistake.retype("y"),
        _ if name == "length" => mistake.help("write `length(…)`"),
        _ => mistake.help(format!(
            "use up to four of the letters `{}`, or of `{}`",
            &XYZW[..size],
            &"rgba"[..size]
        )),
    }
}

/// `None` for a buffer's array, and for any other type.
fn array_length(ty: &str) -> Option<usize> {
    let (_, length) = ty.strip_prefix("array<")?.rsplit_once(", ")?;
    length.strip_suffix('>')?.parse().ok()
}

pub(super) fn index(site: &Site<'_>, base: &Tokens, index: &Tokens) -> Option<Mistake> {
    let code = site.code;
    let position = site.value(index)?;
    if !matches!(
        position.ty,
        Type::Vector(1, Scalar::I32 | Scalar::U32 | Scalar::AnyNumber)
    ) {
        return mismatch(site, &position, &Type::I32, "an index must be `u32` or");
    }

    let value = site.value(base)?;
    let length = match &value.ty {
        Type::Vector(size @ 2.., _) | Type::Matrix { columns: size, .. } => *size,
        Type::Other(ty) if ty.starts_with("array") => array_length(ty)?,
        _ => {
            let mistake = code.mistake(
                base,
                format!("{}, which has no elements", described(site, &value)),
            );
            return Some(mistake.help("`[ ]` is for arrays, vectors and matrices"));
        }
    };
    let message = format!(
        "{}, which has no element {}",
        described(site, &value),
        quoted(code.source(index))
    );
    Some(
        code.mistake(index, message)
            .help(format!("count from 0 to {}", length.saturating_sub(1))),
    )
}
