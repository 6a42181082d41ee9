//! The errors of naga's parser. It keeps their kinds private, so they are told by how they start.

use naga::front::wgsl::ParseError;

use super::{
    Clue, Words, division_by_zero, not_constant, not_finite, types_disagree, unsupported, words,
};
use crate::shader::wgsl::errors::mistake::quoted;
use crate::shader::wgsl::errors::types::respelt;

/// In a message or a help, this stands for the marked code.
const MARKED: &str = "{}";

const KINDS: &str = include_str!("parser_kinds.txt");

/// Words in the parser's other messages, and the kind that they tell.
type Family = (&'static [&'static str], fn() -> Words);

const FAMILIES: [Family; 5] = [
    (
        &[
            "Constants ",
            "const context",
            "Unexpected runtime",
            "Unexpected override",
            "are not constant",
            "pipeline-overridable",
            "Cannot call arrayLength",
        ],
        not_constant,
    ),
    (&["by zero"], division_by_zero),
    (
        &["Float literal", "overflowed", "out of valid range"],
        not_finite,
    ),
    (
        &[
            "extension",
            "ray ",
            "ooperative",
            "payload",
            "Capabilities",
            "internal WGSL",
            "expected global variable",
        ],
        unsupported,
    ),
    (
        &[
            "wrong type",
            "inconsistent type",
            "type mismatch",
            "Expected ",
            "Cannot ",
            "Incompatible",
            "Invalid ",
            "invalid type",
        ],
        types_disagree,
    ),
];

/// How naga names what it expected, and how we do.
const EXPECTED: [(&str, &str); 12] = [
    (
        "global item",
        "a declaration, such as `fn`, `const`, `var` or `struct`",
    ),
    ("assignment or increment", "`=` or `(`"),
    ("LHS expression", "a variable"),
    ("identifier", "a name"),
    ("expression", "an expression"),
    ("statement", "a statement"),
    ("switch item", "`case`, `default` or `}`"),
    ("for loop init", "a declaration, such as `var i = 0`"),
    ("for loop update", "a step, such as `i++`"),
    ("template args start", "`<`"),
    ("template args end", "`>`"),
    ("workgroup size", "`,` or `)`"),
];

/// `marked` is the code that the error points at.
pub(in crate::shader::wgsl::errors) fn of_parser(error: &ParseError, marked: &str) -> Words {
    let said = error.message();
    let marked = if marked.is_empty() {
        "this".to_owned()
    } else {
        quoted(marked)
    };

    if said.starts_with("failed to convert expression") {
        if !error.notes().any(|note| note.contains("cannot represent")) {
            return types_disagree();
        }
        let help = "use a smaller number, or end it in `u` for a `u32`";
        return words(format!("{marked} is too large for `i32` or `f32`"), help)
            .clue(Clue::LargeLiteral);
    }
    if let Some([message, help]) = listed_kind(said) {
        let message = match message {
            "=" => respelt(said),
            _ => message.replace(MARKED, &marked),
        };
        return words(message, help.replace(MARKED, &marked));
    }
    if let Some((expected, _)) = said
        .strip_prefix("expected ")
        .and_then(|rest| rest.split_once(", found "))
    {
        return unexpected(expected, &marked);
    }
    if said.ends_with("is recursive") || said.ends_with("is cyclic") {
        return words(
            format!("{marked} leads back to itself"),
            "a GPU has no recursion: use a loop",
        );
    }
    if said.ends_with("type specifier or initializer") {
        return words(
            format!("the type of {marked} is not known"),
            "add one, as in `: f32`, or start it from something, as in `= 0.0`",
        );
    }
    if said.contains("needs a template argument") {
        let help = "write as in `array<f32, 4>`, `ptr<function, f32>` or `texture_storage_2d<rgba16float, write>`";
        return words(format!("{marked} needs more between `<` and `>`"), help);
    }

    let is_of = |(marks, _): &&Family| marks.iter().any(|mark| said.contains(mark));
    FAMILIES
        .iter()
        .find(is_of)
        .map_or_else(types_disagree, |(_, family)| family())
}

/// Our message and our help.
fn listed_kind(said: &str) -> Option<[&'static str; 2]> {
    let mut lines = KINDS.lines();
    lines.find(|line| {
        line.strip_suffix('…')
            .is_some_and(|start| said.starts_with(start))
    })?;
    Some([lines.next()?, lines.next()?])
}

fn unexpected(expected: &str, found: &str) -> Words {
    let ours = EXPECTED
        .iter()
        .find(|(start, _)| expected.starts_with(start));
    let in_brackets = expected.split_once('(').filter(|(name, _)| name.len() > 1);
    let expected = match (ours, in_brackets) {
        (Some((_, ours)), _) => ours,
        (None, Some((_, signs))) => signs.strip_suffix(')').unwrap_or(signs),
        (None, None) => expected,
    };
    let message = match found {
        "this" => format!("expected {expected}, but the code ends here"),
        "``" => format!("expected {expected}, found a kind of space that WGSL does not know"),
        _ => format!("expected {expected}, found {found}"),
    };
    words(
        message,
        "look for something missing or left over, here or just before",
    )
}
