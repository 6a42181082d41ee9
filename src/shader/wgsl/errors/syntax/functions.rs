//! Slips in a function's first line, and in attributes.

use super::Spot;
use super::glsl::{TypeFirst, how_to_use_pointer};
use crate::files::closest;
use crate::shader::wgsl::errors::code::one;
use crate::shader::wgsl::errors::mistake::Mistake;
use crate::shader::wgsl::errors::names::wgsl_type;

const ATTRIBUTES: &str = "fragment vertex compute location builtin group binding workgroup_size \
    interpolate invariant align size must_use id";
const BUILTIN_VALUES: &str = "position front_facing frag_depth vertex_index instance_index \
    global_invocation_id local_invocation_id local_invocation_index workgroup_id num_workgroups \
    sample_index sample_mask";

pub(super) fn unknown_attribute(spot: &Spot<'_>) -> Option<Mistake> {
    let word = spot.found();
    let (message, known) = if spot.said.starts_with("unknown attribute") {
        (
            format!("`@{word}` is unknown, or cannot stand here"),
            ATTRIBUTES,
        )
    } else if spot.said.starts_with("unknown builtin") {
        (format!("there is no `@builtin({word})`"), BUILTIN_VALUES)
    } else {
        return None;
    };
    let mistake = spot.code.mistake(&one(spot.at), message);
    let meant = match word {
        "frag_coord" | "FragCoord" | "gl_FragCoord" | "pos" => Some("position"),
        "frag" | "pixel" => Some("fragment"),
        _ => closest(word, known.split_whitespace()),
    };
    match meant {
        Some(meant) => Some(mistake.did_you_mean(meant)),
        None => Some(mistake.help(format!("WGSL has {}", known.replace(' ', ", ")))),
    }
}

pub(super) fn missing_workgroup_size(spot: &Spot<'_>) -> Option<Mistake> {
    if !spot.said.starts_with("workgroup size is missing") {
        return None;
    }
    let edit = spot.code.insert_after(spot.at, " @workgroup_size(8, 8)");
    let mistake = spot.code.mistake(
        &one(spot.at),
        "a `@compute` function needs a `@workgroup_size`",
    );
    Some(mistake.mend("add `@workgroup_size(8, 8)`", vec![edit]))
}

pub(super) fn parameter(spot: &Spot<'_>) -> Option<Mistake> {
    let site = spot.site;
    let code = spot.code;
    let header = site.item.header.as_ref()?;
    let holds_spot =
        |tokens: &&std::ops::Range<usize>| tokens.contains(&spot.at) || tokens.end == spot.at;
    let parameter = header.parameters.iter().find(holds_spot)?;
    let start = code.skip_attributes(parameter.start);
    let name = code.at(start);

    if let Some(qualifier) = code.find(parameter, &["out", "inout", "mut", "var", "&"])
        && code.at(qualifier + 1) != ":"
    {
        let name = TypeFirst::at(site, start).map_or("x", |typed| code.at(typed.name));
        let message = format!("WGSL has no `{}` parameters", code.at(qualifier));
        let help = format!(
            "return the result, or write as in `{name}: ptr<function, f32>`, {}",
            how_to_use_pointer(name)
        );
        return Some(code.mistake(&one(qualifier), message).help(help));
    }
    if TypeFirst::at(site, start).is_some() {
        let mut edits = Vec::new();
        for other in &header.parameters {
            let start = code.skip_attributes(other.start);
            if let Some(typed) =
                TypeFirst::at(site, start).filter(|typed| !typed.has(site, &["out", "inout"]))
            {
                let (text, end) = typed.declared(site, typed.name);
                edits.push(code.replace(&(start..end), text));
            }
        }
        let title = format!("write `{}`", edits.first()?.1);
        return Some(
            code.mistake(parameter, "WGSL puts a parameter's type after its name")
                .mend(title, edits),
        );
    }
    if name == "void" {
        return Some(
            code.mistake(parameter, "WGSL has no `void`")
                .mend("remove it", vec![code.remove(parameter)]),
        );
    }
    if start + 1 == parameter.end {
        let message = format!("the parameter `{name}` has no type");
        return Some(
            code.mistake(parameter, message)
                .help(format!("give each its own, as in `{name}: f32`")),
        );
    }
    if spot.found() == "=" {
        let mistake = code.mistake(
            &(spot.at..parameter.end),
            "a parameter cannot have a default",
        );
        return Some(mistake.help("remove it, and pass the number in every call"));
    }
    None
}

pub(super) fn result(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let header = spot.site.item.header.as_ref()?;
    if spot.at != header.closer + 1 {
        return None;
    }
    let is_sign = |&token: &usize| matches!(code.at(token), ":" | "=" | "-" | ">" | "returns");
    let start = (spot.at..header.body).find(|token| !is_sign(token))?;
    let ty = wgsl_type(spot.site, &(code.skip_attributes(start)..header.body))?;

    let edit = (
        code.end(header.closer)..code.start(start),
        " -> ".to_owned(),
    );
    let mistake = code.mistake(
        &one(spot.at),
        "the type that a function returns follows `->`",
    );
    Some(mistake.mend(format!("write `-> {ty}`"), vec![edit]))
}

pub(super) fn missing_parameters(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let name = spot.at.checked_sub(1)?;
    if code.before(name) != "fn" || !matches!(spot.found(), "{" | "->") {
        return None;
    }
    let mistake = code.mistake(&one(name), "a function needs `()`, even with no parameters");
    Some(mistake.retype(format!("{}()", code.at(name))))
}
