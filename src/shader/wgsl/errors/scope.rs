//! Which of a function's own names can be seen from a place in it.

use super::code::Code;
use super::items::Item;

/// The token that declares each, the nearest first.
pub(super) fn locals(code: &Code<'_>, item: &Item, place: usize) -> Vec<usize> {
    let mut names = Vec::new();
    let Some(header) = item.header.as_ref().filter(|header| header.body < place) else {
        return names;
    };

    // A name is not known in the statement that declares it.
    let mut is_past_statement = false;
    let mut token = place - 1;
    while token > header.body {
        is_past_statement |= matches!(code.at(token), ";" | "{" | "}");
        if code.at(token) == "}" {
            token = start_of_block(code, token);
        } else if is_past_statement && is_declared_at(code, token) {
            names.push(token);
        }
        token = token.saturating_sub(1);
    }
    names.extend(header.parameter_names(code));
    names
}

/// The token that declares the name at `place`, if the function itself does.
pub(super) fn declaration(code: &Code<'_>, item: &Item, place: usize) -> Option<usize> {
    let mut names = locals(code, item, place).into_iter();
    names.find(|&name| code.at(name) == code.at(place))
}

pub(super) fn is_declared_at(code: &Code<'_>, token: usize) -> bool {
    matches!(code.before(token), "let" | "var" | "const") && code.is_name(token)
}

/// A `for` loop's counter belongs to its block.
fn start_of_block(code: &Code<'_>, closer: usize) -> usize {
    let opener = code.partner(closer).unwrap_or(closer);
    match code.partner(opener.saturating_sub(1)) {
        Some(bracket) if code.before(bracket) == "for" => bracket,
        _ => opener,
    }
}
