//! The `///` lines above a parameter: its description, `@range`, `@default` and the kind of control.
//!
//! Read from the text, since naga's doc comments have no spans and are errors inside functions.

use super::{Control, NumberKind, Param};
use crate::files::{Diagnostic, Span, Spanned, closest, suggestion};
use crate::preset::Value;

const ANNOTATIONS: [&str; 6] = ["range", "default", "color", "toggle", "choices", "log"];

/// The text of the `///` lines directly above the line of `declared`, then of one that ends that line.
fn doc_lines(declared: &Span) -> Vec<Span> {
    let text = &declared.file.text;
    let line_start = |end: usize| text[..end].rfind('\n').map_or(0, |at| at + 1);
    let mut start = line_start(declared.range.start);
    let own_line = declared.source_line();
    let beside = own_line
        .find("///")
        .map(|at| declared.file.span(start + at + 3..start + own_line.len()));
    let mut lines = Vec::new();
    // In `struct P { a: f32, b: f32 }`, the lines above speak of the struct.
    let starts_line = !text[start..declared.range.start].contains(['{', ';', ':']);
    while starts_line && start > 0 {
        let above = line_start(start - 1);
        let line = text[above..start].trim_end();
        match line.trim_start() {
            doc if doc.starts_with("///") => lines.push(
                declared
                    .file
                    .span(above + line.len() - doc.len() + 3..above + line.len()),
            ),
            other
                if other.starts_with("//") || (other.starts_with('@') && !other.contains(':')) => {}
            _ => break,
        }
        start = above;
    }
    lines.reverse();
    lines.extend(beside);
    lines
}

struct Annotation {
    name: String,
    argument: Option<String>,
    span: Span,
}

/// Splits a line into prose and annotations.
fn scan(
    line: &Span,
    prose: &mut Vec<String>,
    found: &mut Vec<Annotation>,
) -> Result<(), Diagnostic> {
    let mut rest = line.text().trim_start();
    while !rest.is_empty() {
        let start = line.range.end - rest.len();
        let name = rest.strip_prefix('@').map(|after| {
            &after[..after
                .find(|c: char| !c.is_alphanumeric())
                .unwrap_or(after.len())]
        });
        let mut length = rest.find(char::is_whitespace).unwrap_or(rest.len());
        match name.filter(|name| ANNOTATIONS.contains(name) || closest(name, ANNOTATIONS).is_some())
        {
            None => prose.push(rest[..length].to_owned()),
            Some(name) => {
                length = 1 + name.len();
                let mut argument = None;
                if let Some(open) = rest[length..].trim_start().strip_prefix('(') {
                    let mut depth = 1;
                    let close = open.find(|c| {
                        depth += i32::from(c == '(') - i32::from(c == ')');
                        depth == 0
                    });
                    let unclosed = || {
                        Diagnostic::at(
                            &line.file.span(start..line.range.end),
                            format!("`@{name}(` is never closed"),
                        )
                    };
                    let close = close.ok_or_else(|| unclosed().help("add the `)` on this line"))?;
                    argument = Some(open[..close].to_owned());
                    length = rest.len() - open.len() + close + 1;
                }
                found.push(Annotation {
                    name: name.to_owned(),
                    argument,
                    span: line.file.span(start..start + length),
                });
            }
        }
        rest = rest[length..].trim_start();
    }
    Ok(())
}

/// Makes the parameter that is declared at `declared`.
pub(super) fn annotated_param(
    name: &str,
    declared: &Span,
    kind: NumberKind,
    components: usize,
) -> Result<Param, Diagnostic> {
    let (mut prose, mut annotations) = (Vec::new(), Vec::new());
    for line in doc_lines(declared) {
        scan(&line, &mut prose, &mut annotations)?;
    }
    let mut param = Param {
        name: name.to_owned(),
        span: declared.clone(),
        kind,
        components,
        control: Control::Number,
        range: None,
        logarithmic: false,
        default: [0.0; 4],
        description: prose.join(" "),
    };
    let mut default: Option<Spanned<Value>> = None;
    for Annotation {
        name,
        argument,
        span,
    } in annotations
    {
        let misused = |help: &str| {
            Diagnostic::at(&span, format!("cannot use `{}` here", span.text())).help(help)
        };
        match (name.as_str(), argument) {
            ("range", argument) => match argument.as_deref().map(Value::from_loose_text) {
                Some(Value::Numbers(ends))
                    if ends.len() == 2 && ends[0] < ends[1] && (ends[1] - ends[0]).is_finite() =>
                {
                    param.range = Some([ends[0], ends[1]]);
                }
                _ => {
                    return Err(misused(
                        "write @range(least, most), with the smaller number first",
                    ));
                }
            },
            ("default", Some(argument)) => {
                default = Some(span.wrap(Value::from_loose_text(strip_constructor(&argument))))
            }
            ("default", None) => return Err(misused("write @default(value)")),
            ("color", None) if kind == NumberKind::Float && components >= 3 => {
                param.control = Control::Color
            }
            ("color", _) => return Err(misused("write a plain @color above a vec3f or vec4f")),
            ("toggle", None) if components == 1 => param.control = Control::Toggle,
            ("toggle", _) => return Err(misused("write a plain @toggle above a u32, i32 or f32")),
            ("choices", Some(names))
                if components == 1 && names.split(',').all(|name| !name.trim().is_empty()) =>
            {
                param.control = Control::Choice(
                    names
                        .split(',')
                        .map(|name| name.trim().trim_matches('"').to_owned())
                        .collect(),
                );
            }
            ("choices", _) => {
                return Err(misused(
                    "write @choices(First, Second) above a u32, i32 or f32",
                ));
            }
            ("log", _) => param.logarithmic = true,
            (unknown, _) => {
                return Err(
                    Diagnostic::at(&span, format!("unknown annotation `@{unknown}`"))
                        .help(suggestion(unknown, ANNOTATIONS, "")),
                );
            }
        }
    }
    param.default = match (default, param.range) {
        (Some(value), _) => {
            imply_control(&mut param, &value);
            param.accept(&value)?
        }
        (None, Some([least, most])) => [0.0_f64.clamp(least, most); 4],
        (None, None) if param.control == Control::Color => [0.0, 0.0, 0.0, 1.0],
        (None, None) => [0.0; 4],
    };
    Ok(param)
}

/// `@default(true)` says that it is a toggle, and `@default(#fff)` that it is a colour.
fn imply_control(param: &mut Param, default: &Value) {
    match (default, &param.control, param.components) {
        (Value::Switch(_), Control::Number, 1) => param.control = Control::Toggle,
        (Value::Text(text), Control::Number, 3 | 4) if text.starts_with('#') => {
            param.control = Control::Color
        }
        _ => {}
    }
}

/// `vec2f(1, 2)` is as good as `1, 2`.
fn strip_constructor(argument: &str) -> &str {
    argument
        .find('(')
        .filter(|_| argument.trim_start().starts_with("vec"))
        .map_or(argument, |open| &argument[open..])
}
