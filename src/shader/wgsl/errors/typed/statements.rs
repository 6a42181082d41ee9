//! A statement that is refused: first its expressions, then how they fit into it.

use super::{assignment, explain_refused, explain_within, mismatch};
use crate::shader::lexer::TokenKind;
use crate::shader::wgsl::errors::code::{Tokens, is_assignment, one};
use crate::shader::wgsl::errors::expression::{Call, without_brackets};
use crate::shader::wgsl::errors::mistake::{Mistake, quoted};
use crate::shader::wgsl::errors::names::wgsl_type;
use crate::shader::wgsl::errors::scope;
use crate::shader::wgsl::errors::search::{Failure, Site};
use crate::shader::wgsl::errors::types::{Scalar, Type};
use crate::shader::wgsl::errors::wording::Clue;

/// `tokens` lack the `;` or the `{`.
pub(super) fn explain(site: &Site<'_>, tokens: &Tokens, failure: &Failure) -> Option<Mistake> {
    let code = site.code;
    if tokens.is_empty() {
        return None;
    }
    let rest = tokens.start + 1..tokens.end;
    match code.at(tokens.start) {
        "let" | "var" | "const" | "override" => declaration(site, tokens, failure),
        "return" => returned(site, tokens),
        "else" => explain(site, &rest, failure),
        "break" if code.at(rest.start) == "if" && !failure.said.contains("continuing") => {
            explain(site, &rest, failure)
        }
        "if" | "while" => condition(site, &rest),
        "for" => for_loop(site, rest.start),
        "switch" => switch(site, tokens, failure),
        _ => simple(site, tokens, failure),
    }
}

fn simple(site: &Site<'_>, tokens: &Tokens, failure: &Failure) -> Option<Mistake> {
    let code = site.code;
    let changes =
        |&token: &usize| is_assignment(code.at(token)) || matches!(code.at(token), "++" | "--");
    if let Some(operator) = code.outermost(tokens).find(changes) {
        return assignment::explain(site, tokens, operator);
    }

    let call = Call::at(code, tokens.start)?;
    if failure.said.starts_with("unused return value") {
        let name = code.source(&call.callee);
        let mistake = code.mistake(tokens, format!("the result of `{name}` is not used"));
        return Some(mistake.help(format!(
            "it changes none of its arguments: assign the result, as in `x = {name}(…)`"
        )));
    }
    Some(explain_refused(site, tokens, failure))
}

fn declaration(site: &Site<'_>, tokens: &Tokens, failure: &Failure) -> Option<Mistake> {
    let code = site.code;
    let name = code.skip(tokens.start);
    if let Some(mistake) = variable_length(site, tokens, failure) {
        return Some(mistake);
    }
    let equals = code.find(tokens, &["="])?;
    let value = equals + 1..tokens.end;
    if let Some(mistake) = explain_within(site, &value) {
        return Some(mistake);
    }

    if failure.words.clue == Clue::NotConstant {
        let message = format!(
            "`{}` must be known before the shader runs, but {} is not",
            code.at(name),
            quoted(code.source(&value))
        );
        let mistake = code.mistake(&value, message);
        return Some(match site.item.header {
            Some(_) => mistake.mend(
                "write `let` for `const`",
                vec![code.replace(&one(tokens.start), "let")],
            ),
            None => mistake.help("work it out inside a function, with `let`"),
        });
    }

    let declared = name + 2..equals;
    if code.at(name + 1) != ":" || wgsl_type(site, &declared).is_none() {
        return None;
    }
    let found = site.value(&value)?;
    let demand = format!("`{}` is declared as", code.at(name));
    let mistake = mismatch(site, &found, &site.type_named(&declared), &demand)?;
    if found.ty.is_supplied() {
        return Some(mistake);
    }
    let title = format!("declare it as `{}`", found.ty);
    Some(mistake.offer(title, vec![code.replace(&declared, found.ty.to_string())]))
}

/// `array<f32, n>`, where `n` is no constant.
fn variable_length(site: &Site<'_>, tokens: &Tokens, failure: &Failure) -> Option<Mistake> {
    let code = site.code;
    let at = code.token_at(failure.place.as_ref()?.start);
    let is_in_type =
        tokens.contains(&at) && code.before(at) == "," && code.at(at + 1).starts_with('>');
    if failure.words.clue != Clue::NotConstant || !is_in_type {
        return None;
    }
    let name = code.at(at);
    let mistake = code.mistake(
        &one(at),
        format!("an array's length must be a constant, and `{name}` is not one"),
    );
    let is_plain_number = |&declared: &usize| {
        code.before(declared) == "let"
            && code.is(declared + 2, TokenKind::Number)
            && code.at(declared + 3) == ";"
    };
    Some(
        match scope::declaration(code, site.item, at).filter(is_plain_number) {
            Some(declared) => mistake.mend(
                format!("declare `{name}` with `const`"),
                vec![code.replace(&one(declared - 1), "const")],
            ),
            None => mistake.help("give it the most that it will need, as a number or a `const`"),
        },
    )
}

fn returned(site: &Site<'_>, tokens: &Tokens) -> Option<Mistake> {
    let code = site.code;
    let header = site.item.header.as_ref()?;
    let name = code.at(header.name);
    let value = tokens.start + 1..tokens.end;
    let wanted = header.result.as_ref().map(|result| site.type_named(result));
    if value.is_empty() {
        let message = format!(
            "`{name}` returns `{}`, but this `return` gives nothing",
            wanted?
        );
        return Some(
            code.mistake(tokens, message)
                .help("say what to return, or use `discard;` to drop the pixel"),
        );
    }
    if let Some(mistake) = explain_within(site, &value) {
        return Some(mistake);
    }

    let found = site.value(&value)?;
    let Some(wanted) = wanted else {
        if found.ty.is_supplied() {
            return None;
        }
        let is_fragment = code.find(&site.item.tokens, &["fragment"]).is_some();
        let binding = if is_fragment { "@location(0) " } else { "" };
        let result = format!("-> {binding}{}", found.ty);
        let message = format!(
            "`{name}` declares no result, but this returns `{}`",
            found.ty
        );
        let edit = code.insert_after(header.closer, format!(" {result}"));
        return Some(
            code.mistake(&value, message)
                .mend(format!("add `{result}` after its parameters"), vec![edit]),
        );
    };
    mismatch(site, &found, &wanted, &format!("`{name}` returns"))
}

fn condition(site: &Site<'_>, tokens: &Tokens) -> Option<Mistake> {
    let code = site.code;
    let tokens = without_brackets(code, tokens);
    if let Some(mistake) = explain_within(site, &tokens) {
        return Some(mistake);
    }
    let found = site.value(&tokens)?;
    if let Type::Vector(2.., Scalar::Bool) = found.ty {
        let text = code.source(&tokens);
        let message = format!(
            "a condition must be `bool`, but {} is `{}`",
            quoted(text),
            found.ty
        );
        let [likely, other] = if code.find(&tokens, &["!="]).is_some() {
            ["any", "all"]
        } else {
            ["all", "any"]
        };
        return Some(
            code.mistake(&tokens, message)
                .retype(format!("{likely}({text})"))
                .retype(format!("{other}({text})")),
        );
    }
    mismatch(site, &found, &Type::BOOL, "a condition must be")
}

fn for_loop(site: &Site<'_>, opener: usize) -> Option<Mistake> {
    let code = site.code;
    let [start, test, step] = &code.split(&code.inside(opener)?, ";")[..] else {
        return None;
    };
    let explain_alone = |site: &Site<'_>, part: &Tokens| {
        let failure = site.refusal(&format!("{};", code.source(part)))?;
        explain(site, part, &failure)
    };
    let inside = site.after(start);
    explain_alone(site, start)
        .or_else(|| {
            if test.is_empty() {
                None
            } else {
                condition(&inside, test)
            }
        })
        .or_else(|| explain_alone(&inside, step))
}

fn switch(site: &Site<'_>, tokens: &Tokens, failure: &Failure) -> Option<Mistake> {
    let code = site.code;
    if failure.words.clue == Clue::MissingDefault {
        let last = code.partner(tokens.end)? - 1;
        let edit = code.insert_after(
            last,
            format!("\n{}default: {{}}", code.indent(tokens.end + 1)),
        );
        let mistake = code.mistake(&one(tokens.start), &failure.words.message);
        return Some(mistake.mend("add `default: {}`", vec![edit]));
    }
    let selector = without_brackets(code, &(tokens.start + 1..tokens.end));
    explain_within(site, &selector).or_else(|| {
        mismatch(
            site,
            &site.value(&selector)?,
            &Type::I32,
            "`switch` chooses by `u32` or",
        )
    })
}
