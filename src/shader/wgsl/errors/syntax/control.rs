//! Branches and loops as other languages write them.

use super::Spot;
use crate::files::closest;
use crate::shader::wgsl::errors::code::{Code, KEYWORDS, Tokens, is_assignment, one};
use crate::shader::wgsl::errors::expression::{Expression, operand_at};
use crate::shader::wgsl::errors::mistake::{Mistake, quoted};

pub(super) fn foreign_keyword(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let start = code.skip_attributes(spot.statement.start);
    let word = code.at(start);
    if is_assignment(code.at(start + 1)) {
        return None;
    }
    let mistake = code.mistake(&one(start), format!("WGSL has no `{word}`"));
    match word {
        "elif" | "elseif" | "elsif" => Some(mistake.retype("else if")),
        "function" | "func" | "def" | "fun" => Some(mistake.retype("fn")),
        "auto" | "val" => Some(mistake.retype("let")),
        "type" if spot.is_top_level() => Some(mistake.retype("alias")),
        "class" => Some(mistake.retype("struct")),
        "do" => Some(do_while(code, start, mistake)),
        "match" => Some(mistake.help("write `switch n { case 0 { … } default { … } }`")),
        "import" | "use" | "using" | "include" => Some(
            mistake.help("write `#include \"file.wgsl\"`, or `#include <name>` for the library"),
        ),
        "discard" | "break" | "continue" if code.source(&(start + 1..start + 3)) == "()" => {
            let mistake = code.mistake(&(start..start + 3), format!("`{word}` is not a function"));
            Some(mistake.retype(word))
        }
        _ => None,
    }
}

fn do_while(code: &Code<'_>, start: usize, mistake: Mistake) -> Mistake {
    let title = "write `loop { … continuing { break if !(…); } }`";
    let after = code.skip(start + 1);
    let end = code.skip(after + 1);
    if code.at(start + 1) != "{" || code.at(after) != "while" || code.at(end) != ";" {
        return mistake.help(title);
    }
    // In a block of its own, the body cannot hide a name from the condition.
    let ending = format!(
        "continuing {{ break if !{}; }} }}",
        code.source(&(after + 1..end))
    );
    let edits = vec![
        code.replace(&one(start), "loop {"),
        code.replace(&(after..end + 1), ending),
    ];
    mistake.mend(title, edits)
}

pub(super) fn stray_else(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let start = spot.statement.start;
    let is_misread = spot.said.starts_with("expected assignment") && spot.at == start + 1;
    if spot.first() != "else" || !(spot.at == start || is_misread) {
        return None;
    }
    let mistake = code.mistake(&one(start), "this `else` follows no `if`");
    if code.before(start) == ";" && code.before(start - 1) == "}" {
        return Some(mistake.mend(
            "remove the `;` before it",
            vec![code.replace(&one(start - 1), "")],
        ));
    }
    Some(mistake.help("it must come straight after the `}` of an `if`"))
}

pub(super) fn missing_braces(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let keyword = spot.first();
    let is_control = matches!(keyword, "if" | "else" | "for" | "while" | "loop");
    if !is_control || !spot.said.starts_with("expected `{`") {
        return None;
    }
    let here = code.mistake(
        &one(spot.at),
        format!("the body of `{keyword}` needs `{{ }}`, even for one statement"),
    );
    match spot.found() {
        ";" if code.at(spot.at + 1) == "{" => {
            let mistake = code.mistake(
                &one(spot.at),
                format!("no `;` stands before the body of `{keyword}`"),
            );
            return Some(mistake.mend("remove it", vec![code.replace(&one(spot.at), "")]));
        }
        ":" | "then" | "do" | ";" => {
            return Some(here.help("put `{` here, and `}` after the body"));
        }
        _ => {}
    }
    if keyword == "else"
        && spot.at == spot.statement.start + 1
        && code.at(spot.statement.end) == "{"
        && code.find(&spot.statement, &["for", "while"]).is_none()
    {
        let mistake = code.mistake(&one(spot.at - 1), "`else` takes no condition");
        return Some(mistake.retype("else if"));
    }
    let is_nested = matches!(spot.found(), "if" | "for" | "while");
    if code.at(spot.statement.end) == "{" && !is_nested {
        return None;
    }

    // Every branch of the chain is mended at once.
    let limit = spot.site.item.tokens.end - 1;
    let mut edits = Vec::new();
    let mut body = Some(spot.at);
    while let Some(start) = body {
        let end = end_of_statement(code, start..limit, 0)?;
        if code.at(start) != "{" {
            edits.push(code.insert_before(start, "{ "));
            edits.push(code.insert_after(end - 1, " }"));
        }
        body = match (code.at(end), code.at(end + 1), code.at(end + 2)) {
            _ if !matches!(keyword, "if" | "else") => None,
            ("else", "if", "(") => Some(code.skip(end + 2)),
            ("else", "if", _) => None,
            ("else", _, _) => Some(end + 1),
            _ => None,
        };
    }
    Some(here.mend("put `{ }` around it", edits))
}

/// Of the statement that `rest` starts with, as C reads it.
fn end_of_statement(code: &Code<'_>, rest: Tokens, depth: usize) -> Option<usize> {
    const MAX_DEPTH: usize = 32;
    let start = rest.start;
    if depth > MAX_DEPTH || rest.is_empty() {
        return None;
    }
    let after_header = match code.at(start) {
        "{" => return Some(code.skip(start)),
        "if" | "for" | "while" if code.at(start + 1) == "(" => code.skip(start + 1),
        "if" | "while" | "loop" | "switch" => code.find(&rest, &["{"])?,
        _ => {
            return code
                .find(&rest, &[";", "}"])
                .filter(|&end| code.at(end) == ";")
                .map(|end| end + 1);
        }
    };
    let end = end_of_statement(code, after_header..rest.end, depth + 1)?;
    if code.at(start) == "if" && code.at(end) == "else" {
        return end_of_statement(code, end + 1..rest.end, depth + 1);
    }
    Some(end)
}

pub(super) fn case_without_braces(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    if !matches!(spot.first(), "case" | "default") || code.before(spot.at) != ":" {
        return None;
    }
    let mistake = code.mistake(
        &one(spot.statement.start),
        "the body of each case needs `{ }`",
    );
    let rest = spot.statement.start..spot.site.item.tokens.end;
    let end = code.find(&rest, &["}"])?;
    let mut starts: Vec<usize> = code
        .outermost(&(rest.start..end))
        .filter(|&token| matches!(code.at(token), "case" | "default"))
        .collect();
    starts.push(end);

    let mut edits = Vec::new();
    for &[start, next] in starts.array_windows() {
        let colon = code.find(&(start..next), &[":"])?;
        if code.at(colon + 1) == "{" {
            continue;
        }
        let leaves = code
            .find(&(colon..next), &["break", "return", "discard", "continue"])
            .is_some();
        if !leaves && next != end {
            return Some(mistake.help("write `case 1, 2: { … }`; no case runs on into the next"));
        }
        edits.push(code.insert_after(colon, " {"));
        edits.push(code.insert_after(next - 1, " }"));
    }
    Some(mistake.mend("put `{ }` around each", edits))
}

/// `retrun x;`
pub(super) fn misspelt_keyword(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let start = code.skip_attributes(spot.statement.start);
    let next = code.at(start + 1);
    let could_be_keyword = next == "{"
        || next == ";"
        || (code.ends_operand(start + 1) && code.partner(start + 1).is_none());
    let opens_block = next == "(" && code.at(spot.statement.end) == "{";
    if !code.is_name(start)
        || spot.is_in_struct()
        || code.starts_line(start + 1)
        || !(could_be_keyword || opens_block)
    {
        return None;
    }
    let word = code.at(start);
    let meant = closest(word, KEYWORDS).filter(|_| word.len() > 1)?;
    Some(
        code.mistake(&one(start), format!("no statement starts with `{word}`"))
            .did_you_mean(meant),
    )
}

/// An expression that stands as a statement.
pub(super) fn unused_value(spot: &Spot<'_>) -> Option<Mistake> {
    let code = spot.code;
    let tokens = &spot.statement;
    let operand = operand_at(code, tokens.start)?;
    let assigns = code
        .outermost(tokens)
        .any(|token| is_assignment(code.at(token)) || matches!(code.at(token), "++" | "--"));
    let is_binary = matches!(Expression::of(code, tokens), Expression::Binary { .. });
    let header = spot.site.item.header.as_ref()?;
    if assigns || tokens.start < header.body || !(is_binary || operand == *tokens) {
        return None;
    }

    let is_last = tokens.end + 1 == spot.site.item.tokens.end;
    if is_last && header.result.is_some() {
        let edits = vec![
            code.insert_before(tokens.start, "return "),
            code.insert_after(tokens.end - 1, ";"),
        ];
        let mistake = code.mistake(tokens, "a function gives its result only with `return`");
        return Some(mistake.mend("write `return …;`", edits));
    }
    if code.at(operand.end) == "==" {
        let mistake = code.mistake(&one(operand.end), "`==` compares, and `=` assigns");
        return Some(mistake.retype("="));
    }
    if matches!(Expression::of(code, tokens), Expression::Call(_)) {
        return None;
    }
    let message = format!("nothing is done with {}", quoted(code.source(tokens)));
    Some(
        code.mistake(tokens, message)
            .help("assign it with `=`, or `return` it"),
    )
}
