//! Names that are unknown or reserved.

mod foreign_calls;
mod foreign_words;
mod library;

use naga::keywords::wgsl::BUILTIN_IDENTIFIERS;

use super::code::{KEYWORDS, Tokens, one};
use super::mistake::Mistake;
use super::scope;
use super::search::Site;
use super::types::Type;
use crate::files::closest;
use crate::shader::supplied;

pub(super) use foreign_words::translated_type;

const SHORT_TYPES: [&str; 12] = [
    "vec2f", "vec3f", "vec4f", "vec2i", "vec3i", "vec4i", "vec2u", "vec3u", "vec4u", "mat2x2f",
    "mat3x3f", "mat4x4f",
];

pub(super) fn explain_unknown(site: &Site<'_>, at: usize) -> Mistake {
    let site = &site.around(at);
    let code = site.code;
    let name = code.at(at);
    let unknown = || code.mistake(&one(at), format!("`{name}` is not declared"));

    let explained = declared_elsewhere(site, at)
        .or_else(|| foreign_calls::explain(site, at))
        .or_else(|| foreign_words::explain(site, at))
        .or_else(|| library::missing_include(name, unknown()))
        .or_else(|| missing_owner(site, at, unknown()));
    if let Some(mistake) = explained {
        return mistake;
    }

    let is_assigned = code.at(at + 1) == "=" && matches!(code.before(at), ";" | "{" | "}" | "(");
    let meant = closest(name, known_names(site, at)).filter(|_| name.chars().count() > 1);
    match meant {
        Some(meant) if !is_assigned || name.len() > 2 => unknown().did_you_mean(meant),
        _ if is_assigned => unknown()
            .help("its first assignment must declare it")
            .retype(format!("var {name}")),
        _ if name.ends_with("_sampler") => {
            let edit = code.insert_after(
                site.item.tokens.end - 1,
                format!("\n\nvar {name}: sampler;"),
            );
            unknown().mend(
                format!("add `var {name}: sampler;` outside the function"),
                vec![edit],
            )
        }
        _ if name == "previous" => {
            let edit = code.insert_after(
                site.item.tokens.end - 1,
                "\n\nvar previous: texture_2d<f32>;",
            );
            unknown().mend(
                "add `var previous: texture_2d<f32>;` outside the function",
                vec![edit],
            )
        }
        _ => unknown().help(format!("declare `{name}`, or include the file that does")),
    }
}

pub(super) fn explain_reserved(site: &Site<'_>, at: usize) -> Option<Mistake> {
    let code = site.code;
    let word = code.at(at);
    let is_declared =
        scope::is_declared_at(code, at) || code.before(at) == "fn" || code.at(at + 1) == ":";
    if !is_declared && let Some(mistake) = foreign_calls::explain(site, at) {
        return Some(mistake);
    }
    let mistake = code.mistake(&one(at), format!("`{word}` is a reserved word in WGSL"));
    if KEYWORDS.contains(&word) {
        let declares =
            matches!(code.before(at), "let" | "var" | "const" | "fn") || code.at(at + 1) == ":";
        return declares.then(|| mistake.help("choose another name"));
    }
    if word == "new" && code.is_name(at + 1) {
        return Some(mistake.mend("remove it", vec![code.remove(&one(at))]));
    }
    if !is_declared && !matches!(code.before(at), "struct" | "alias") {
        return Some(
            mistake.help("it has no meaning yet; if it is a name of yours, choose another"),
        );
    }

    let mut new_name = format!("{word}_");
    while code.all().any(|token| code.at(token) == new_name) {
        new_name.push('_');
    }
    let is_local = site.item.header.is_some() && site.item.name != Some(at);
    let reach = if is_local {
        site.item.tokens.clone()
    } else {
        code.all()
    };
    let uses = reach.filter(|&token| code.at(token) == word);
    let edits = uses
        .map(|token| code.replace(&one(token), &new_name))
        .collect();
    Some(mistake.mend(format!("rename it to `{new_name}`"), edits))
}

/// How WGSL writes the type that some tokens name, in it or in GLSL. `None` if they name no type.
pub(super) fn wgsl_type(site: &Site<'_>, tokens: &Tokens) -> Option<String> {
    let code = site.code;
    let text = code.source(tokens);
    if let Some(translated) = translated_type(text) {
        return Some(translated);
    }
    let is_generic =
        tokens.len() > 1 && code.skip(tokens.start) == tokens.end && code.is_name(tokens.start);
    let is_own = site
        .global(text)
        .is_some_and(|item| matches!(code.at(item.tokens.start), "struct" | "alias"));
    let is_numeric = !matches!(Type::parse(text), Type::Other(_));
    (is_generic || is_own || is_numeric || text == "sampler").then(|| text.to_owned())
}

/// A local of the same function that cannot be seen from here.
fn declared_elsewhere(site: &Site<'_>, at: usize) -> Option<Mistake> {
    let code = site.code;
    let name = code.at(at);
    let mut tokens = site.item.tokens.clone();
    let declared =
        tokens.find(|&token| code.at(token) == name && scope::is_declared_at(code, token))?;
    if code.at(at + 1) == "(" {
        return None;
    }
    let is_own_value = declared < at && code.find(&(declared..at), &[";"]).is_none();
    let (message, help) = if is_own_value {
        (
            "is used in its own declaration",
            "start it from something else, such as `0.0`",
        )
    } else if declared > at {
        (
            "is used before it is declared",
            "move the declaration above this line",
        )
    } else {
        (
            "is not known outside the `{ }` that declare it",
            "declare it with `var` above that block, and assign to it inside",
        )
    };
    let mistake = code
        .mistake(&one(at), format!("`{name}` {message}"))
        .help(help);
    Some(mistake.note(code.bytes(&one(declared)), "it is declared here"))
}

/// `time` for `frame.time`, or `speed` for `params.speed`.
fn missing_owner(site: &Site<'_>, at: usize, unknown: Mistake) -> Option<Mistake> {
    let code = site.code;
    let name = code.at(at);
    if matches!(code.at(at + 1), "(" | "=") {
        return None;
    }
    for item in site.globals() {
        let is_uniform = code
            .find(&item.tokens, &["var"])
            .is_some_and(|var| code.at(var + 2) == "uniform");
        let Some(variable) = item.name.filter(|_| is_uniform) else {
            continue;
        };
        if members(site, code.at(variable + 2)).contains(&name) {
            return Some(unknown.did_you_mean(&format!("{}.{name}", code.at(variable))));
        }
    }
    let is_supplied = supplied::fields_of("frame").any(|field| field.name == name);
    (is_supplied && site.global("frame").is_none())
        .then(|| unknown.did_you_mean(&format!("frame.{name}")))
}

/// The names of a struct's members.
pub(super) fn members<'a>(site: &Site<'a>, name: &str) -> Vec<&'a str> {
    let code = site.code;
    let names = member_list(site, name).into_iter();
    names.map(|member| code.at(member.start)).collect()
}

/// Each as `name: type`. None if there is no such struct.
pub(super) fn member_list(site: &Site<'_>, name: &str) -> Vec<Tokens> {
    let code = site.code;
    let Some(item) = site
        .global(name)
        .filter(|item| code.at(item.tokens.start) == "struct")
    else {
        return Vec::new();
    };
    let members = code.list(item.tokens.start + 2).into_iter();
    members
        .map(|member| code.skip_attributes(member.start)..member.end)
        .collect()
}

/// What could stand at a place, the nearest first.
fn known_names<'a>(site: &Site<'a>, at: usize) -> Vec<&'a str> {
    let code = site.code;
    let is_called = code.at(at + 1) == "(";
    let is_type = matches!(code.before(at), ":" | "->" | "<");

    let mut names = Vec::new();
    if !is_called {
        names.extend(
            scope::locals(code, site.item, at)
                .into_iter()
                .map(|local| code.at(local)),
        );
        names.extend(supplied::VARIABLES);
        names.extend(["true", "false"]);
    }
    for item in site.globals() {
        if is_called || item.header.is_none() {
            names.extend(item.name.map(|name| code.at(name)));
        }
    }
    if is_called || is_type {
        names.extend(SHORT_TYPES);
        names.extend(BUILTIN_IDENTIFIERS);
    }
    names
}
