//! Finds GLSL's declarations: wherever a name follows a type, and in each `#define`.

use std::ops::Range;

use super::declaration::scope_in;
use super::file::words_in;
use super::types::Type;
use super::{Code, Declaration, Form};
use crate::language::glossary;
use crate::shader::Language;

pub(super) fn is_keyword(word: &str) -> bool {
    is_qualifier(word) || glossary::meaning("glsl keywords", word).is_some()
}

pub(super) fn is_reserved(word: &str) -> bool {
    const UNUSED_HERE: &str = "\
        active asm cast centroid class double enum extern external fixed goto half inline input \
        interface invariant long namespace output public short sizeof smooth static template this \
        typedef union unsigned using volatile";
    let is_unused = UNUSED_HERE.split(' ').any(|own| own == word);
    is_keyword(word) || is_built_in_type(word) || is_unused || word.starts_with("gl_")
}

fn is_qualifier(word: &str) -> bool {
    glossary::meaning("glsl qualifiers", word).is_some()
}

fn is_built_in_type(word: &str) -> bool {
    word == "void" || Type::built_in(word, &[], Language::Glsl).is_some()
}

pub(super) fn declarations(code: &Code) -> Vec<Declaration> {
    let mut found = Vec::new();
    let mut token = 0;
    while token < code.tokens.len() {
        let is_struct = code.text(token) == "struct" && code.text(token + 2) == "{";
        if is_struct {
            token = add_struct(code, token, &mut found);
            continue;
        }
        let is_top_level = code.brackets.around(token).is_none();
        match name_after_type(code, token) {
            Some(name) if is_top_level && code.text(name + 1) == "(" => {
                token = add_function(code, token..name, &mut found);
            }
            Some(name) => {
                found.extend(variables(code, token..name, name));
                token = name;
            }
            None => token += 1,
        }
    }
    found.extend(code.directives.iter().filter_map(|line| define(code, line)));
    found
}

/// If a type starts at `start`, and is followed by a name that it declares.
fn name_after_type(code: &Code, start: usize) -> Option<usize> {
    let mut name = start + 1;
    if code.text(name) == "[" {
        name = code.brackets.after(name);
    }
    if !code.is_name(start) || !code.is_name(name) || is_built_in_type(code.text(name)) {
        return None;
    }
    // A half-typed word, and the first of the next line, are no declaration.
    let is_on_one_line = !code.file.text[code.extent(start..name + 1)].contains('\n');
    let is_likely = is_on_one_line || is_built_in_type(code.text(start));
    (is_likely && code.before(start, 1) != ".").then_some(name)
}

fn first_qualifier(code: &Code, mut token: usize) -> usize {
    while is_qualifier(code.before(token, 1)) {
        token -= 1;
    }
    token
}

/// Gives the token after its arguments.
fn add_function(code: &Code, result: Range<usize>, found: &mut Vec<Declaration>) -> usize {
    let open = result.end + 1;
    let body = code.brackets.after(open);
    let has_body = code.text(body) == "{";
    let end = if has_body {
        code.brackets.after(body)
    } else {
        body
    };

    let parent = Some(found.len());
    let first = first_qualifier(code, result.start);
    found.push(Declaration {
        whole: code.extent(first..end),
        head: first..body,
        written_type: result.clone(),
        ..Declaration::new(Form::Function, code.range(result.end))
    });

    for token in open + 1..code.brackets.end(open) {
        if let Some(name) = name_after_type(code, token) {
            found.push(Declaration {
                form: Form::Argument,
                parent,
                scope: has_body.then(|| scope_in(code, body, code.range(body).end)),
                ..variable(code, token..name, name).0
            });
        }
    }
    body
}

/// Gives the token after its fields.
fn add_struct(code: &Code, keyword: usize, found: &mut Vec<Declaration>) -> usize {
    let open = keyword + 2;
    let after = code.brackets.after(open);
    let parent = Some(found.len());
    found.push(Declaration {
        whole: code.extent(keyword..after),
        head: keyword..open,
        ..Declaration::new(Form::Struct, code.range(keyword + 1))
    });

    for token in open + 1..code.brackets.end(open) {
        let Some(name) = name_after_type(code, token) else {
            continue;
        };
        for field in variables(code, token..name, name) {
            found.push(Declaration {
                form: Form::Field,
                parent,
                scope: None,
                ..field
            });
        }
    }

    // As in `struct Ray { … } ray;`.
    if code.is_name(after) && matches!(code.text(after + 1), ";" | "," | "=" | "[") {
        found.extend(variables(code, keyword + 1..open, after));
    }
    after
}

/// Each of `a = 1, b[2], c`.
fn variables(code: &Code, written_type: Range<usize>, mut name: usize) -> Vec<Declaration> {
    let mut found = Vec::new();
    loop {
        let (declaration, next) = variable(code, written_type.clone(), name);
        found.push(declaration);
        if code.text(next) != "," || !code.is_name(next + 1) || code.is_name(next + 2) {
            return found;
        }
        name = next + 1;
    }
}

/// Also gives the token after it.
fn variable(code: &Code, written_type: Range<usize>, name: usize) -> (Declaration, usize) {
    let first = first_qualifier(code, written_type.start);
    let is_constant = (first..written_type.start).any(|token| code.text(token) == "const");
    let form = if is_constant {
        Form::Constant
    } else {
        Form::Variable
    };
    let mut declaration = Declaration::new(form, code.range(name));

    let mut next = name + 1;
    if code.text(next) == "[" {
        declaration.is_array = true;
        next = code.brackets.after(next);
    }
    declaration.head = first..next;
    if code.text(next) == "=" {
        declaration.value = next + 1..end_of_value(code, next + 1);
        next = declaration.value.end;
    }

    declaration.whole = code.extent(first..next);
    if let Some(open) = code.brackets.around(written_type.start) {
        declaration.scope = Some(scope_in(code, open, code.range(next).start + 1));
    }
    declaration.written_type = written_type;
    (declaration, next)
}

fn end_of_value(code: &Code, mut token: usize) -> usize {
    loop {
        match code.text(token) {
            "(" | "[" | "{" => token = code.brackets.after(token),
            "," | ";" | ")" | "}" | "return" | "if" | "for" | "" => return token,
            _ if name_after_type(code, token).is_some() => return token,
            _ => token += 1,
        }
    }
}

/// The words after the `#`.
fn directive_words(code: &Code, line: &Range<usize>) -> Vec<Range<usize>> {
    words_in(&code.file.text, line.start + 1..line.end).collect()
}

fn define(code: &Code, line: &Range<usize>) -> Option<Declaration> {
    let [directive, name, ..] = &directive_words(code, line)[..] else {
        return None;
    };
    (&code.file.text[directive.clone()] == "define").then(|| Declaration {
        whole: line.clone(),
        ..Declaration::new(Form::Macro, name.clone())
    })
}

/// The names between the brackets of `#define NAME(a, b)`.
pub(super) fn macro_arguments(code: &Code, name: &Range<usize>) -> Option<Vec<String>> {
    let (inside, _) = code.file.text[name.end..]
        .strip_prefix('(')?
        .split_once(')')?;
    Some(inside.split(',').map(|one| one.trim().into()).collect())
}

/// The names that directives use, without a macro's own name and its arguments.
pub(super) fn macro_words(code: &Code) -> Vec<Range<usize>> {
    let text = &code.file.text;
    let mut found = Vec::new();
    for line in &code.directives {
        let words = directive_words(code, line);
        let [directive, name, body @ ..] = &words[..] else {
            continue;
        };
        match &text[directive.clone()] {
            "define" => {
                let arguments = macro_arguments(code, name).unwrap_or_default();
                let is_free = |word: &&Range<usize>| {
                    !arguments.iter().any(|own| *own == text[(*word).clone()])
                };
                found.extend(body.iter().filter(is_free).cloned());
            }
            "if" | "ifdef" | "ifndef" | "elif" | "undef" => found.extend_from_slice(&words[1..]),
            _ => {}
        }
    }
    found
}
