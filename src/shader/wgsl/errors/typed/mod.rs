//! Code that parses and is still refused. naga says which part; the types of its parts say why.

mod access;
mod assignment;
mod builtins;
mod calls;
mod constructors;
mod declarations;
mod immutable;
mod operators;
mod statements;
mod textures;

use super::code::Tokens;
use super::expression::Expression;
use super::mistake::{Mistake, quoted};
use super::names;
use super::search::{Failure, Site, Stage};
use super::types::{Type, Value};
use super::wording::Clue;

pub(super) use textures::with_sampler;

pub(super) fn explain(site: &Site<'_>, failure: &Failure) -> Option<Mistake> {
    if let Some(mistake) = declarations::explain(site, failure) {
        return Some(mistake);
    }
    match &site.step {
        Some(step) => statements::explain(site, &(step.start..step.end - 1), failure),
        None if site.item.header.is_none() => {
            let tokens = &site.item.tokens;
            statements::explain(
                site,
                &(site.code.skip_attributes(tokens.start)..tokens.end - 1),
                failure,
            )
        }
        None => None,
    }
}

/// What is wrong within an expression, if anything is.
fn explain_within(site: &Site<'_>, tokens: &Tokens) -> Option<Mistake> {
    let failure = refusal(site, tokens)?;
    Some(explain_refused(site, tokens, &failure))
}

fn refusal(site: &Site<'_>, tokens: &Tokens) -> Option<Failure> {
    let text = site.code.source(tokens);
    let failure = site.refusal(&format!("_ = {text};"))?;

    // Alone, a literal has to be an `i32` or an `f32`, and a whole buffer cannot be read.
    let is_only_alone = failure.words.clue == Clue::LargeLiteral
        || site.refusal(&format!("_ = &({text});")).is_none();
    (!is_only_alone).then_some(failure)
}

fn explain_refused(site: &Site<'_>, tokens: &Tokens, failure: &Failure) -> Mistake {
    let expression = Expression::of(site.code, tokens);
    if let Some(mistake) = operators::power(site, &expression) {
        return mistake;
    }
    for part in expression.parts() {
        if let Some(mistake) = explain_within(site, &part) {
            return mistake;
        }
    }

    // naga may have stopped at another fault of the statement, before it came to this name.
    if failure.stage == Stage::UnknownName
        && failure.said.ends_with(&quoted(site.code.at(tokens.start)))
    {
        return names::explain_unknown(site, tokens.start);
    }

    let explained = match &expression {
        Expression::Binary {
            left,
            operator,
            right,
        } => operators::binary(site, left, *operator, right),
        Expression::Unary { operator, operand } => operators::unary(site, *operator, operand),
        Expression::Call(call) => calls::explain(site, call, failure),
        Expression::Member { base, field } => access::member(site, base, *field),
        Expression::Index { base, index } => access::index(site, base, index),
        Expression::Bracketed(_) | Expression::Plain => None,
    };
    explained.unwrap_or_else(|| {
        let words = &failure.words;
        site.code.mistake(tokens, &words.message).help(&words.help)
    })
}

/// For `found` where another type is wanted. `demand` says who wants it, as in "`wave` returns".
fn mismatch(site: &Site<'_>, found: &Value, wanted: &Type, demand: &str) -> Option<Mistake> {
    if found.ty.fits(wanted) {
        return None;
    }
    let code = site.code;
    let text = code.source(&found.tokens);
    let message = format!(
        "{demand} `{wanted}`, but {} is `{}`",
        quoted(text),
        found.ty
    );
    let mistake = code.mistake(&found.tokens, message);

    let is_pointer = |ty: &Type| ty.to_string().starts_with("ptr<");
    Some(match found.converted(code, wanted) {
        Some(converted) => mistake.retype(converted),
        None if is_pointer(wanted) && !is_pointer(&found.ty) => mistake.retype(format!("&{text}")),
        None if is_pointer(&found.ty) && !is_pointer(wanted) => match text.strip_prefix('&') {
            Some(variable) => mistake.retype(variable),
            None => mistake.retype(format!("*{text}")),
        },
        None if *wanted == Type::BOOL => {
            mistake.help("compare it with something, inside `all(…)` or `any(…)`")
        }
        None => mistake.help(format!("give `{wanted}` here, or change the declared type")),
    })
}

/// "`p` is `vec2f`".
fn described(site: &Site<'_>, value: &Value) -> String {
    format!(
        "{} is `{}`",
        quoted(site.code.source(&value.tokens)),
        value.ty
    )
}

/// Converts each value that does not fit its type, in one fix. `None` if all fit, or one cannot be converted.
fn converting(site: &Site<'_>, pairs: &[(&Value, Type)], mistake: Mistake) -> Option<Mistake> {
    let code = site.code;
    let mut edits = Vec::new();
    for (value, wanted) in pairs {
        if !value.ty.fits(wanted) {
            edits.push(code.replace(&value.tokens, value.converted(code, wanted)?));
        }
    }
    let written: Vec<String> = edits.iter().map(|(_, text)| quoted(text)).collect();
    (!edits.is_empty()).then(|| mistake.mend(format!("write {}", written.join(" and ")), edits))
}
