//! The types and variables of GLSL, HLSL and Shadertoy.

use crate::shader::wgsl::errors::code::one;
use crate::shader::wgsl::errors::mistake::Mistake;
use crate::shader::wgsl::errors::search::Site;

const TYPES: [(&str, &str); 11] = [
    ("float", "f32"),
    ("double", "f32"),
    ("half", "f32"),
    ("int", "i32"),
    ("uint", "u32"),
    ("boolean", "bool"),
    ("sampler2D", "texture_2d<f32>"),
    ("texture2D", "texture_2d<f32>"),
    ("Texture2D", "texture_2d<f32>"),
    ("sampler3D", "texture_3d<f32>"),
    ("samplerCube", "texture_cube<f32>"),
];

/// The start of a vector's name before its size, and the end of WGSL's after it.
const VECTORS: [(&str, &str); 7] = [
    ("vec", "f"),
    ("ivec", "i"),
    ("uvec", "u"),
    ("bvec", "<bool>"),
    ("float", "f"),
    ("int", "i"),
    ("uint", "u"),
];

const VARIABLES: [(&str, &str); 10] = [
    ("iTime", "frame.time"),
    ("iGlobalTime", "frame.time"),
    ("u_time", "frame.time"),
    ("uTime", "frame.time"),
    ("iTimeDelta", "frame.delta"),
    ("iFrame", "i32(frame.index)"),
    ("iDate", "frame.date"),
    ("iResolution", "frame.resolution"),
    ("u_resolution", "frame.resolution"),
    ("uResolution", "frame.resolution"),
];

pub(in crate::shader::wgsl::errors) fn translated_type(word: &str) -> Option<String> {
    if let Some((_, wgsl)) = TYPES.iter().find(|(foreign, _)| *foreign == word) {
        return Some((*wgsl).to_owned());
    }
    let (stem, size) = word.split_at(word.find(['2', '3', '4'])?);
    match (stem, size.as_bytes()) {
        ("mat", [_]) => Some(format!("mat{size}x{size}f")),
        ("mat" | "float", [_, b'x', b'2'..=b'4']) => Some(format!("mat{size}f")),
        (_, [_]) => {
            let (_, ending) = VECTORS.iter().find(|(foreign, _)| *foreign == stem)?;
            Some(format!("vec{size}{ending}"))
        }
        _ => None,
    }
}

pub(super) fn explain(site: &Site<'_>, at: usize) -> Option<Mistake> {
    let code = site.code;
    let name = code.at(at);
    let lacking = code.mistake(&one(at), format!("WGSL has no `{name}`"));
    if let Some(ty) = translated_type(name) {
        return Some(lacking.retype(ty));
    }

    let unsupplied = code.mistake(&one(at), format!("`{name}` is supplied only to GLSL"));
    if let Some((_, wgsl)) = VARIABLES.iter().find(|(foreign, _)| *foreign == name) {
        return Some(unsupplied.retype(*wgsl));
    }
    match name {
        "void" if code.before(at) == "->" => {
            let arrow = (code.end(at - 2)..code.end(at), String::new());
            Some(lacking.mend("remove `-> void`", vec![arrow]))
        }
        "gl_FragColor" | "fragColor" => Some(lacking.help("`return` the colour from the `@fragment` function")),
        "gl_Position" => Some(lacking.help("`return` it from the `@vertex` function, as `@builtin(position) vec4f`")),
        "gl_FragCoord" | "fragCoord" => Some(lacking.help(
            "give the `@fragment` function the parameter `@builtin(position) pos: vec4f`, whose y runs down",
        )),
        "iMouse" | "u_mouse" => Some(unsupplied.help("use `frame.mouse`, which runs from 0 to 1 with y down")),
        "M_PI" | "pi" | "Pi" => {
            let mistake = lacking.help("the library has `PI`").mend("write it, and add `#include <math>`", vec![code.replace(&one(at), "PI")]);
            Some(match site.global("PI") {
                Some(_) => code.mistake(&one(at), format!("`{name}` is not declared")).did_you_mean("PI"),
                None => mistake.including("#include <math>"),
            })
        }
        "Math" | "math" => Some(lacking.help("its functions stand alone, and `PI` is in `#include <math>`")),
        "uv" => {
            let mistake = code.mistake(&one(at), "`uv` is not declared");
            Some(mistake.help("give the `@fragment` function the parameter `@location(0) uv: vec2f`, and pass it on to others"))
        }
        _ if name.starts_with("iChannel") => Some(unsupplied.help(format!("declare it: `var {name}: texture_2d<f32>;`"))),
        _ => None,
    }
}
