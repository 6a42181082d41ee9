//! Slips within one token: its quotes, its backslashes, or how a number is written.

use serde::de::IgnoredAny;

use super::Slip;
use super::tokens::{Class, Token, is_quote};
use crate::files::with_forward_slashes;
use crate::preset::quote;

/// A word processor's minus sign, hyphens and dashes.
const DASHES: [char; 5] = ['−', '‐', '‑', '–', '—'];
/// How Lua, SQL, TeX and HTML start a comment.
const OTHER_COMMENTS: [&str; 3] = ["--", "%", "<!--"];

pub(super) fn misspelling(token: &Token<'_>) -> Option<Slip> {
    match token.class {
        Class::Text => in_string(token),
        Class::OddlyQuoted => Some(wrong_quotes(token, token.text)),
        Class::Bare => in_bare_word(token),
        Class::Invisible(c) => {
            let message = format!(
                "there is an invisible character here, U+{:04X}",
                u32::from(c)
            );
            Some(Slip::at(token, message, "replace it with an ordinary space").replace_with(" "))
        }
        Class::Punctuation(c) => {
            let narrow = narrow_form(c)?;
            let message = format!("`{c}` is a full-width character");
            Some(Slip::retyped(token, message, &narrow.to_string()))
        }
        Class::RawText => None,
    }
}

/// Unicode has a full-width copy of ASCII, which East Asian keyboards type.
fn narrow_form(c: char) -> Option<char> {
    let offset = u32::from(c).checked_sub(u32::from('！'))?;
    char::from_u32(u32::from('!') + offset)
}

fn wrong_quotes(token: &Token<'_>, quoted: &str) -> Slip {
    let mended = quote(quoted.trim_matches(is_quote));
    Slip {
        range: token.start..token.start + quoted.len(),
        ..Slip::retyped(token, "a string needs straight double quotes", &mended)
    }
}

fn in_string(token: &Token<'_>) -> Option<Slip> {
    if let Some(end) = end_at_curly_quote(token.text) {
        return Some(wrong_quotes(token, &token.text[..end]));
    }

    let error = ron::from_str::<String>(token.text).err()?;
    let is_unfinished = error.code == ron::Error::ExpectedStringEnd;
    if is_unfinished || !token.text.contains('\\') {
        return None;
    }
    let mended = with_forward_slashes(token.text);
    let help = format!("write `{mended}`; outside a path, double the backslash");
    Some(Slip::at(token, "a backslash in a string starts an escape", help).replace_with(&mended))
}

/// Where a string was meant to end, if it opens with a straight quote and closes with a curly one.
fn end_at_curly_quote(text: &str) -> Option<usize> {
    let (before, after) = text.split_once('”')?;
    let is_closing = !before.contains('“') && after.starts_with([',', ':', ')', ']', '}']);
    is_closing.then_some(text.len() - after.len())
}

fn in_bare_word(token: &Token<'_>) -> Option<Slip> {
    let text = token.text;
    if is_value(text) || text == "r" {
        return None;
    }
    let slip = |message: &str, mended: &str| Slip::retyped(token, message, mended);

    if text == "-" || text == "---" {
        let help = "RON is not YAML: remove it, and write a list as [first, second]";
        return Some(Slip::at(
            token,
            format!("`{text}` means nothing here"),
            help,
        ));
    }
    if OTHER_COMMENTS.iter().any(|start| text.starts_with(start)) {
        return Some(Slip::comment(token));
    }

    let with_hyphens = text.replace(DASHES, "-");
    if is_value(&with_hyphens) {
        return Some(slip(
            "this is a typographic dash, not a minus",
            &with_hyphens,
        ));
    }
    if let Some((width, height)) = text.split_once(['x', 'X', '×'])
        && is_number(width)
        && is_number(height)
    {
        let pair = format!("({width}, {height})");
        return Some(slip("a size is two numbers in brackets", &pair));
    }
    if let Some(number) = worked_out(text) {
        return Some(slip("RON does no arithmetic", &number.to_string()));
    }
    let without_unit = with_hyphens.trim_end_matches(|c: char| c.is_alphabetic() || c == '°');
    if is_number(without_unit) && !is_file_name(text) {
        return Some(slip("a number has no suffix or unit", without_unit));
    }

    if !text.contains(char::is_alphabetic) {
        return None;
    }
    let mended = quote(&with_forward_slashes(text));
    Some(slip("this needs double quotes", &mended))
}

/// `50%` or `1/60`, as one number.
fn worked_out(text: &str) -> Option<f64> {
    let (above, below) = match text.strip_suffix('%') {
        Some(percent) => (percent, "100"),
        None => text.split_once('/')?,
    };
    let quotient = above.parse::<f64>().ok()? / below.parse::<f64>().ok()?;
    quotient.is_finite().then_some(quotient)
}

/// Tells `1.png` from `1.f`.
fn is_file_name(text: &str) -> bool {
    text.rsplit_once('.').is_some_and(|(_, extension)| {
        extension.len() > 1 && extension.starts_with(char::is_alphabetic)
    })
}

fn is_value(text: &str) -> bool {
    // On its own, `Some` lacks its brackets.
    text == "Some" || ron::from_str::<IgnoredAny>(text).is_ok()
}

pub(super) fn is_number(text: &str) -> bool {
    text.parse::<f64>().is_ok_and(f64::is_finite)
}
