//! naga's errors as diagnostics in the user's own files, each with the likeliest mend.

use naga::front::wgsl::ParseError;

use super::joined::{END_OF_FILE, Joined};
use crate::files::{Diagnostic, Fix, Span, builtin, closest, suggestion};
use crate::shader::lexer::{code_tokens, words};
use crate::shader::supplied;
use crate::shader::validate::{Invalid, without_handles};

const LIBRARY_FOLDER: &str = "passes/lib";

/// Names to suggest in place of a misspelt one, besides those in the shader.
const COMMON_BUILTINS: &str = "\
    abs acos asin atan atan2 ceil clamp cos cross degrees distance dot dpdx dpdy exp exp2 floor \
    fract fwidth inverseSqrt length log log2 max min mix normalize pow radians reflect refract \
    round saturate select sign sin smoothstep sqrt step tan tanh textureDimensions textureLoad \
    textureSample textureSampleLevel textureStore transpose vec2f vec3f vec4f vec2i vec2u mat2x2f \
    mat3x3f mat4x4f f32 i32 u32 texture_2d sampler frame camera";

/// A place that naga points at, and what it says of it.
struct Label<'a> {
    span: Span,
    text: &'a str,
}

pub(super) fn parse_error(error: &ParseError, joined: &Joined) -> Diagnostic {
    let mut labels = labels_of(error, joined).into_iter();
    let main = labels.next().unwrap_or_else(|| Label {
        span: joined.span(0..0),
        text: "",
    });

    let mut message = error.message().to_owned();
    if main.span.range.is_empty() {
        message = message.replace(&format!("\"{END_OF_FILE}\""), "the end of the file");
    }

    let mut diagnostic = match missing_semicolon(&message, &main.span) {
        Some(place) => Diagnostic::at(&place, &message)
            .help("add `;` at the end of this line")
            .replace_with(";"),
        None if message.starts_with("no definition in scope") => {
            with_help_for_unknown_name(Diagnostic::at(&main.span, &message), &main.span, joined)
        }
        None => Diagnostic {
            help: parse_help(error, &message, &main, joined),
            ..Diagnostic::at(&main.span, &message)
        },
    };
    for label in labels {
        diagnostic = diagnostic.note(&label.span, label.text);
    }
    diagnostic
}

fn labels_of<'a>(error: &'a ParseError, joined: &Joined) -> Vec<Label<'a>> {
    let mut labels = Vec::new();
    for (span, text) in error.labels() {
        if let Some(range) = span.to_range() {
            let span = joined.span(range);
            labels.push(Label { span, text });
        }
    }
    labels
}

/// The token that naga stumbles on is often lines below the statement that lacks its `;`. If so,
/// this is the end of that statement.
fn missing_semicolon(message: &str, found: &Span) -> Option<Span> {
    if !message.starts_with("expected `;`") {
        return None;
    }
    let previous = code_tokens(&found.file.text)
        .take_while(|token| token.start < found.range.start)
        .last()?;
    let end = previous.range().end;
    let place = found.file.span(end..end);

    let is_end_of_file = found.range.is_empty();
    (place.line() < found.line() || is_end_of_file).then_some(place)
}

fn parse_help(
    error: &ParseError,
    message: &str,
    main: &Label<'_>,
    joined: &Joined,
) -> Option<String> {
    if message.starts_with("invalid field accessor")
        && let Some(help) = help_for_unknown_field(&main.span, joined)
    {
        return Some(help);
    }

    let notes: Vec<&str> = error.notes().collect();
    if !notes.is_empty() {
        return Some(notes.join("; "));
    }
    if !main.text.is_empty() && !message.contains(main.text) {
        return Some(main.text.to_owned());
    }
    if message.starts_with("expected") {
        return Some("look for something missing or left over, here or just before".into());
    }
    None
}

fn with_help_for_unknown_name(fault: Diagnostic, place: &Span, joined: &Joined) -> Diagnostic {
    let name = place.text();
    if let Some(file) = library_file_that_declares(name) {
        let stem = file.trim_end_matches(".wgsl");
        let line = format!("#include <{stem}>");
        let fix =
            Fix::new(format!("add `{line}`")).edit(&place.file.span(0..0), &format!("{line}\n"));
        return fault
            .help(format!("it is in the library: add `{line}`"))
            .fix(fix);
    }
    let known = words(&joined.text).chain(COMMON_BUILTINS.split_whitespace());
    match closest(name, known) {
        Some(near) => fault.suggest(name, [near], ""),
        None => fault.help(format!("declare `{name}`, or include the file that does")),
    }
}

fn library_file_that_declares(name: &str) -> Option<String> {
    let as_function = format!("\nfn {name}(");
    let as_constant = format!("\nconst {name} ");
    for file in builtin::list(LIBRARY_FOLDER) {
        let bytes = builtin::read(&format!("{LIBRARY_FOLDER}/{file}")).unwrap_or_default();
        let text = String::from_utf8_lossy(bytes);
        if text.contains(&as_function) || text.contains(&as_constant) {
            return Some(file);
        }
    }
    None
}

fn help_for_unknown_field(field: &Span, joined: &Joined) -> Option<String> {
    let before = &field.file.text[..field.range.start];
    let owner = before.trim_end().trim_end_matches('.');
    for variable in supplied::VARIABLES {
        if owner.ends_with(variable) {
            let names = supplied::fields_of(variable).map(|supplied| supplied.name);
            return Some(suggestion(field.text(), names, ""));
        }
    }
    let near = closest(field.text(), words(&joined.text))?;
    Some(format!("did you mean `{near}`?"))
}

pub(super) fn validation_error(invalid: &Invalid, place: &Span) -> Diagnostic {
    let message = without_handles(&invalid.message);
    let help = validation_help(&message, &invalid.context);
    let fault = Diagnostic::at(place, message);
    if help.is_empty() {
        return fault;
    }
    fault.help(help)
}

fn validation_help(message: &str, context: &[String]) -> String {
    if message.contains("`return`") || message.contains("Return") {
        return "return a value of the declared type on every path".into();
    }
    if message.contains("Operation") || message.contains("type") {
        return "WGSL converts nothing by itself: make the types agree, as with f32(x) or vec3f(x)"
            .into();
    }
    let causes: Vec<String> = context.iter().map(|cause| without_handles(cause)).collect();
    causes.join(": ")
}
