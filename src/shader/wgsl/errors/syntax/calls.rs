//! Calls in a form that WGSL lacks, and lists with nothing to call.

use naga::keywords::wgsl::BUILTIN_IDENTIFIERS;

use super::Spot;
use crate::shader::wgsl::errors::code::one;
use crate::shader::wgsl::errors::expression::{operand_at, operand_before, without_brackets};
use crate::shader::wgsl::errors::mistake::Mistake;

fn is_function(spot: &Spot<'_>, name: &str) -> bool {
    match spot.site.global(name) {
        Some(item) => item.header.is_some(),
        None => BUILTIN_IDENTIFIERS.contains(&name),
    }
}

/// `p.length()` and `frame.time()`.
pub(super) fn method(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let name = spot.at.checked_sub(1)?;
    if spot.found() != "(" || code.before(name) != "." {
        return None;
    }
    let owner = operand_before(code, name - 1)?;
    let inside = code.inside(spot.at)?;
    let mistake = code.mistake(&one(name), "WGSL has no methods");

    let owner_text = code.source(&without_brackets(code, &owner));
    let function = code.at(name);
    let mended = match owner_text {
        _ if !is_function(spot, function) && inside.is_empty() => {
            let brackets = code.replace(&(spot.at..inside.end + 1), "");
            return Some(mistake.mend("for a member, remove the `()`", vec![brackets]));
        }
        _ if !is_function(spot, function) => {
            return Some(mistake.help("call a function, or put `*` before the `(`"));
        }
        "Math" | "math" => format!("{function}({})", code.source(&inside)),
        _ if inside.is_empty() => format!("{function}({owner_text})"),
        _ => format!("{function}({owner_text}, {})", code.source(&inside)),
    };
    Some(mistake.write(code.replace(&(owner.start..inside.end + 1), mended)))
}

/// `sin x`
pub(super) fn missing_brackets(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let name = spot.at.checked_sub(1)?;
    let function = code.at(name);
    let is_in_value = code
        .find(&(spot.statement.start..name), &["=", "return"])
        .is_some();
    if !is_in_value || !is_function(spot, function) || code.starts_line(spot.at) {
        return None;
    }
    // A variable may have a function's name.
    if spot.site.type_of(function).is_some() {
        return None;
    }
    let argument = operand_at(code, spot.at)?;
    let mistake = code.mistake(
        &(name..argument.end),
        format!("`{function}` needs `( )` around its argument"),
    );
    Some(mistake.retype(format!("{function}({})", code.source(&argument))))
}

/// `(1.0, 0.5, 0.0)`
pub(super) fn tuple(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let opener = spot.open_bracket().filter(|_| spot.found() == ",")?;
    if code.at(opener) == "[" {
        let mistake = code.mistake(&one(spot.at), "`[ ]` holds one index");
        return Some(mistake.help("write as in `grid[x][y]`"));
    }
    let size = code.list(opener).len();
    if !spot.said.starts_with("expected `)`")
        || code.is_name(opener - 1)
        || !(2..=4).contains(&size)
    {
        return None;
    }
    let mistake = code.mistake(
        &(opener..code.skip(opener)),
        "brackets alone make no vector",
    );
    let edit = code.insert_before(opener, format!("vec{size}f"));
    Some(mistake.mend(format!("write `vec{size}f(…)`"), vec![edit]))
}
