//! Where the parts of an expression start and end, in tokens.

use std::ops::Range;

use super::Code;
use super::wgsl::end_of_type;

/// The longest that a `<…>` is searched back for.
const MAX_TEMPLATE_TOKENS: usize = 32;
const OPERATORS: [&str; 19] = [
    "<<", ">>", "<=", ">=", "==", "!=", "&&", "||", "<", ">", "+", "-", "*", "/", "%", "&", "|",
    "^", "?",
];

/// Each of its characters is a token. Empty if no binary operator stands there.
pub(super) fn operator_at(code: &Code, token: usize) -> &'static str {
    let rest = &code.file.text[code.range(token).start..];
    let mut operators = OPERATORS.into_iter();
    operators.find(|one| rest.starts_with(one)).unwrap_or("")
}

/// Whether a `<` after this word opens a list of types, and is no comparison.
fn takes_template(code: &Code, token: usize) -> bool {
    let is_generic = match code.text(token).as_bytes() {
        [b'v', b'e', b'c', size] | [b'm', b'a', b't', _, b'x', size] => size.is_ascii_digit(),
        word => matches!(word, b"array" | b"bitcast"),
    };
    is_generic && !code.is_glsl()
}

/// After `name`, `vec3<f32>` or GLSL's `float[3]`, which is where a call has its `(`.
pub(super) fn end_of_callee(code: &Code, start: usize) -> usize {
    if takes_template(code, start) {
        return end_of_type(code, start).max(start + 1);
    }
    if code.is_glsl() && code.text(start + 1) == "[" {
        return code.brackets.after(start + 1);
    }
    start + 1
}

/// Where the name starts that a `(` calls.
pub(super) fn start_of_callee(code: &Code, open: usize) -> Option<usize> {
    let last = open.checked_sub(1)?;
    if code.is_name(last) {
        return Some(last);
    }
    if code.text(last) != ">" {
        return None;
    }
    (last.saturating_sub(MAX_TEMPLATE_TOKENS)..last)
        .find(|&start| takes_template(code, start) && end_of_callee(code, start) == open)
}

/// Where the chain of calls, fields and indices starts that ends before `end`.
pub(super) fn start_of_operand(code: &Code, mut end: usize) -> Option<usize> {
    loop {
        let last = end.checked_sub(1)?;
        let start = match code.text(last) {
            "]" => {
                end = code.brackets.opener(last)?;
                continue;
            }
            ")" => {
                let open = code.brackets.opener(last)?;
                start_of_callee(code, open).unwrap_or(open)
            }
            _ if code.is_name(last) => last,
            _ => return None,
        };
        // A `.` that ends the line above is unfinished, unless this line goes on from it.
        let follows_dot = code.before(start, 1) == "." && code.text(start) != "(";
        if !follows_dot || (starts_line(code, start) && code.touches_next(start.saturating_sub(2)))
        {
            return Some(start);
        }
        end = start - 1;
    }
}

fn starts_line(code: &Code, token: usize) -> bool {
    let gap = code.range(token - 1).end..code.range(token).start;
    code.file.text[gap].contains('\n')
}

/// What stands between the commas of a call. A comma at the end starts no argument.
pub(super) fn split_arguments(code: &Code, open: usize) -> Vec<Range<usize>> {
    split_template(code, open + 1..code.brackets.end(open))
}

/// Splits at the commas that are in no bracket, and in no `<…>` of a type.
pub(super) fn split_template(code: &Code, tokens: Range<usize>) -> Vec<Range<usize>> {
    let mut parts = Vec::new();
    let mut start = tokens.start;
    let mut token = start;
    while token < tokens.end {
        token = match code.text(token) {
            "(" | "[" => code.brackets.after(token),
            "," => {
                parts.push(start..token);
                start = token + 1;
                start
            }
            _ if takes_template(code, token) => end_of_callee(code, token),
            _ => token + 1,
        };
    }
    if start < tokens.end {
        parts.push(start..tokens.end);
    }
    parts
}
