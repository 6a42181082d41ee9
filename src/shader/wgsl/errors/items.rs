//! Cuts a text into its top-level declarations, even where brackets or a `;` are missing.

use super::code::{Code, Tokens};
use super::header::Header;
use super::names::translated_type;
use crate::shader::wgsl::joined::END_OF_FILE_NAME;

const DECLARING: [&str; 7] = ["fn", "struct", "var", "const", "override", "alias", "let"];
const FUNCTION_ATTRIBUTES: [&str; 5] = [
    "fragment",
    "vertex",
    "compute",
    "workgroup_size",
    "must_use",
];

/// A declaration, or whatever stands in the place of one.
pub(super) struct Item {
    /// Never empty.
    pub tokens: Tokens,
    pub name: Option<usize>,
    /// Of a function in WGSL's own form.
    pub header: Option<Header>,
}

impl Item {
    fn new(code: &Code<'_>, tokens: Tokens) -> Item {
        let head = code.skip_attributes(tokens.start)..tokens.end;
        Item {
            name: declared_name(code, &head),
            header: Header::of(code, &head),
            tokens,
        }
    }

    /// The function's body in steps: each statement, each line that opens a block, and each `}`.
    pub fn steps(&self, code: &Code<'_>) -> Vec<Tokens> {
        let mut steps = Vec::new();
        let Some(header) = &self.header else {
            return steps;
        };
        let mut start = header.body + 1;
        let mut token = start;
        while token + 1 < self.tokens.end {
            if matches!(code.at(token), ";" | "{" | "}") {
                token += 1;
                steps.push(start..token);
                start = token;
            } else {
                token = code.skip(token);
            }
        }
        steps
    }
}

/// As well as it can be told in a broken declaration, whose users must not be blamed.
fn declared_name(code: &Code<'_>, head: &Tokens) -> Option<usize> {
    let first = code.at(head.start);
    let after_keyword = code.skip(head.start);
    let is_type_first =
        translated_type(code.at(after_keyword)).is_some() && code.is_name(after_keyword + 1);
    if DECLARING.contains(&first)
        && after_keyword < head.end
        && code.is_name(after_keyword)
        && !is_type_first
    {
        return Some(after_keyword);
    }

    // The last word before the value or the type, as in `float x = 1.0;`.
    let ends: &[&str] = if first == "var" {
        &["=", ":", ";"]
    } else {
        &["(", "[", "{", "=", ":", ";"]
    };
    let end = head.clone().find(|&token| ends.contains(&code.at(token)))?;
    (head.start..end).rfind(|&token| code.is_name(token))
}

pub(super) fn items(code: &Code<'_>) -> Vec<Item> {
    let mut items = Vec::new();
    let mut scrap = None;
    for chunk in chunks(code) {
        let last_stray_brace = last_stray_brace(code, &chunk);
        let mut start = chunk.start;
        while start < chunk.end {
            let end = match last_stray_brace.filter(|&brace| brace >= start) {
                // A `}` too many ends a function early, and what follows it still belongs to it.
                Some(brace) if code.starts_line(brace + 1) => brace + 1,
                Some(_) => chunk.end,
                None => end_of_item(code, start..chunk.end),
            };
            let tokens = scrap.take().unwrap_or(start)..end;
            if is_scrap_before_function(code, &tokens) {
                scrap = Some(tokens.start);
            } else {
                items.push(Item::new(code, tokens));
            }
            start = end;
        }
    }
    items
}

/// Most likely a mistyped `@fragment`, without which the function would be wrong too.
fn is_scrap_before_function(code: &Code<'_>, tokens: &Tokens) -> bool {
    tokens.len() <= 3
        && code.at(tokens.end) == "fn"
        && !matches!(code.before(tokens.end), ";" | "}")
}

/// Cuts where a function, a struct or a file surely starts, whatever is still open.
fn chunks(code: &Code<'_>) -> Vec<Tokens> {
    let mut chunks = Vec::new();
    let mut start = 0;
    let mut keyword = code.skip_attributes(0);
    let mut indent = code.indent(0).len();
    for token in code.all() {
        let is_end_of_file = code.at(token + 1).starts_with(END_OF_FILE_NAME);
        let is_outdented = || code.starts_line(token) && code.indent(token).len() <= indent;
        let is_new = token > keyword && opens_block_item(code, token) && is_outdented();
        if (is_end_of_file && token > start) || is_new {
            chunks.push(start..token);
            start = token;
            keyword = code.skip_attributes(token);
            indent = if is_end_of_file {
                usize::MAX
            } else {
                code.indent(token).len()
            };
        }
    }
    chunks.push(start..code.all().end);
    chunks
}

fn opens_block_item(code: &Code<'_>, token: usize) -> bool {
    match code.at(token) {
        "fn" | "struct" => true,
        "@" => FUNCTION_ATTRIBUTES.contains(&code.at(token + 1)),
        _ => false,
    }
}

fn last_stray_brace(code: &Code<'_>, chunk: &Tokens) -> Option<usize> {
    let mut depth = 0;
    let mut stray = None;
    for token in chunk.clone() {
        match code.at(token) {
            "{" => depth += 1,
            "}" if depth == 0 => stray = Some(token),
            "}" => depth -= 1,
            _ => {}
        }
    }
    stray
}

/// Of the item that `rest` starts with.
fn end_of_item(code: &Code<'_>, rest: Tokens) -> usize {
    let keyword = code.skip_attributes(rest.start);
    let has_body = matches!(code.at(keyword), "fn" | "for");
    let mut depth = 0_usize;
    let mut is_never_closed = false;
    for token in rest.clone() {
        match code.at(token) {
            "{" => {
                depth += 1;
                is_never_closed |= code.partner(token).is_none_or(|closer| closer >= rest.end);
            }
            _ if is_never_closed && is_surely_top_level(code, token) => return token,
            "}" if depth > 1 => depth -= 1,
            "}" if code.at(token + 1) == ";" => return (token + 2).min(rest.end),
            "}" => return token + 1,
            ";" if depth == 0 && !has_body => return token + 1,
            _ if depth == 0 && token > keyword && starts_declaration(code, token) => return token,
            _ => {}
        }
    }
    rest.end
}

fn starts_declaration(code: &Code<'_>, token: usize) -> bool {
    let is_binding = code.at(token) == "@" && matches!(code.at(token + 1), "group" | "binding");
    (is_binding || DECLARING.contains(&code.at(token))) && code.starts_line(token)
}

fn is_surely_top_level(code: &Code<'_>, token: usize) -> bool {
    let is_local = code.at(token) == "let"
        || (code.at(token) == "var" && code.at(token + 1) != "<" && code.at(token + 2) != ":");
    starts_declaration(code, token) && !is_local && code.indent(token).is_empty()
}
