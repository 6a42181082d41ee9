//! Declarations in the wrong place, or in the form of another language.

use super::Spot;
use super::glsl::array_of;
use crate::shader::wgsl::errors::code::{is_assignment, one};
use crate::shader::wgsl::errors::mistake::Mistake;
use crate::shader::wgsl::errors::names::wgsl_type;

pub(super) fn misplaced(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let start = spot.statement.start;
    let first = spot.first();
    if spot.at > start + 1 {
        return None;
    }
    let mistake = |message: &str| code.mistake(&one(start), message);

    if !spot.is_top_level() {
        let is_top_level_only =
            matches!(first, "fn" | "struct" | "alias" | "override") && code.is_name(start + 1);
        let message = format!("`{first}` cannot stand inside a function or a struct");
        return is_top_level_only
            .then(|| mistake(&message).help("move it out, or close the block above it with `}`"));
    }
    if first == "let" {
        return Some(mistake("`let` can stand only inside a function").retype("const"));
    }
    let is_statement = matches!(first, "if" | "for" | "while" | "loop" | "return" | "switch")
        || (code.is_name(start)
            && (is_assignment(code.at(start + 1))
                || matches!(code.at(start + 1), "." | "(" | "[")));
    if is_statement
        && code.at(start + 1) == "("
        && code.is_name(start)
        && code.at(spot.statement.end) == "{"
    {
        return Some(mistake("a function starts with `fn`").retype(format!("fn {first}")));
    }
    is_statement.then(|| {
        mistake("this statement stands outside any function")
            .help("move it into one; out here, name a number as in `const speed = 1.0;`")
    })
}

/// What goes wrong after `let`, `var` or `const`, or after a member's name.
pub(super) fn malformed(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let start = code.skip_attributes(spot.statement.start);
    let keyword = code.at(start);
    let here = |message: &str| code.mistake(&one(spot.at), message);

    if spot.said.starts_with("expected `:`")
        || (matches!(keyword, "let" | "var" | "const") && spot.at == code.skip(start) + 1)
    {
        let ty = spot.at..code.skip(spot.at);
        if wgsl_type(spot.site, &ty).is_some()
            && code.before(spot.at) != "mut"
            && !code.starts_line(spot.at)
        {
            let edit = code.insert_after(spot.at - 1, ":");
            return Some(
                here("a `:` stands between a name and its type").mend("add `:`", vec![edit]),
            );
        }
    }
    if code.at(start + 1) == ":" && code.at(start + 2) == "=" && code.is_name(start) {
        return Some(
            code.mistake(&(start..start + 3), "WGSL has no `:=`")
                .retype(format!("var {keyword} =")),
        );
    }
    if code.at(start + 1) == ":"
        && code.is_name(start)
        && spot.at <= start + 1
        && !spot.is_in_struct()
    {
        let mistake = code.mistake(
            &one(start),
            "a declaration starts with `let`, `var` or `const`",
        );
        let missing = if spot.is_top_level() {
            "var<private>"
        } else {
            "var"
        };
        return Some(mistake.retype(format!("{missing} {keyword}")));
    }
    if !matches!(keyword, "let" | "var" | "const") {
        return None;
    }

    if code.at(start + 1) == "mut" {
        return Some(
            code.mistake(&(start..start + 2), "WGSL has no `mut`")
                .retype("var"),
        );
    }
    if spot.found() == ";" && spot.said.contains("`=`") {
        let mistake = code.mistake(
            &(start..start + 2),
            format!("a `{keyword}` needs `=` and what it stands for"),
        );
        let mistake = mistake.help("give that now; only a `var` can be set later");
        if code.at(start + 2) == ":" && !spot.is_top_level() {
            return Some(mistake.offer("write `var`", vec![code.replace(&one(start), "var")]));
        }
        return Some(mistake);
    }
    if matches!(spot.found(), "(" | "[") && spot.at == start + 1 {
        return Some(
            here("a declaration names one thing")
                .help("declare each name on its own, as in `let x = v.x;`"),
        );
    }
    several_names(spot, keyword)
}

/// `let a = 1.0, b = 2.0;`
fn several_names(spot: &Spot<'_>, keyword: &str) -> Option<Mistake> {
    let code = spot.code;
    if spot.found() != "," || !code.is_name(spot.at + 1) || spot.open_bracket().is_some() {
        return None;
    }
    let mistake = code.mistake(&one(spot.at), "a declaration names one thing");
    let parts = code.split(&spot.statement, ",");
    let each_has_a_value = parts.iter().all(|part| code.find(part, &["="]).is_some());
    if !each_has_a_value || code.before(spot.statement.start) == "(" {
        return Some(mistake.help(format!("give each name a `{keyword}` of its own")));
    }
    let edits = parts[1..]
        .iter()
        .map(|part| code.replace(&one(part.start - 1), format!("; {keyword}")));
    Some(mistake.mend(
        format!("give each name a `{keyword}` of its own"),
        edits.collect(),
    ))
}

/// `[1, 2]`, `{1, 2}`, `f32[2]` and `float[](1, 2)`.
pub(super) fn array(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    if spot.said.starts_with("expected expression")
        && matches!(spot.found(), "[" | "{")
        && code.before(spot.at) == "="
    {
        let closer = code.partner(spot.at)?;
        let declared = code
            .find(&spot.statement, &[":"])
            .map(|colon| code.source(&(colon + 1..spot.at - 1)));
        let constructor = declared.unwrap_or("array");
        let edits = vec![
            code.replace(&one(spot.at), format!("{constructor}(")),
            code.replace(&one(closer), ")"),
        ];
        let mistake = code.mistake(&one(spot.at), "a list of values needs the name of its type");
        return Some(mistake.mend(format!("write `{constructor}(…)`"), edits));
    }

    let bracket = match spot.found() {
        "[" => spot.at,
        "]" => code.partner(spot.at)?,
        "(" if code.before(spot.at) == "]" => code.partner(spot.at - 1)?,
        _ => return None,
    };
    let element = bracket.checked_sub(1)?;
    let mistake = code.mistake(
        &(element..code.skip(bracket)),
        "WGSL writes an array's type with `array<…>`",
    );
    match wgsl_type(spot.site, &one(element)) {
        Some(ty) => {
            Some(mistake.retype(array_of(spot.site, &ty, bracket).unwrap_or("array".into())))
        }
        None if matches!(code.before(element), "var" | "let" | "const") => {
            let array = array_of(spot.site, "f32", bracket)?;
            Some(mistake.help(format!("write as in `{}: {array}`", code.at(element))))
        }
        None => None,
    }
}

/// `Ray { origin: o, direction: d }`, or a call with `name: value`.
pub(super) fn struct_literal(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let previous = spot.at.checked_sub(1)?;
    let name = code.at(previous);
    let is_struct = spot
        .site
        .global(name)
        .is_some_and(|item| code.at(item.tokens.start) == "struct");
    if spot.found() == "{" && is_struct && !spot.is_top_level() {
        let mistake = code.mistake(
            &(previous..spot.at + 1),
            "a struct is made by a call, not with `{ }`",
        );
        return Some(mistake.help(format!(
            "write `{name}(…)`, with the members in their order and without their names"
        )));
    }
    let is_named = matches!(spot.found(), ":" | "=") && matches!(code.before(previous), "(" | ",");
    let is_call = spot
        .open_bracket()
        .is_some_and(|bracket| bracket > 0 && code.is_name(bracket - 1));
    (is_named && is_call && !spot.is_top_level()).then(|| {
        code.mistake(&(previous..spot.at + 1), "arguments have no names in WGSL")
            .help("remove the name, and give the arguments in their order")
    })
}
