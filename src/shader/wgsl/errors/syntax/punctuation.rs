//! Signs that are missing, left over or foreign, and numbers that cannot be read.

use super::Spot;
use crate::shader::lexer::TokenKind;
use crate::shader::wgsl::errors::code::{is_assignment, one};
use crate::shader::wgsl::errors::expression::operand_before;
use crate::shader::wgsl::errors::mistake::{Mistake, quoted};

/// What web pages and keyboards put in the place of ASCII.
const LOOKALIKES: [(&str, &str); 9] = [
    ("−–—‐‑", "-"),
    ("×·∗", "*"),
    ("÷", "/"),
    ("；\u{37e}", ";"),
    ("，", ","),
    ("：", ":"),
    ("≤", "<="),
    ("≥", ">="),
    ("\u{200b}\u{feff}\u{ad}\u{2060}", ""),
];

pub(super) fn foreign_character(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let found = spot.found();
    if found.starts_with(['"', '\'']) {
        let mistake = code.mistake(&one(spot.at), "WGSL has no strings");
        return Some(mistake.help("use numbers, such as `vec3f(1.0, 0.5, 0.0)` for a colour"));
    }
    for (offset, character) in found.char_indices() {
        let Some((_, plain)) = LOOKALIKES.iter().find(|(odd, _)| odd.contains(character)) else {
            continue;
        };
        let start = code.start(spot.at) + offset;
        let place = start..start + character.len_utf8();
        if plain.is_empty() {
            let message = format!(
                "there is an invisible character here, U+{:04X}",
                u32::from(character)
            );
            return Some(
                Mistake::new(place.clone(), message)
                    .mend("remove it", vec![(place, String::new())]),
            );
        }
        return Some(
            Mistake::new(place, format!("`{character}` only looks like `{plain}`")).retype(*plain),
        );
    }
    None
}

pub(super) fn bad_number(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let text = spot.found();
    let mistake = |message: String| code.mistake(&one(spot.at), message);
    if spot.found() == ","
        && code.is(spot.at + 1, TokenKind::Number)
        && spot.open_bracket().is_none()
    {
        let number = spot
            .at
            .checked_sub(1)
            .filter(|&whole| code.is(whole, TokenKind::Number))?..spot.at + 2;
        let mended = code.source(&number).replace(',', ".");
        mended.parse::<f64>().ok()?;
        return Some(
            code.mistake(&number, "a number has a decimal point, not a comma")
                .retype(mended),
        );
    }
    if !code.is(spot.at, TokenKind::Number) {
        return None;
    }

    let digits = text.trim_end_matches(char::is_alphabetic);
    let suffix = &text[digits.len()..];
    let unreadable = mistake(format!("`{text}` is not a number in WGSL"));
    if spot.said.starts_with("numeric literal not") {
        return Some(
            mistake(format!("`{text}` is too large for its type")).help(
                "an `i32` ends at 2147483647, a `u32` at 4294967295, and an `f32` near 3.4e38",
            ),
        );
    }
    if text.starts_with("0x") {
        return None;
    }
    if digits.parse::<f64>().is_err() {
        return Some(unreadable.help("write as in `2`, `2u`, `0.5` or `1e-3`"));
    }
    match suffix {
        "F" | "U" => Some(unreadable.retype(text.to_lowercase())),
        "d" | "lf" | "LF" | "L" => Some(unreadable.retype(digits)),
        "u" | "i" if digits.contains('.') => {
            Some(unreadable.help("a whole number has no decimal point"))
        }
        "" if digits.starts_with('0') && digits.len() > 1 && !digits.contains(['.', 'e']) => {
            Some(unreadable.retype(digits.parse::<u64>().ok()?.to_string()))
        }
        "" | "f" | "u" | "i" | "h" => None,
        _ => Some(unreadable.retype(format!("{digits} * {suffix}"))),
    }
}

pub(super) fn struct_separator(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    if !spot.is_in_struct() {
        return None;
    }
    if spot.found() == ";" {
        let members = spot.at..spot.site.item.tokens.end - 1;
        let edits = members
            .filter(|&token| code.at(token) == ";")
            .map(|token| code.replace(&one(token), ","));
        let mistake = code.mistake(&one(spot.at), "a struct's members are parted by commas");
        return Some(mistake.mend("write `,`", edits.collect()));
    }
    if spot.found() == "=" {
        let mistake = code.mistake(&one(spot.at), "a member cannot have a default");
        return Some(
            mistake.help("remove it; for a parameter, write `/// @default(1)` on the line above"),
        );
    }
    if matches!(spot.first(), "var" | "let") {
        let keyword = one(spot.statement.start);
        let mistake = code.mistake(&keyword, format!("a member has no `{}`", spot.first()));
        return Some(mistake.mend("remove it", vec![code.remove(&keyword)]));
    }
    let name = code.skip_attributes(spot.at);
    if code.at(name + 1) != ":" || matches!(code.before(spot.at), "," | "{") {
        return None;
    }
    let edit = code.insert_after(spot.at - 1, ",");
    Some(
        Mistake::new(edit.0.clone(), "a `,` is missing after this member")
            .mend("add `,`", vec![edit]),
    )
}

/// The token that naga stumbles on is often lines below the statement that lacks its `;`.
pub(super) fn missing_semicolon(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let last = spot.at.checked_sub(1)?;
    let found = spot.found();
    let starts_statement = matches!(
        found,
        "" | "}" | "let" | "var" | "const" | "return" | "if" | "for" | "while"
    );
    let is_complete =
        spot.said.starts_with("expected `;`") || matches!(code.at(last), "return" | "break");
    if !is_complete {
        return None;
    }
    if matches!(found, "," | ":") && code.starts_line(spot.at + 1) {
        return Some(
            code.mistake(
                &one(spot.at),
                format!("a statement ends with `;`, not `{found}`"),
            )
            .retype(";"),
        );
    }
    let starts_assignment = code.is_name(spot.at) && is_assignment(code.at(spot.at + 1));
    if !starts_statement && !starts_assignment && !code.starts_line(spot.at) {
        return None;
    }
    let edit = code.insert_after(last, ";");
    Some(
        Mistake::new(edit.0.clone(), "a `;` is missing")
            .mend("add `;` at the end of this statement", vec![edit]),
    )
}

/// Two operands in a row.
pub(super) fn missing_between(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let left = operand_before(code, spot.at)?;
    let found = spot.found();
    let starts_operand =
        found == "(" || (code.ends_operand(spot.at) && !matches!(found, "" | ")" | "]"));
    if !starts_operand {
        return None;
    }
    let pair = format!("{} and `{found}`", quoted(code.source(&left)));
    let in_list = spot.open_bracket().is_some_and(|bracket| {
        bracket > 0 && (code.is_name(bracket - 1) || code.before(bracket) == ">")
    });
    if in_list && found != "(" {
        let edit = code.insert_after(spot.at - 1, ",");
        let mistake = code.mistake(
            &one(spot.at),
            format!("a `,` or an operator is missing between {pair}"),
        );
        return Some(mistake.help("add one").offer("add `,`", vec![edit]));
    }
    if spot.said.contains("`=`") {
        let mistake = code.mistake(&one(spot.at), format!("a `=` is missing between {pair}"));
        return Some(mistake.help("add it; a name has no spaces"));
    }
    let mistake = code.mistake(
        &one(spot.at),
        format!("an operator is missing between {pair}"),
    );
    Some(mistake.help("add one, such as `*`; or end the statement with `;`"))
}

pub(super) fn missing_operand(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let previous = spot.at.checked_sub(1)?;
    let sign = code.at(previous);
    if sign == "," && spot.found() == "," {
        let edit = code.replace(&one(spot.at), "");
        return Some(
            code.mistake(&one(spot.at), "one comma too many")
                .mend("remove it", vec![edit]),
        );
    }
    if matches!(sign, ":" | "->") && spot.said.starts_with("expected identifier") {
        let mistake = code.mistake(
            &one(previous),
            format!("a type is missing after this `{sign}`"),
        );
        return Some(mistake.help("write one, such as `f32` or `vec3f`"));
    }
    if sign == "." && spot.said.starts_with("expected identifier") {
        let mistake = code.mistake(&one(previous), "a name is missing after this `.`");
        return Some(mistake.help("name a member or components, as in `.xy`"));
    }
    if !spot.said.starts_with("expected expression") || !code.is(previous, TokenKind::Symbol) {
        return None;
    }
    let help = if is_assignment(sign) {
        "say what to assign"
    } else {
        "add the operand, or remove what is left over"
    };
    Some(
        code.mistake(
            &one(previous),
            format!("something is missing after this `{sign}`"),
        )
        .help(help),
    )
}
