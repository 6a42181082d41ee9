//! Changes to what cannot change: a `let`, a `const`, a parameter or a uniform.

use crate::shader::wgsl::errors::code::one;
use crate::shader::wgsl::errors::mistake::{Edit, Mistake};
use crate::shader::wgsl::errors::scope;
use crate::shader::wgsl::errors::search::Site;
use crate::shader::wgsl::errors::types::Value;

/// Why the name that an expression starts with cannot change. Each holds the token that declares it.
enum Fixed {
    Local(usize),
    Parameter(usize),
    Pointer,
    Constant(usize),
    Uniform,
    /// Holds the word `storage`.
    ReadOnly(usize),
}

fn why_fixed(site: &Site<'_>, target: &Value) -> Option<Fixed> {
    let code = site.code;
    let root = target.tokens.start;
    if let Some(declared) = scope::declaration(code, site.item, root) {
        let is_pointer = site
            .type_of(code.at(root))
            .is_some_and(|ty| ty.to_string().starts_with("ptr<"));
        return match code.before(declared) {
            "var" => None,
            _ if is_pointer => (target.tokens.len() == 1).then_some(Fixed::Pointer),
            "let" | "const" => Some(Fixed::Local(declared)),
            _ => Some(Fixed::Parameter(declared)),
        };
    }

    let global = site.global(code.at(root))?;
    let keyword = code.skip_attributes(global.tokens.start);
    match (code.at(keyword), code.at(keyword + 2)) {
        ("const" | "override", _) => Some(Fixed::Constant(keyword + 1)),
        ("var", "uniform") => Some(Fixed::Uniform),
        ("var", "storage") if code.at(keyword + 4) != "read_write" => {
            Some(Fixed::ReadOnly(keyword + 2))
        }
        _ => None,
    }
}

pub(super) fn explain(site: &Site<'_>, target: &Value) -> Option<Mistake> {
    let code = site.code;
    let fixed = why_fixed(site, target)?;
    let name = code.at(target.tokens.start);
    let mistake = |what: &str| {
        code.mistake(
            &target.tokens,
            format!("`{name}` is {what}, so it cannot change"),
        )
    };
    let edits = edits_for(site, &fixed).unwrap_or_default();
    Some(match fixed {
        Fixed::Local(declared) => mistake(&format!("a `{}`", code.before(declared)))
            .note(code.bytes(&one(declared)), "it is declared here")
            .mend("declare it with `var`", edits),
        Fixed::Parameter(_) => mistake("a parameter").mend(
            format!("rename it to `{name}_in`, and start with `var {name} = {name}_in;`"),
            edits,
        ),
        Fixed::Pointer => mistake("a pointer")
            .help("change what it points at")
            .retype(format!("*{name}")),
        Fixed::Constant(declared) => mistake("a constant")
            .note(code.bytes(&one(declared)), "it is declared here")
            .mend("declare it with `var<private>`", edits),
        Fixed::Uniform => mistake("a uniform").help("copy it into a `var`, and change that"),
        Fixed::ReadOnly(_) => mistake("a buffer for reading")
            .mend("declare it with `var<storage, read_write>`", edits),
    })
}

/// What lets the target change: no edits if it can already, and `None` if no edit would.
pub(super) fn edits_to_allow(site: &Site<'_>, target: &Value) -> Option<Vec<Edit>> {
    match why_fixed(site, target) {
        Some(fixed) => edits_for(site, &fixed),
        None => Some(Vec::new()),
    }
}

fn edits_for(site: &Site<'_>, fixed: &Fixed) -> Option<Vec<Edit>> {
    let code = site.code;
    match *fixed {
        Fixed::Local(declared) => Some(vec![code.replace(&one(declared - 1), "var")]),
        Fixed::Constant(declared) => Some(vec![code.replace(&one(declared - 1), "var<private>")]),
        Fixed::Parameter(declared) => {
            let name = code.at(declared);
            let body = site.item.header.as_ref()?.body;
            let gap = if code.starts_line(body + 1) {
                format!("\n{}", code.indent(body + 1))
            } else {
                " ".to_owned()
            };
            let copy = code.insert_after(body, format!("{gap}var {name} = {name}_in;"));
            Some(vec![
                code.replace(&one(declared), format!("{name}_in")),
                copy,
            ])
        }
        Fixed::ReadOnly(storage) => {
            let end = if code.at(storage + 1) == "," {
                storage + 3
            } else {
                storage + 1
            };
            Some(vec![code.replace(&(storage..end), "storage, read_write")])
        }
        Fixed::Pointer | Fixed::Uniform => None,
    }
}
