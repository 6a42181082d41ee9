//! Faults of a declaration as such: its name, its types, its attributes, or a missing `return`.

use crate::shader::wgsl::errors::code::one;
use crate::shader::wgsl::errors::mistake::Mistake;
use crate::shader::wgsl::errors::names::wgsl_type;
use crate::shader::wgsl::errors::search::{Failure, Site};
use crate::shader::wgsl::errors::wording::Clue;

pub(super) fn explain(site: &Site<'_>, failure: &Failure) -> Option<Mistake> {
    let said = &failure.said;
    if said.starts_with("redefinition") {
        return redefinition(site, failure);
    }
    if said.contains("needs a template argument") {
        return incomplete_type(site, failure);
    }
    match failure.words.clue {
        Clue::MissingReturn if site.step.is_none() => missing_return(site),
        Clue::NoAddressSpace => no_address_space(site),
        Clue::NeedlessAddressSpace => needless_address_space(site, failure),
        Clue::NoStage => no_stage(site, failure),
        Clue::UnboundResult => unbound_result(site, failure),
        Clue::Parameter(index) => {
            let parameter = site.item.header.as_ref()?.parameters.get(index)?;
            Some(
                site.code
                    .mistake(parameter, &failure.words.message)
                    .help(&failure.words.help),
            )
        }
        _ => None,
    }
}

fn redefinition(site: &Site<'_>, failure: &Failure) -> Option<Mistake> {
    let code = site.code;
    let place = failure.place.clone()?;
    let at = code.token_at(place.start);
    let name = code.at(at);
    let (first, _) = failure.others.first()?;
    let mistake = Mistake::new(place, format!("`{name}` is declared twice"))
        .note(first.clone(), "here is the first");

    let is_local = site.item.name != Some(at);
    let first_keyword = code.before(code.token_at(first.start));
    Some(match code.before(at) {
        "fn" => mistake.help("give each function its own name, even if their parameters differ"),
        "var" | "let" if is_local && first_keyword == "var" && code.at(at + 1) == "=" => {
            let keyword = one(at - 1);
            mistake.help("to change the first, assign to it").mend(
                format!("remove this `{}`", code.at(at - 1)),
                vec![code.remove(&keyword)],
            )
        }
        _ if is_local => {
            mistake.help("rename one; or make the first a `var`, and assign to it here")
        }
        _ => mistake.help("rename one, or remove it"),
    })
}

/// `vec3` where a type is wanted.
fn incomplete_type(site: &Site<'_>, failure: &Failure) -> Option<Mistake> {
    let code = site.code;
    let at = code.token_at(failure.place.as_ref()?.start);
    let name = code.at(at);
    let complete = match wgsl_type(site, &one(at)) {
        Some(complete) => complete,
        None if name.starts_with("texture_") && !name.contains("storage") => format!("{name}<f32>"),
        None => return None,
    };
    Some(
        code.mistake(
            &one(at),
            format!("as a type, `{name}` must say what it holds"),
        )
        .retype(complete),
    )
}

fn missing_return(site: &Site<'_>) -> Option<Mistake> {
    let code = site.code;
    let header = site.item.header.as_ref()?;
    let result = header.result.as_ref()?;
    let message = format!(
        "`{}` can end without returning its `{}`",
        code.at(header.name),
        site.type_named(result)
    );
    let mistake = code.mistake(&one(code.partner(header.body)?), message);
    Some(
        mistake
            .note(code.bytes(result), "it is promised here")
            .help("add a `return` before this `}`"),
    )
}

fn no_address_space(site: &Site<'_>) -> Option<Mistake> {
    let code = site.code;
    let keyword = one(code.skip_attributes(site.item.tokens.start));
    let name = code.at(site.item.name?);
    let mistake = code.mistake(
        &keyword,
        format!("outside a function, `var {name}` must say where it lives"),
    );
    let mistake = mistake.mend(
        "write `var<private>` for a variable",
        vec![code.replace(&keyword, "var<private>")],
    );
    if code.find(&site.item.tokens, &["="]).is_some() {
        return Some(mistake);
    }
    Some(mistake.mend(
        "write `var<uniform>` for a parameter",
        vec![code.replace(&keyword, "var<uniform>")],
    ))
}

fn needless_address_space(site: &Site<'_>, failure: &Failure) -> Option<Mistake> {
    let code = site.code;
    let keyword = code.skip_attributes(site.item.tokens.start);
    Some(
        code.mistake(&(keyword..code.skip(keyword)), &failure.words.message)
            .retype("var"),
    )
}

/// A function that returns a colour, and lacks `@fragment`.
fn no_stage(site: &Site<'_>, failure: &Failure) -> Option<Mistake> {
    let code = site.code;
    let header = site.item.header.as_ref()?;
    if code.at(header.closer + 3) != "location" {
        return None;
    }
    let edit = code.insert_before(header.name - 1, "@fragment\n");
    let mistake = code.mistake(&one(header.name), &failure.words.message);
    Some(mistake.mend("put `@fragment` before `fn`", vec![edit]))
}

fn unbound_result(site: &Site<'_>, failure: &Failure) -> Option<Mistake> {
    let code = site.code;
    let result = site.item.header.as_ref()?.result.as_ref()?;
    let is_vertex = code.find(&site.item.tokens, &["vertex"]).is_some();
    let attribute = if is_vertex {
        "@builtin(position)"
    } else {
        "@location(0)"
    };
    let mistake = code.mistake(result, &failure.words.message);
    Some(mistake.retype(format!("{attribute} {}", code.source(result))))
}
