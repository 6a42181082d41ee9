//! Brackets that do not match. Where they could match in several ways, the indentation decides.

use super::code::{Code, Tokens, closer_of, one};
use super::mistake::Mistake;

pub(super) fn are_matched(code: &Code<'_>, tokens: &Tokens) -> bool {
    let is_bracket = |&token: &usize| matches!(code.at(token), "(" | "[" | "{" | ")" | "]" | "}");
    let has_partner = |token| {
        code.partner(token)
            .is_some_and(|partner| tokens.contains(&partner))
    };
    tokens.clone().filter(is_bracket).all(has_partner)
}

pub(super) fn check(code: &Code<'_>, item: &Tokens) -> Option<Mistake> {
    let mut open = Vec::new();
    for token in item.clone() {
        let text = code.at(token);
        match (text, open.last().copied()) {
            ("(" | "[" | "{", _) => open.push(token),
            (")" | "]" | "}", Some(opener)) if closer_of(code.at(opener)) == text => {
                open.pop();
            }
            ("}", None) => return Some(stray_brace(code, item, token)),
            (")" | "]", None) => return Some(stray(code, token)),
            (")" | "]", Some(opener)) if code.at(opener) == "{" => return Some(stray(code, token)),
            (")" | "]" | "}", Some(opener)) => return Some(unclosed(code, opener, token)),
            _ => {}
        }
    }

    let opener = *open.last()?;
    if code.at(opener) == "{" {
        return Some(unclosed_brace(code, item, opener));
    }
    Some(unclosed(code, opener, item.end))
}

fn stray(code: &Code<'_>, closer: usize) -> Mistake {
    let message = format!("this `{}` closes nothing", code.at(closer));
    code.mistake(&one(closer), message)
        .help("remove it, or add its opening bracket")
        .offer("remove it", vec![code.replace(&one(closer), "")])
}

fn stray_brace(code: &Code<'_>, item: &Tokens, closer: usize) -> Mistake {
    // A line such as `if x > 0.0` with deeper lines below it has lost its `{`.
    let lines: Vec<usize> = (item.start..closer)
        .filter(|&token| code.starts_line(token))
        .collect();
    for &[line, next] in lines.array_windows() {
        let opens_block = (line..next).any(|token| {
            matches!(
                code.at(token),
                "if" | "else" | "for" | "while" | "loop" | "fn" | "struct"
            )
        });
        let is_deeper = code.indent(next).len() > code.indent(line).len();
        let is_whole = code
            .outermost(&(line..next))
            .all(|token| code.at(token) != "{" && code.skip(token) <= next);
        let could_end = code.ends_operand(next - 1) || matches!(code.before(next), "else" | "loop");
        if opens_block && is_deeper && is_whole && could_end {
            let edit = code.insert_after(next - 1, " {");
            return Mistake::new(edit.0.clone(), "this block has no `{`")
                .note(code.bytes(&one(closer)), "so this `}` closes nothing")
                .mend("add `{` at the end of this line", vec![edit]);
        }
    }

    let too_deep = misaligned_blocks(code, item)
        .into_iter()
        .find(|block| block.is_closer_deeper);
    stray(code, too_deep.map_or(closer, |block| block.closer))
}

fn never_closed(code: &Code<'_>, opener: usize) -> Mistake {
    let message = format!("this `{}` is never closed", code.at(opener));
    code.mistake(&one(opener), message)
}

/// `limit` is where that became plain.
fn unclosed(code: &Code<'_>, opener: usize, limit: usize) -> Mistake {
    let closer = closer_of(code.at(opener));
    let title = format!("add the missing `{closer}`");
    let ends: &[&str] = if code.before(opener) == "for" {
        &["{"]
    } else {
        &[";", "{", "->"]
    };
    let end = code.find(&(opener + 1..limit), ends).unwrap_or(limit);
    never_closed(code, opener).mend(title, vec![code.insert_after(end - 1, closer)])
}

fn unclosed_brace(code: &Code<'_>, item: &Tokens, left_open: usize) -> Mistake {
    let too_shallow = misaligned_blocks(code, item)
        .into_iter()
        .find(|block| !block.is_closer_deeper);
    let opener = too_shallow.map_or(left_open, |block| block.opener);

    let indent = indent_of_block(code, opener);
    let is_outside =
        |&token: &usize| code.starts_line(token) && code.indent(token).len() <= indent.len();
    let end = (opener + 1..item.end).find(is_outside).unwrap_or(item.end);
    let edit = if end == item.end {
        code.insert_after(end - 1, format!("\n{indent}}}"))
    } else {
        let line_start = code.start(end) - code.indent(end).len();
        let line_start = code.text.floor_char_boundary(line_start);
        (line_start..line_start, format!("{indent}}}\n"))
    };
    never_closed(code, opener).mend("add the missing `}`", vec![edit])
}

/// A block whose `}` starts a line, but not under the line that opened it.
struct Misaligned {
    opener: usize,
    closer: usize,
    is_closer_deeper: bool,
}

fn misaligned_blocks(code: &Code<'_>, item: &Tokens) -> Vec<Misaligned> {
    let mut found = Vec::new();
    let mut open = Vec::new();
    for token in item.clone() {
        if code.at(token) == "{" {
            open.push(token);
        } else if code.at(token) == "}"
            && let Some(opener) = open.pop()
            && code.starts_line(token)
        {
            let expected = indent_of_block(code, opener).len();
            let indent = code.indent(token).len();
            if indent != expected {
                found.push(Misaligned {
                    opener,
                    closer: token,
                    is_closer_deeper: indent > expected,
                });
            }
        }
    }
    found
}

/// That of the line on which the block's statement starts, since a condition may take several.
fn indent_of_block<'a>(code: &Code<'a>, opener: usize) -> &'a str {
    let mut start = opener;
    while !matches!(code.before(start), "" | ";" | "{" | "}") {
        start -= 1;
        start = code.partner(start).unwrap_or(start).min(start);
    }
    code.indent(start)
}
