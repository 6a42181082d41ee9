//! Declarations in the manner of GLSL and C, with the type before the name.

use super::Spot;
use crate::shader::wgsl::errors::code::{Tokens, one};
use crate::shader::wgsl::errors::mistake::{Edit, Mistake, quoted};
use crate::shader::wgsl::errors::names::wgsl_type;
use crate::shader::wgsl::errors::search::Site;

const QUALIFIERS: [&str; 11] = [
    "const", "uniform", "highp", "mediump", "lowp", "in", "out", "inout", "static", "let", "var",
];
pub(super) const ENTRY_POINT: &str =
    "@fragment fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f";

/// The start of `const float x`.
pub(super) struct TypeFirst {
    pub qualifiers: Tokens,
    /// In WGSL. Empty for `void`.
    pub ty: String,
    pub name: usize,
}

impl TypeFirst {
    pub fn at(site: &Site<'_>, start: usize) -> Option<TypeFirst> {
        let code = site.code;
        let first = (start..).find(|&token| !QUALIFIERS.contains(&code.at(token)))?;
        let mut name = code.skip(first);
        let mut ty = match code.at(first) {
            "void" => String::new(),
            _ => wgsl_type(site, &(first..name))?,
        };
        if code.at(name) == "[" {
            ty = array_of(site, &ty, name)?;
            name = code.skip(name);
        }
        code.is_name(name).then_some(TypeFirst {
            qualifiers: start..first,
            ty,
            name,
        })
    }

    pub fn has(&self, site: &Site<'_>, qualifiers: &[&str]) -> bool {
        site.code.find(&self.qualifiers, qualifiers).is_some()
    }

    /// `x: f32` for the name at `name`, and the token after it and any `[3]`.
    pub fn declared(&self, site: &Site<'_>, name: usize) -> (String, usize) {
        let code = site.code;
        let text = code.at(name);
        if code.at(name + 1) != "[" {
            return (format!("{text}: {}", self.ty), name + 1);
        }
        let end = code.skip(name + 1);
        match array_of(site, &self.ty, name + 1) {
            Some(array) => (format!("{text}: {array}"), end),
            None => (text.to_owned(), end),
        }
    }
}

/// For the `[3]` that opens at `bracket`.
pub(super) fn array_of(site: &Site<'_>, element: &str, bracket: usize) -> Option<String> {
    let length = site
        .code
        .inside(bracket)
        .filter(|length| !length.is_empty())?;
    Some(format!("array<{element}, {}>", site.code.source(&length)))
}

/// The lines that only GLSL has.
pub(super) fn qualified(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    if !spot.is_top_level() {
        return None;
    }
    let mistake = |message: &str| code.mistake(&one(spot.statement.start), message);
    match spot.first() {
        "precision" => {
            let line = code.replace(&spot.site.item.tokens, "");
            Some(mistake("WGSL has no `precision`").mend("remove this line", vec![line]))
        }
        word @ ("in" | "varying" | "attribute" | "layout") => Some(
            mistake(&format!("WGSL has no `{word}`"))
                .help("an input is a parameter of the entry point, as in `fn main(@location(0) uv: vec2f)`"),
        ),
        "out" => Some(mistake("WGSL has no `out`").help(format!("return the colour from `{ENTRY_POINT}`"))),
        _ => None,
    }
}

pub(super) fn variable(spot: &Spot<'_>) -> Option<Mistake> {
    let site = spot.site;
    let code = spot.code;
    let head = TypeFirst::at(site, spot.statement.start).filter(|head| !head.ty.is_empty())?;
    let first_words = spot.statement.start..head.name + 1;
    let message = format!(
        "{} is not WGSL, which puts the type after the name",
        quoted(code.source(&first_words))
    );
    let mistake = code.mistake(&first_words, message);
    if spot.is_in_struct() {
        return Some(members(site, mistake));
    }

    let is_resource = head.ty.starts_with("texture") || head.ty.starts_with("sampler");
    let keyword = if head.has(site, &["const"]) {
        "const"
    } else if head.has(site, &["let"]) && !spot.is_top_level() {
        "let"
    } else if is_resource || !spot.is_top_level() {
        "var"
    } else if head.has(site, &["uniform"]) {
        "var<uniform>"
    } else {
        "var<private>"
    };
    let edits = declarators(site, &head, &spot.statement, &format!("{keyword} "), ";");
    let title = format!("write {}", quoted(&edits[0].1));
    if edits.len() > 1 && code.before(spot.statement.start) == "(" {
        return Some(mistake.help(format!("{title}, and declare the others above the loop")));
    }
    Some(mistake.mend(title, edits))
}

/// Gives each of `float a = 1.0, b;` its own declaration. The values stay as they are.
fn declarators(
    site: &Site<'_>,
    head: &TypeFirst,
    statement: &Tokens,
    keyword: &str,
    separator: &str,
) -> Vec<Edit> {
    let code = site.code;
    let (first, end) = head.declared(site, head.name);
    let mut edits = vec![code.replace(&(statement.start..end), format!("{keyword}{first}"))];
    for part in code
        .split(&(head.name..statement.end), ",")
        .into_iter()
        .skip(1)
    {
        if code.is_name(part.start) && TypeFirst::at(site, part.start).is_none() {
            let (next, end) = head.declared(site, part.start);
            edits.push(code.replace(
                &(part.start - 1..end),
                format!("{separator} {keyword}{next}"),
            ));
        }
    }
    edits
}

/// Mends all the members of the struct at once.
fn members(site: &Site<'_>, mistake: Mistake) -> Mistake {
    let code = site.code;
    let body = code
        .find(&site.item.tokens, &["{"])
        .and_then(|brace| code.inside(brace));
    let mut edits = Vec::new();
    for member in code.split(&body.unwrap_or_default(), ";") {
        if let Some(head) = TypeFirst::at(site, member.start).filter(|head| head.name < member.end)
        {
            edits.extend(declarators(site, &head, &member, "", ","));
        }
        if code.at(member.end) == ";" {
            edits.push(code.replace(&one(member.end), ","));
        }
    }
    let example = edits.first().map_or("name: f32", |edit| &edit.1).to_owned();
    mistake.mend(format!("write each member as in `{example},`"), edits)
}

pub(super) fn function(spot: &Spot<'_>) -> Option<Mistake> {
    let site = spot.site;
    let code = spot.code;
    let start = code.skip_attributes(spot.statement.start);
    let head = TypeFirst::at(site, start + usize::from(code.at(start) == "fn"))?;
    let opener = head.name + 1;
    if code.at(opener) != "(" || !spot.is_top_level() {
        return None;
    }
    let header = start..code.skip(opener);
    let name = code.at(head.name);
    let mistake = code.mistake(&(start..opener), format!("`{name}` is declared as in GLSL"));

    if matches!(name, "main" | "mainImage") && head.ty.is_empty() {
        let help = format!(
            "end the file's name in `.frag` to run it as GLSL, or return the colour from `{ENTRY_POINT}`"
        );
        return Some(mistake.help(help));
    }
    if code.at(header.end) == ";" {
        let line = code.replace(&site.item.tokens, "");
        return Some(
            mistake
                .help("order means nothing in WGSL")
                .mend("remove this line", vec![line]),
        );
    }

    let mut parameters = Vec::new();
    let mut pointer = None;
    for parameter in code.list(opener) {
        let Some(typed) = TypeFirst::at(site, parameter.start) else {
            parameters.push(code.source(&parameter).to_owned());
            continue;
        };
        let name = code.at(typed.name);
        if typed.has(site, &["out", "inout"]) {
            parameters.push(format!("{name}: ptr<function, {}>", typed.ty));
            pointer = Some(name);
        } else {
            parameters.push(typed.declared(site, typed.name).0);
        }
    }
    parameters.retain(|parameter| parameter != "void");

    let arrow = if head.ty.is_empty() { "" } else { " -> " };
    let mended = format!("fn {name}({}){arrow}{}", parameters.join(", "), head.ty);
    match pointer {
        Some(name) => Some(mistake.help(format!("write `{mended}`; {}", how_to_use_pointer(name)))),
        None => Some(mistake.write(code.replace(&header, mended))),
    }
}

pub(super) fn how_to_use_pointer(name: &str) -> String {
    format!("use `*{name}` in the function, and pass a `var` with `&` before it")
}
