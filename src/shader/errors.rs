//! naga's errors as diagnostics in the user's own files.

use std::error::Error;
use std::ops::Range;
use std::sync::Arc;

use naga::WithSpan;
use naga::front::wgsl::ParseError;
use naga::valid::ValidationError;

use super::include::{END_OF_FILE, Expanded};
use super::lexer::{Token, TokenKind, code_tokens};
use super::supplied;
use crate::files::{Diagnostic, Span, TextFile, builtin, closest, suggestion};

const MAX_NESTING: usize = 100;
const MAX_OPERATORS: usize = 2000;

/// Finds unmatched brackets, which naga would blame on a later line, and refuses text so deep that
/// naga's recursion would overflow the stack.
pub(super) fn check_structure(file: &Arc<TextFile>) -> Result<(), Diagnostic> {
    let at =
        |token: &Token<'_>, message: String| Diagnostic::at(&file.span(token.range()), message);
    let mut open: Vec<Token<'_>> = Vec::new();
    // For the top level and each open bracket, the operators since the last comma or statement.
    let mut operators: Vec<usize> = vec![0];
    let mut tokens = code_tokens(&file.text).peekable();
    while let Some(token) = tokens.next() {
        match token.text {
            "(" | "[" | "{" => open.push(token),
            ")" | "]" | "}" => match open.pop() {
                Some(opener) if closer(opener.text) == token.text => {}
                Some(opener) => {
                    return Err(
                        at(&opener, format!("this `{}` is never closed", opener.text))
                            .note(
                                &file.span(token.range()),
                                format!("`{}` comes first", token.text),
                            )
                            .help(format!("add the missing `{}`", closer(opener.text))),
                    );
                }
                None => {
                    return Err(at(&token, format!("this `{}` closes nothing", token.text))
                        .help("remove it, or add its opening bracket"));
                }
            },
            _ => {}
        }
        operators.resize(open.len() + 1, 0);
        let chain = &mut operators[open.len()];
        *chain = match token.text {
            // Each `else if` nests one deeper in the compiler.
            "}" | ";" if tokens.peek().is_some_and(|next| next.text == "else") => *chain + 1,
            "}" | ";" | "," => 0,
            "(" | ")" | "[" | "{" => *chain,
            _ => *chain + usize::from(token.kind == TokenKind::Symbol),
        };
        if open.len() > MAX_NESTING {
            return Err(at(
                &token,
                format!("brackets nest deeper than the limit of {MAX_NESTING}"),
            )
            .help("move the inner part into a function"));
        }
        if operators.iter().sum::<usize>() > MAX_OPERATORS {
            return Err(at(
                &token,
                format!("this expression is over the limit of {MAX_OPERATORS} operators"),
            )
            .help("split it into several statements"));
        }
    }
    match open.pop() {
        Some(opener) => Err(
            at(&opener, format!("this `{}` is never closed", opener.text))
                .help(format!("add the missing `{}`", closer(opener.text))),
        ),
        None => Ok(()),
    }
}

fn closer(opener: &str) -> &'static str {
    match opener {
        "(" => ")",
        "[" => "]",
        _ => "}",
    }
}

pub(super) fn parse_error(error: &ParseError, expanded: &Expanded) -> Diagnostic {
    let labels: Vec<(Range<usize>, &str)> = error
        .labels()
        .filter_map(|(span, label)| Some((span.to_range()?, label)))
        .collect();
    let range = labels.first().map_or(0..0, |(range, _)| range.clone());
    let span = expanded.span(range.clone());
    let mut message = error.message().to_owned();
    if span.range.is_empty() {
        message = message.replace(&format!("{:?}", END_OF_FILE.trim()), "the end of the file");
    }
    let notes: Vec<&str> = error.notes().collect();
    let label = labels
        .first()
        .map(|(_, label)| *label)
        .filter(|label| !label.is_empty() && !message.contains(label));
    let help = mend(&message, &span, expanded)
        .or_else(|| (!notes.is_empty()).then(|| notes.join("; ")))
        .or(label.map(str::to_owned))
        .or_else(|| {
            message
                .starts_with("expected")
                .then(|| "look for something missing or left over, here or just before".into())
        });
    let mut diagnostic = Diagnostic {
        help,
        ..Diagnostic::at(&span, &message)
    };
    if message.starts_with("expected `;`") {
        // The token that naga stumbles on is often lines below the statement that lacks it.
        let before = code_tokens(&span.file.text)
            .take_while(|token| token.start < span.range.start)
            .last();
        let end = before.map(|token| span.file.span(token.range().end..token.range().end));
        if let Some(end) = end.filter(|end| end.line() < span.line() || span.range.is_empty()) {
            diagnostic = Diagnostic::at(&end, message).help("add `;` at the end of this line");
        }
    }
    labels
        .iter()
        .skip(1)
        .fold(diagnostic, |diagnostic, (range, label)| {
            diagnostic.note(&expanded.span(range.clone()), *label)
        })
}

const COMMON_BUILTINS: &str = "abs acos asin atan atan2 ceil clamp cos cross degrees distance dot dpdx dpdy exp exp2 floor fract fwidth \
    inverseSqrt length log log2 max min mix normalize pow radians reflect refract round saturate select sign sin smoothstep sqrt step \
    tan tanh textureDimensions textureLoad textureSample textureSampleLevel textureStore transpose vec2f vec3f vec4f vec2i vec2u \
    mat2x2f mat3x3f mat4x4f f32 i32 u32 texture_2d sampler frame camera";

fn mend(message: &str, span: &Span, expanded: &Expanded) -> Option<String> {
    let name = span.text();
    let words = || {
        code_tokens(&expanded.text)
            .filter(|token| token.kind == TokenKind::Word)
            .map(|token| token.text)
    };
    if message.starts_with("no definition in scope") {
        let defines = |file: &String| {
            let text = String::from_utf8_lossy(
                builtin::read(&format!("passes/lib/{file}")).unwrap_or(&[]),
            );
            text.contains(&format!("\nfn {name}(")) || text.contains(&format!("\nconst {name} "))
        };
        if let Some(file) = builtin::list("passes/lib").into_iter().find(defines) {
            return Some(format!(
                "it is in the library: add `#include <{}>`",
                file.trim_end_matches(".wgsl")
            ));
        }
        let near = closest(name, words().chain(COMMON_BUILTINS.split_whitespace()));
        return Some(near.map_or_else(
            || format!("declare `{name}`, or include the file that does"),
            |near| format!("did you mean `{near}`?"),
        ));
    }
    if message.starts_with("invalid field accessor") {
        let before = span.file.text[..span.range.start]
            .trim_end()
            .trim_end_matches('.');
        return match supplied::VARIABLES
            .into_iter()
            .find(|variable| before.ends_with(variable))
        {
            Some(variable) => Some(suggestion(name, supplied::field_names(variable), "")),
            None => closest(name, words()).map(|near| format!("did you mean `{near}`?")),
        };
    }
    None
}

/// `locate` maps a range of the text that naga read to its real place.
pub(super) fn validation_error(
    error: &WithSpan<ValidationError>,
    locate: impl Fn(Range<usize>) -> Span,
) -> Diagnostic {
    let causes = std::iter::successors(Some(error.as_inner() as &dyn Error), |cause| {
        (*cause).source()
    });
    let causes: Vec<String> = causes
        .map(|cause| without_handles(&cause.to_string()))
        .collect();
    // The last span and the last cause are the most specific.
    let range = error
        .spans()
        .filter_map(|(span, _)| span.to_range())
        .last()
        .unwrap_or(0..0);
    let (message, context) = causes
        .split_last()
        .map_or((String::new(), &[][..]), |(last, rest)| {
            (last.clone(), rest)
        });
    let help = if message.contains("`return`") || message.contains("Return") {
        "return a value of the declared type on every path".to_owned()
    } else if message.contains("Operation") || message.contains("type") {
        "WGSL converts nothing by itself: make the types agree, as with f32(x) or vec3f(x)"
            .to_owned()
    } else {
        context.join(": ")
    };
    Diagnostic {
        help: (!help.is_empty()).then_some(help),
        ..Diagnostic::at(&locate(range), message)
    }
}

/// Turns naga's internal notation, such as `[12]` and `Scalar(Scalar { kind: Float, width: 4 })`, into WGSL.
pub(super) fn without_handles(message: &str) -> String {
    let mut message = message.to_owned();
    for (kind, width, scalar) in [
        ("Float", 4, "f32"),
        ("Sint", 4, "i32"),
        ("Uint", 4, "u32"),
        ("Bool", 1, "bool"),
    ] {
        let inner = format!("Scalar {{ kind: {kind}, width: {width} }}");
        for (size, count) in [("Bi", 2), ("Tri", 3), ("Quad", 4)] {
            message = message.replace(
                &format!("Vector {{ size: {size}, scalar: {inner} }}"),
                &format!("vec{count}<{scalar}>"),
            );
        }
        message = message
            .replace(&format!("Scalar({inner})"), scalar)
            .replace(&inner, scalar);
    }
    let is_handle = |word: &str| {
        let word = word
            .trim_end_matches([',', ':', '.'])
            .trim_start_matches("Some(")
            .trim_end_matches(')');
        word.strip_prefix('[')
            .and_then(|rest| rest.strip_suffix(']'))
            .is_some_and(|index| index.parse::<u32>().is_ok())
    };
    message
        .split(' ')
        .map(|word| if is_handle(word) { "a value" } else { word })
        .collect::<Vec<_>>()
        .join(" ")
        .replace("Expression a value", "Expression")
        .replace("Function a value", "Function")
        .replace("expression a value", "expression")
}
