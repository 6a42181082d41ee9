//! The `///` lines above a parameter: its description, `@range`, `@default` and the kind of control.
//!
//! `comment` splits the lines into prose and [`Annotation`]s, and this file says what each one means.
//! They are read from the text, since naga's doc comments have no spans and are errors inside
//! functions. That also makes them the same in every language. A `@word` that is not close to a
//! known one is prose, and no error.

mod comment;

use super::{Components, Control, NumberKind, Param};
use crate::files::{Diagnostic, Span, Spanned};
use crate::preset::Value;
use comment::{Annotation, DocComment};

const ANNOTATIONS: [&str; 6] = ["range", "default", "color", "toggle", "choices", "log"];
const OPAQUE_BLACK: Components = [0.0, 0.0, 0.0, 1.0];

/// Makes the parameter that is declared at `declared`.
pub(super) fn annotated_param(
    name: &str,
    declared: &Span,
    kind: NumberKind,
    components: usize,
) -> Result<Param, Diagnostic> {
    let comment = DocComment::of(declared)?;
    let mut param = Param {
        name: name.to_owned(),
        span: declared.clone(),
        kind,
        components,
        control: Control::Number,
        range: None,
        logarithmic: false,
        default: [0.0; 4],
        description: comment.prose.join(" "),
    };

    let mut default = None;
    for annotation in &comment.annotations {
        match annotation.name.as_str() {
            "range" => param.range = Some(read_range(annotation)?),
            "default" => default = Some(read_default(annotation)?),
            "color" => param.control = read_color(annotation, &param)?,
            "toggle" => param.control = read_toggle(annotation, &param)?,
            "choices" => param.control = read_choices(annotation, &param)?,
            "log" => param.logarithmic = true,
            _ => return Err(unknown(annotation)),
        }
    }

    // The default comes last, since the control decides how it may be written.
    if let Some(default) = default {
        imply_control(&mut param, &default);
        param.default = param.accept(&default)?;
    } else {
        param.default = unstated_default(&param);
    }
    Ok(param)
}

fn read_range(annotation: &Annotation) -> Result<[f64; 2], Diagnostic> {
    if let Some(argument) = &annotation.argument
        && let Value::Numbers(ends) = Value::from_loose_text(argument)
        && let [least, most] = ends[..]
        && least < most
        && (most - least).is_finite()
    {
        return Ok([least, most]);
    }
    Err(misused(annotation).help("write @range(least, most), with the smaller number first"))
}

fn read_default(annotation: &Annotation) -> Result<Spanned<Value>, Diagnostic> {
    let Some(argument) = &annotation.argument else {
        return Err(misused(annotation).help("write @default(value)"));
    };
    let value = Value::from_loose_text(strip_constructor(argument));
    Ok(annotation.span.wrap(value))
}

/// `vec2f(1, 2)` is as good as `1, 2`.
fn strip_constructor(argument: &str) -> &str {
    if argument.trim_start().starts_with("vec")
        && let Some(open) = argument.find('(')
    {
        return &argument[open..];
    }
    argument
}

fn read_color(annotation: &Annotation, param: &Param) -> Result<Control, Diagnostic> {
    if annotation.argument.is_none() && param.can_be_color() {
        return Ok(Control::Color);
    }
    Err(misused(annotation).help("write a plain @color above a vec3f or vec4f"))
}

fn read_toggle(annotation: &Annotation, param: &Param) -> Result<Control, Diagnostic> {
    if annotation.argument.is_none() && param.components == 1 {
        return Ok(Control::Toggle);
    }
    Err(misused(annotation).help("write a plain @toggle above a u32, i32 or f32"))
}

fn read_choices(annotation: &Annotation, param: &Param) -> Result<Control, Diagnostic> {
    let argument = annotation.argument.as_deref().unwrap_or("");
    let names: Vec<&str> = argument.split(',').map(str::trim).collect();
    if param.components != 1 || names.contains(&"") {
        let help = "write @choices(First, Second) above a u32, i32 or f32";
        return Err(misused(annotation).help(help));
    }
    let unquoted = names.iter().map(|name| name.trim_matches('"').to_owned());
    Ok(Control::Choice(unquoted.collect()))
}

fn misused(annotation: &Annotation) -> Diagnostic {
    let span = &annotation.span;
    Diagnostic::at(span, format!("cannot use `{}` here", span.text()))
}

fn unknown(annotation: &Annotation) -> Diagnostic {
    let name = &annotation.name;
    Diagnostic::at(&annotation.span, format!("unknown annotation `@{name}`")).suggest(
        name,
        ANNOTATIONS,
        "",
    )
}

/// `@default(true)` says that it is a toggle, and `@default(#fff)` that it is a colour.
fn imply_control(param: &mut Param, default: &Value) {
    if param.control != Control::Number {
        return;
    }
    match default {
        Value::Switch(_) if param.components == 1 => param.control = Control::Toggle,
        Value::Text(text) if param.components >= 3 && text.starts_with('#') => {
            param.control = Control::Color;
        }
        _ => {}
    }
}

fn unstated_default(param: &Param) -> Components {
    match param.range {
        Some([least, most]) => [0.0_f64.clamp(least, most); 4],
        None if param.control == Control::Color => OPAQUE_BLACK,
        None => [0.0; 4],
    }
}
