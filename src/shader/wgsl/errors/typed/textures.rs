//! The functions that read and write textures, whose parameters depend on the texture.

use super::calls::{self, Parameter};
use super::described;
use crate::shader::wgsl::errors::expression::Call;
use crate::shader::wgsl::errors::mistake::Mistake;
use crate::shader::wgsl::errors::search::Site;
use crate::shader::wgsl::errors::types::{Scalar, Type, Value};

pub(super) fn explain(site: &Site<'_>, call: &Call, arguments: &[Value]) -> Option<Mistake> {
    let code = site.code;
    let name = code.at(call.callee.start);
    if !name.starts_with("texture") || name.starts_with("textureGather") {
        return None;
    }
    let texture = arguments.first()?;
    let kind = texture.ty.to_string();
    if !kind.starts_with("texture") {
        let message = format!(
            "`{name}` takes a texture first, but {}",
            described(site, texture)
        );
        return Some(
            code.mistake(&texture.tokens, message)
                .help("declare one as in `var image: texture_2d<f32>;`, and pass it first"),
        );
    }

    let parameters = parameters(name, &kind, arguments)?;
    let has_sampler = arguments
        .iter()
        .any(|argument| argument.ty.to_string().starts_with("sampler"));
    if name.starts_with("textureSample") && !has_sampler {
        let mistake = code.mistake(
            &call.tokens,
            format!("`{name}` takes a sampler after the texture"),
        );
        return Some(with_sampler(site, call, name, mistake));
    }
    let mistake = calls::check(site, call, arguments, &parameters)?;
    let lacks_level = arguments.len() + 1 == parameters.len() && parameters.last()?.name == "level";
    if lacks_level {
        let edit = code.insert_after(arguments.last()?.tokens.end - 1, ", 0");
        return Some(mistake.offer("add the level `0`", vec![edit]));
    }
    Some(mistake)
}

/// `None` for the rarer functions and textures.
fn parameters(function: &str, texture: &str, arguments: &[Value]) -> Option<Vec<Parameter>> {
    if texture.contains("array") || texture.contains("multisampled") {
        return None;
    }
    let size = if texture.contains("1d") {
        1
    } else if texture.contains("2d") {
        2
    } else {
        3
    };
    let floats = Type::Vector(size, Scalar::F32);
    let whole = |index: usize, size: usize| match arguments
        .get(index)
        .and_then(|argument| argument.ty.components())
    {
        Some((_, Scalar::U32)) => Type::Vector(size, Scalar::U32),
        _ => Type::Vector(size, Scalar::I32),
    };
    let sampler = ("sampler", Type::parse("sampler"));
    let is_storage = texture.contains("storage");
    let texel = if texture.contains("uint") {
        Scalar::U32
    } else if texture.contains("sint") {
        Scalar::I32
    } else {
        Scalar::F32
    };

    let rest = match function {
        "textureLoad" if is_storage => vec![("texel", whole(1, size))],
        "textureStore" if is_storage => {
            vec![("texel", whole(1, size)), ("color", Type::Vector(4, texel))]
        }
        "textureLoad" => vec![("texel", whole(1, size)), ("level", whole(2, 1))],
        _ if is_storage || texture.contains("depth") => return None,
        "textureSample" => vec![sampler, ("uv", floats)],
        "textureSampleLevel" => vec![sampler, ("uv", floats), ("level", Type::F32)],
        "textureSampleBias" => vec![sampler, ("uv", floats), ("bias", Type::F32)],
        "textureSampleGrad" => vec![
            sampler,
            ("uv", floats.clone()),
            ("dx", floats.clone()),
            ("dy", floats),
        ],
        _ => return None,
    };
    let all = [("texture", Type::parse(texture))].into_iter().chain(rest);
    Some(
        all.map(|(name, ty)| Parameter {
            name: name.to_owned(),
            ty,
        })
        .collect(),
    )
}

/// Makes a call of GLSL's form one of `function`, with the texture's own sampler, which is declared if need be.
pub(in crate::shader::wgsl::errors) fn with_sampler(
    site: &Site<'_>,
    call: &Call,
    function: &str,
    mistake: Mistake,
) -> Mistake {
    let code = site.code;
    let Some(texture) = call
        .arguments
        .first()
        .filter(|texture| site.global(code.source(texture)).is_some())
    else {
        return mistake.help(format!("declare `var image: texture_2d<f32>;` and `var image_sampler: sampler;`, and write `{function}(image, image_sampler, …)`"));
    };
    let name = code.source(texture);
    let sampler = format!("{name}_sampler");
    let start = format!("{function}({name}, {sampler}");

    let mut title = format!("write `{start}, …)`");
    let mut edits = vec![code.replace(&(call.tokens.start..texture.end), start)];
    if let (None, Some(declaration)) = (site.global(&sampler), site.global(name)) {
        title += &format!(", and declare `var {sampler}: sampler;`");
        edits.push(code.insert_after(
            declaration.tokens.end - 1,
            format!("\nvar {sampler}: sampler;"),
        ));
    }
    mistake.mend(title, edits)
}
