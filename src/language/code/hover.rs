//! Says what a word or a declaration is: for hover, for the outline, and beside a completion.

use super::comments::annotations_in;
use super::types::Type;
use super::{Code, Declared, Form, Meaning, Origin, Resolver, Unit, signature};
use crate::language::program::Program;
use crate::language::{Heading, Hover, glossary};

/// A constant's value is shown up to this length.
const MAX_VALUE_BYTES: usize = 80;

pub(in crate::language) fn hover(
    program: &Program,
    unit: &Unit,
    code: &Code,
    offset: usize,
) -> Option<Hover> {
    if let Some(comment) = code.comment_at(offset) {
        let annotations = annotations_in(code, &[comment]);
        let annotation = annotations.iter().find(|one| one.head.contains(&offset))?;
        let entry = glossary::meaning("annotations", annotation.name)?;
        return Some(entry.hover(annotation.head.clone()));
    }
    if let Some(include) = code.include_at(offset) {
        let included = unit.code(&unit.included(include)?)?;
        return Some(Hover {
            range: include.range.clone(),
            code: included.file.path.to_string(),
            documentation: included.opening_comment(),
        });
    }

    let resolver = Resolver::new(unit);
    let (range, meaning) = match code.word_at(offset) {
        Some(token) => (code.range(token), resolver.meaning(code, token)),
        None => {
            let word = code.macro_word_at(offset)?;
            let declared = unit.global(&code.file.text[word.clone()])?;
            (word, Meaning::Uses(declared))
        }
    };
    let word = &code.file.text[range.clone()];
    match meaning {
        Meaning::Declares(declared) | Meaning::Uses(declared) => {
            let mut paragraphs = vec![declared.documentation()];
            paragraphs.extend(program.bindings_of(declared));
            Some(Hover {
                range,
                code: in_full(unit, &resolver, declared),
                documentation: paragraphs.join("\n\n").trim().to_owned(),
            })
        }
        Meaning::Part(ty) => Some(Hover {
            code: format!("{word}: {}", ty.spelt(code.language)),
            range,
            documentation: String::new(),
        }),
        Meaning::UnknownMember => None,
        Meaning::Word => of_word(code, code.word_at(offset)?),
    }
}

fn of_word(code: &Code, token: usize) -> Option<Hover> {
    let word = code.text(token);
    let is_in_attribute = (code.brackets.around(token)).is_some_and(|at| code.before(at, 2) == "@");
    let sections: &[&str] = match code.before(token, 1) {
        "." => &[],
        _ if code.is_glsl() => &["glsl keywords", "glsl qualifiers", "glsl types"],
        "@" => &["attributes"],
        _ if is_in_attribute => &["builtin", "interpolate"],
        _ => &["wgsl keywords", "wgsl types", "spaces", "access", "texels"],
    };
    let mut entries = sections
        .iter()
        .filter_map(|one| glossary::meaning(one, word));
    if let Some(entry) = entries.next() {
        return Some(entry.hover(code.range(token)));
    }
    Some(Hover {
        range: code.range(token),
        code: word.to_owned(),
        documentation: Type::built_in(word, &[], code.language)?.explained(code.language)?,
    })
}

/// With a struct's fields, and a function's overloads.
fn in_full<'a>(unit: &'a Unit, resolver: &Resolver<'a>, declared: Declared<'a>) -> String {
    let is_overloaded = declared.code.is_glsl() || unit.origin(declared.code) == Origin::BuiltIn;
    match declared.form {
        Form::Function if is_overloaded => {
            let overloads = unit.overloads(declared).into_iter();
            let mut lines: Vec<String> = overloads.map(|one| describe(resolver, one)).collect();
            lines.dedup();
            lines.join("\n")
        }
        Form::Struct => {
            let separator = if declared.code.is_glsl() { ';' } else { ',' };
            let mut text = format!("struct {} {{\n", declared.name());
            for field in declared.children() {
                text += &format!("    {}{separator}\n", describe(resolver, field));
            }
            text + "}"
        }
        _ => describe(resolver, declared),
    }
}

/// On one line, with the type that WGSL lets one leave out.
pub(in crate::language) fn describe<'a>(resolver: &Resolver<'a>, declared: Declared<'a>) -> String {
    let code = declared.code;
    let mut line = match declared.form {
        Form::Function => return signature::of(declared).label,
        Form::Macro => {
            let lines = code.file.text[declared.whole.clone()].lines();
            return lines.take(1).collect();
        }
        // Other names may stand between the type and this one.
        _ if code.is_glsl() && declared.form != Form::Struct => {
            let name = code.tokens_before(declared.name_range.start);
            let before = code.spelt(declared.head.start..declared.written_type.end);
            format!("{before} {}", code.spelt(name..declared.head.end))
        }
        _ => code.spelt(declared.head.clone()),
    };

    let is_value = matches!(declared.form, Form::Variable | Form::Let | Form::Constant);
    if is_value
        && declared.written_type.is_empty()
        && let Some(ty) = resolver.type_of(declared)
    {
        line += &format!(": {}", ty.spelt(code.language));
    }
    let is_short = (1..=MAX_VALUE_BYTES).contains(&code.extent(declared.value.clone()).len());
    if is_short && matches!(declared.form, Form::Constant | Form::Alias) {
        line += &format!(" = {}", code.spelt(declared.value.clone()));
    }
    line
}

pub(in crate::language) fn outline(unit: &Unit, code: &Code) -> Vec<Heading> {
    let resolver = Resolver::new(unit);
    let mut headings = Vec::new();
    for declared in code.declared().filter(|one| one.is_global()) {
        let fields = declared.children().filter(|one| one.form == Form::Field);
        headings.push(Heading {
            children: fields.map(|field| heading(&resolver, field)).collect(),
            ..heading(&resolver, declared)
        });
    }
    headings.sort_by_key(|heading| heading.name_range.start);
    headings
}

fn heading<'a>(resolver: &Resolver<'a>, declared: Declared<'a>) -> Heading {
    Heading {
        name: declared.name().to_owned(),
        detail: describe(resolver, declared),
        kind: declared.kind(),
        range: declared.whole.clone(),
        name_range: declared.name_range.clone(),
        children: Vec::new(),
    }
}
