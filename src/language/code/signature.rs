//! The signatures of the call around the caret.

use super::comments::annotations_in;
use super::glsl::macro_arguments;
use super::syntax::{split_template, start_of_callee};
use super::types::Type;
use super::{Code, Declared, Form, Resolver, Unit};
use crate::language::{Call, Signature, glossary};
use crate::shader::Language;

pub(in crate::language) fn call(unit: &Unit, code: &Code, caret: usize) -> Option<Call> {
    if let Some(call) = in_annotation(code, caret) {
        return Some(call);
    }
    let before_caret = code.tokens_before(caret);
    let mut open = code.open_bracket(before_caret)?;
    let callee = loop {
        match code.text(open) {
            "{" => return None,
            "(" if let Some(callee) = start_of_callee(code, open) => break callee,
            _ => open = code.brackets.around(open)?,
        }
    };

    let name = code.text(callee);
    let is_declaration = code
        .named(name)
        .any(|one| one.name_range == code.range(callee));
    if is_declaration || code.before(callee, 1) == "@" {
        return None;
    }
    let signatures = match unit.lookup(code, name, caret) {
        Some(function) if function.form == Form::Function => {
            let mut all: Vec<Signature> = unit.overloads(function).into_iter().map(of).collect();
            // A GLSL prototype repeats its function.
            all.dedup_by(|a, b| a.label == b.label);
            all
        }
        Some(declared) if declared.form == Form::Macro => {
            let arguments = macro_arguments(declared.code, &declared.name_range)?;
            vec![Signature::new(name, &arguments, "")]
        }
        _ => {
            let made = Resolver::new(unit).written(code, callee..open)?;
            constructors(&code.spelt(callee..open), &made, code.language)
        }
    };

    let parts = split_template(code, open + 1..before_caret);
    let finished = parts.iter().filter(|part| part.end < before_caret).count();
    Call::new(signatures, finished)
}

/// Of a function, or of a struct's constructor.
pub(super) fn of(declared: Declared<'_>) -> Signature {
    let code = declared.code;
    let name = declared.name();
    let spell = |child: Declared<'_>| match child.form {
        Form::Field if code.is_glsl() => format!("{} {}", child.type_name(), child.name()),
        _ => code.spelt(child.head.clone()),
    };
    let parameters: Vec<String> = declared.children().map(spell).collect();

    let result = declared.type_name();
    let (head, tail) = match declared.form {
        Form::Struct => (name.to_owned(), String::new()),
        _ if code.is_glsl() => (format!("{result} {name}"), String::new()),
        _ if result.is_empty() => (format!("fn {name}"), String::new()),
        _ => (format!("fn {name}"), format!(" -> {result}")),
    };
    Signature {
        documentation: declared.documentation(),
        ..Signature::new(&head, &parameters, &tail)
    }
}

fn constructors(name: &str, made: &Type<'_>, language: Language) -> Vec<Signature> {
    let typed = |parameter: &str, ty: &Type<'_>| match language {
        Language::Wgsl => format!("{parameter}: {}", ty.spelt(language)),
        Language::Glsl => format!("{} {parameter}", ty.spelt(language)),
    };
    let forms: Vec<Vec<String>> = match *made {
        Type::Struct(declared) => return vec![of(declared)],
        Type::Scalar(_) => vec![vec!["value".into()]],
        Type::Vector(size, scalar) => {
            let splits: &[&str] = match size {
                2 => &["x y", "a"],
                3 => &["x y z", "xy z", "x yz", "a"],
                _ => &["x y z w", "xyz w", "xy zw", "xy z w", "a"],
            };
            let part = |letters: &str| {
                let ty = Type::of_size(letters.len() as u8, scalar);
                typed(if letters == "a" { "all" } else { letters }, &ty)
            };
            let form = |split: &&str| split.split(' ').map(part).collect();
            splits.iter().map(form).collect()
        }
        Type::Matrix(columns, rows, scalar) => {
            let column = |c| typed(&format!("column{c}"), &Type::Vector(rows, scalar));
            let cell = |at| format!("c{}r{}", at / rows, at % rows);
            vec![
                (0..columns).map(column).collect(),
                (0..columns * rows).map(cell).collect(),
            ]
        }
        _ => Vec::new(),
    };

    let documentation = made.explained(language).unwrap_or_default();
    let signature = |parameters: &Vec<String>| Signature {
        documentation: documentation.clone(),
        ..Signature::new(name, parameters, "")
    };
    forms.iter().map(signature).collect()
}

fn in_annotation(code: &Code, caret: usize) -> Option<Call> {
    let comment = code.comment_at(caret)?;
    let annotations = annotations_in(code, &[comment]);
    let annotation = annotations.iter().rfind(|one| one.head.end < caret)?;
    let typed = &code.file.text[annotation.head.end..caret];
    if !typed.contains('(') || typed.matches('(').count() <= typed.matches(')').count() {
        return None;
    }

    let entry = glossary::meaning("annotations", annotation.name)?;
    Call::new(vec![entry.signature()?], typed.matches(',').count())
}
