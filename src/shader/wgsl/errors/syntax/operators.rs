//! Operators that WGSL lacks, or allows in fewer places.

use super::Spot;
use crate::shader::wgsl::errors::code::{Code, Tokens, is_assignment, one};
use crate::shader::wgsl::errors::expression::{
    as_operand, operand_at, operand_before, without_brackets,
};
use crate::shader::wgsl::errors::mistake::Mistake;
use crate::shader::wgsl::errors::names::wgsl_type;
use crate::shader::wgsl::errors::types::Type;

/// A longer chain of `?:` is mended in several goes.
const MAX_CHAIN: usize = 16;

/// The whole expression in which the parser stopped: an argument, a condition or a right-hand side.
fn expression_at(spot: &Spot<'_>) -> Tokens {
    let code = spot.code;
    let around = spot.open_bracket().and_then(|bracket| code.inside(bracket));
    let mut tokens = around.unwrap_or(spot.statement.clone());
    for token in code.outermost(&tokens.clone()) {
        let text = code.at(token);
        if token < spot.at
            && (is_assignment(text) || matches!(text, "," | "return" | "if" | "while"))
        {
            tokens.start = token + 1;
        } else if token > spot.at
            && (text == ","
                || (code.starts_line(token) && matches!(text, "let" | "var" | "return")))
        {
            tokens.end = token;
            break;
        }
    }
    tokens
}

pub(super) fn ternary(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    if spot.found() != "?" {
        return None;
    }
    let tokens = expression_at(spot);
    let mistake = code.mistake(&one(spot.at), "WGSL has no `? :`");
    let Some([_, chosen, _]) = branches(code, &tokens) else {
        return Some(mistake.help("write `select(if_false, if_true, condition)`"));
    };
    if let Some(Type::Other(name)) = spot.site.type_of(code.source(&chosen)) {
        return Some(mistake.help(format!(
            "use a `var` and an `if`, since `select` cannot choose a `{name}`"
        )));
    }
    let mistake = mistake.help("`select` takes the false case first, and works out both");
    Some(mistake.write(code.replace(&tokens, with_select(code, &tokens, MAX_CHAIN))))
}

/// The condition, and what it gives if true and if false.
fn branches(code: &Code<'_>, tokens: &Tokens) -> Option<[Tokens; 3]> {
    let question = code.find(tokens, &["?"])?;
    let mut open = 0;
    for token in code.outermost(&(question..tokens.end)) {
        match code.at(token) {
            "?" => open += 1,
            ":" if open > 1 => open -= 1,
            ":" => {
                let parts = [
                    tokens.start..question,
                    question + 1..token,
                    token + 1..tokens.end,
                ];
                return parts.iter().all(|part| !part.is_empty()).then_some(parts);
            }
            _ => {}
        }
    }
    None
}

fn with_select(code: &Code<'_>, tokens: &Tokens, depth_left: usize) -> String {
    let tokens = without_brackets(code, tokens);
    match branches(code, &tokens) {
        Some(parts) if depth_left > 0 => {
            let [condition, if_true, if_false] =
                parts.map(|part| with_select(code, &part, depth_left - 1));
            format!("select({if_false}, {if_true}, {condition})")
        }
        _ => code.source(&tokens).to_owned(),
    }
}

pub(super) fn foreign(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let at = spot.at;
    let previous = at.checked_sub(1)?;
    let lacking =
        |tokens: Tokens| code.mistake(&tokens, format!("WGSL has no `{}`", code.source(&tokens)));
    match (code.at(previous), spot.found()) {
        (_, "and") => Some(lacking(one(at)).retype("&&")),
        (_, "or") => Some(lacking(one(at)).retype("||")),
        (_, "^^") => {
            let tokens = expression_at(spot);
            let left = as_operand(code, &(tokens.start..at));
            let right = as_operand(code, &(at + 1..tokens.end));
            let mistake = lacking(one(at));
            if code.find(&tokens, &["||"]).is_some() {
                return Some(mistake.help("compare the two conditions with `!=`"));
            }
            Some(mistake.write(code.replace(&tokens, format!("{left} != {right}"))))
        }
        ("not", _) => {
            let operand = operand_at(code, at)?;
            let mistake = lacking(one(previous));
            if operand.end < expression_at(spot).end {
                return Some(mistake.help("write `!(…)`"));
            }
            Some(mistake.write((code.start(previous)..code.start(at), "!".into())))
        }
        (sign @ ("==" | "!="), "=") => Some(lacking(previous..at + 1).retype(sign)),
        ("<", ">") => Some(lacking(previous..at + 1).retype("!=")),
        ("=", "=") => None,
        (_, "=") if matches!(code.at(at + 1), "<" | ">") => {
            Some(lacking(at..at + 2).retype(format!("{}=", code.at(at + 1))))
        }
        (_, "+") if spot.said.starts_with("expected expression") => {
            let mistake = code.mistake(&one(at), "WGSL has no `+` before a number");
            Some(mistake.mend("remove it", vec![code.remove(&one(at))]))
        }
        (_, "->") if !spot.is_top_level() => Some(lacking(one(at)).retype(".")),
        _ => None,
    }
}

pub(super) fn increment(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let sign = spot.found();
    if !matches!(sign, "++" | "--") {
        return None;
    }
    let rest = spot.at + 1..spot.statement.end;
    if spot.at == spot.statement.start && operand_at(code, rest.start) == Some(rest.clone()) {
        let mistake = code.mistake(
            &spot.statement,
            format!("`{sign}` stands after the variable in WGSL"),
        );
        return Some(mistake.retype(format!("{}{sign}", code.source(&rest))));
    }
    let mistake = code.mistake(
        &one(spot.at),
        format!("`{sign}` cannot be part of an expression"),
    );
    Some(mistake.help(format!("make it a statement of its own, as in `i{sign};`")))
}

pub(super) fn assignment_as_value(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    if !is_assignment(spot.found()) || !code.ends_operand(spot.at.checked_sub(1)?) {
        return None;
    }
    if matches!(spot.first(), "if" | "else" | "while") && spot.found() == "=" {
        return Some(
            code.mistake(&one(spot.at), "`=` assigns, and `==` compares")
                .retype("=="),
        );
    }
    let follows_assignment = code
        .outermost(&(spot.statement.start..spot.at))
        .any(|token| is_assignment(code.at(token)));
    follows_assignment.then(|| {
        code.mistake(
            &one(spot.at),
            "an assignment cannot be part of an expression",
        )
        .help("write one assignment to a statement, each with its `;`")
    })
}

/// `x as f32` and `(float)x`.
pub(super) fn cast(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let at = spot.at;
    let (ty, operand, whole) = if spot.found() == "as" {
        let operand = operand_before(code, at)?;
        let end = code.skip(at + 1);
        (at + 1..end, operand.clone(), operand.start..end)
    } else if code.before(at) == ")" {
        let opener = code.partner(at - 1)?;
        let operand = operand_at(code, at)?;
        (opener + 1..at - 1, operand.clone(), opener..operand.end)
    } else {
        return None;
    };
    let ty = wgsl_type(spot.site, &ty)?;
    let mended = format!("{ty}({})", code.source(&without_brackets(code, &operand)));
    Some(
        code.mistake(&whole, "WGSL converts by calling the type")
            .retype(mended),
    )
}
