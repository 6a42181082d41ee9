//! Finds WGSL's declarations. Each starts with a keyword, so a broken statement hides nothing after it.

use std::ops::Range;

use super::declaration::scope_in;
use super::{Code, Declaration, Form};
use crate::language::glossary;
use crate::shader::lexer::TokenKind;

pub(super) fn is_keyword(word: &str) -> bool {
    glossary::meaning("wgsl keywords", word).is_some()
}

pub(super) fn declarations(code: &Code) -> Vec<Declaration> {
    let mut found = Vec::new();
    for token in 0..code.tokens.len() {
        match code.text(token) {
            "fn" if code.is_name(token + 1) => add_function(code, token, &mut found),
            "struct" if code.is_name(token + 1) => add_struct(code, token, &mut found),
            "var" => found.extend(value(code, token, Form::Variable)),
            "let" => found.extend(value(code, token, Form::Let)),
            "const" | "override" => found.extend(value(code, token, Form::Constant)),
            "alias" => found.extend(value(code, token, Form::Alias)),
            _ => {}
        }
    }
    found
}

fn add_function(code: &Code, keyword: usize, found: &mut Vec<Declaration>) {
    let open = keyword + 2;
    let has_arguments = code.text(open) == "(";
    let mut function = Declaration::new(Form::Function, code.range(keyword + 1));

    let mut next = if has_arguments {
        code.brackets.after(open)
    } else {
        open
    };
    if code.text(next) == "-" && code.text(next + 1) == ">" {
        let start = after_attributes(code, next + 2);
        next = end_of_type(code, start);
        function.written_type = start..next;
    }
    function.head = keyword..next;

    let body = after_attributes(code, next);
    let mut scope = None;
    if code.text(body) == "{" {
        next = code.brackets.after(body);
        scope = Some(scope_in(code, body, code.range(body).end));
    }
    function.whole = code.extent(first_attribute(code, keyword)..next);

    let parent = Some(found.len());
    found.push(function);
    if has_arguments {
        for argument in typed_names(code, open, Form::Argument) {
            found.push(Declaration {
                parent,
                scope: scope.clone(),
                ..argument
            });
        }
    }
}

fn add_struct(code: &Code, keyword: usize, found: &mut Vec<Declaration>) {
    let open = keyword + 2;
    let has_fields = code.text(open) == "{";
    let end = if has_fields {
        code.brackets.after(open)
    } else {
        open
    };

    let parent = Some(found.len());
    found.push(Declaration {
        whole: code.extent(keyword..end),
        head: keyword..open,
        ..Declaration::new(Form::Struct, code.range(keyword + 1))
    });
    if has_fields {
        let fields = typed_names(code, open, Form::Field);
        found.extend(fields.map(|field| Declaration { parent, ..field }));
    }
}

/// Each `name: type` directly inside a bracket.
fn typed_names(code: &Code, open: usize, form: Form) -> impl Iterator<Item = Declaration> {
    let names = (open + 1..code.brackets.end(open)).filter(move |&token| {
        let is_direct = code.brackets.around(token) == Some(open);
        code.text(token + 1) == ":" && is_direct && code.is(token, TokenKind::Word)
    });
    names.map(move |name| {
        let end = end_of_type(code, name + 2);
        Declaration {
            whole: code.extent(first_attribute(code, name)..end),
            head: name..end,
            written_type: name + 2..end,
            ..Declaration::new(form, code.range(name))
        }
    })
}

/// `KEYWORD<space> name: type = value;`, of which only the keyword and the name are needed.
fn value(code: &Code, keyword: usize, form: Form) -> Option<Declaration> {
    let name = end_of_template(code, keyword + 1);
    if !code.is_name(name) {
        return None;
    }
    let mut declaration = Declaration::new(form, code.range(name));

    let mut next = name + 1;
    if code.text(next) == ":" {
        declaration.written_type = next + 1..end_of_type(code, next + 1);
        next = declaration.written_type.end;
    }
    declaration.head = keyword..next;
    if code.text(next) == "=" {
        declaration.value = expression_from(code, next + 1);
        next = declaration.value.end;
    }

    let mut start_of_scope = code.range(next).start;
    if code.text(next) == ";" {
        start_of_scope += 1;
        next += 1;
    }
    declaration.whole = code.extent(first_attribute(code, keyword)..next);
    if let Some(open) = code.brackets.around(keyword) {
        declaration.scope = Some(scope_in(code, open, start_of_scope));
    }
    Some(declaration)
}

/// Up to the `;`, or to whatever shows that one is missing.
fn expression_from(code: &Code, start: usize) -> Range<usize> {
    let mut end = start;
    loop {
        match code.text(end) {
            "true" | "false" => {}
            ";" | "{" | "}" | "@" | "" => return start..end,
            _ if code.is_keyword(end) => return start..end,
            _ => {}
        }
        end += 1;
    }
}

pub(super) fn end_of_type(code: &Code, start: usize) -> usize {
    // A name before a colon starts the next field.
    if !code.is_name(start) || code.text(start + 1) == ":" {
        return start;
    }
    end_of_template(code, start + 1)
}

/// After the `<…>` at `open`, if there is one.
fn end_of_template(code: &Code, open: usize) -> usize {
    if code.text(open) != "<" {
        return open;
    }
    let mut depth = 0;
    let mut token = open;
    loop {
        match code.text(token) {
            "<" => depth += 1,
            ">" if depth == 1 => return token + 1,
            ">" => depth -= 1,
            "(" => token = code.brackets.end(token),
            ";" | ":" | "=" | "{" | "}" | ")" | "" => return token,
            _ => {}
        }
        token += 1;
    }
}

/// Where the attributes before a token start.
fn first_attribute(code: &Code, mut token: usize) -> usize {
    while let Some(last) = token.checked_sub(1) {
        let after_name = code.brackets.opener(last).unwrap_or(token);
        if code.before(after_name, 2) != "@" {
            break;
        }
        token = after_name - 2;
    }
    token
}

fn after_attributes(code: &Code, mut token: usize) -> usize {
    while code.text(token) == "@" {
        token += 2;
        if code.text(token) == "(" {
            token = code.brackets.after(token);
        }
    }
    token
}
