//! `=`, `+=` and `++` with the wrong type, or with a target that takes no assignment.

use super::{explain_within, immutable, mismatch};
use crate::shader::lexer::TokenKind;
use crate::shader::wgsl::errors::code::{Tokens, one};
use crate::shader::wgsl::errors::expression::{Expression, as_operand};
use crate::shader::wgsl::errors::mistake::{Mistake, quoted};
use crate::shader::wgsl::errors::scope;
use crate::shader::wgsl::errors::search::Site;
use crate::shader::wgsl::errors::types::{Scalar, Type, Value};

pub(super) fn explain(site: &Site<'_>, statement: &Tokens, operator: usize) -> Option<Mistake> {
    let code = site.code;
    let target = statement.start..operator;
    let value = operator + 1..statement.end;
    let sign = code.at(operator);
    if code.source(&target) == "_" {
        return explain_within(site, &value);
    }
    if let Some(mistake) = explain_within(site, &target) {
        return Some(mistake);
    }
    if !value.is_empty()
        && let Some(mistake) = explain_within(site, &value)
    {
        return Some(mistake);
    }

    let target = site.value(&target)?;
    if let Some(mistake) =
        swizzle(site, &target, operator, &value).or_else(|| immutable::explain(site, &target))
    {
        return Some(mistake);
    }
    let name = quoted(code.source(&target.tokens));
    if value.is_empty() {
        let (_, scalar) = target.ty.components()?;
        let mistake = code.mistake(
            statement,
            format!(
                "`{sign}` is for `i32` and `u32`, but {name} is `{}`",
                target.ty
            ),
        );
        return Some(mistake.retype(format!(
            "{} {}= {}",
            code.source(&target.tokens),
            &sign[..1],
            scalar.literal(1)
        )));
    }

    let found = site.value(&value)?;
    if let Some(mistake) = accidental_integer(site, &target, &found) {
        return Some(mistake);
    }
    let wanted = match (&target.ty, &found.ty) {
        (Type::Vector(size, _), _) if matches!(sign, "<<=" | ">>=") => {
            Type::Vector(*size, Scalar::U32)
        }
        (Type::Vector(_, scalar), Type::Vector(1, _)) if sign != "=" => Type::Vector(1, *scalar),
        _ => target.ty.clone(),
    };
    mismatch(site, &found, &wanted, &format!("`{sign}` on {name} takes"))
}

/// `var sum = 0;` makes an `i32`, which is seldom meant when a float is added.
fn accidental_integer(site: &Site<'_>, target: &Value, found: &Value) -> Option<Mistake> {
    let code = site.code;
    let declared = scope::declaration(code, site.item, target.tokens.start)?;
    let number = declared + 2;
    let is_bare_number = code.at(declared + 1) == "="
        && code.is(number, TokenKind::Number)
        && code.at(number + 1) == ";";
    let digits = code.at(number);
    if target.ty != Type::I32
        || !is_bare_number
        || digits.parse::<u32>().is_err()
        || !matches!(found.ty, Type::Vector(1, scalar) if scalar.is_float())
    {
        return None;
    }
    let name = code.at(declared);
    let message = format!(
        "`{name}` is `i32`, but {} is `f32`",
        quoted(code.source(&found.tokens))
    );
    let mistake = code.mistake(&found.tokens, message).note(
        code.bytes(&one(number)),
        "a number with no point makes it `i32`",
    );
    Some(mistake.mend(
        format!("start `{name}` from `{digits}.0`"),
        vec![code.replace(&one(number), format!("{digits}.0"))],
    ))
}

/// `p.xz = e` becomes `p = vec3f(e, p.y).xzy`, which works `e` out once.
fn swizzle(site: &Site<'_>, target: &Value, operator: usize, value: &Tokens) -> Option<Mistake> {
    let code = site.code;
    let Expression::Member { base, field } = Expression::of(code, &target.tokens) else {
        return None;
    };
    let vector = site.value(&base)?;
    let (size, _) = vector.ty.components()?;
    let assigned = code.at(field);
    if assigned.len() < 2 {
        return None;
    }
    let message = format!("WGSL cannot assign to several components, such as `.{assigned}`");
    let mistake = code.mistake(&target.tokens, message);

    let letters = if assigned.contains(['r', 'g', 'b', 'a']) {
        &"rgba"[..size]
    } else {
        &"xyzw"[..size]
    };
    let others: String = letters
        .chars()
        .filter(|&letter| !assigned.contains(letter))
        .collect();
    let order = format!("{assigned}{others}");
    let Some(mut edits) = immutable::edits_to_allow(site, &vector)
        .filter(|_| order.len() == size && !value.is_empty())
    else {
        return Some(mistake.help("assign to each component of a `var` on its own"));
    };

    let new_part = match code.at(operator).trim_end_matches('=') {
        "" => site.value(value)?.converted(code, &target.ty)?,
        sign => format!(
            "{} {sign} {}",
            code.source(&target.tokens),
            as_operand(code, value)
        ),
    };
    let name = code.source(&base);
    let mut whole = match others.as_str() {
        "" if order == letters => new_part,
        "" => format!("{}({new_part})", vector.ty),
        _ => format!(
            "{}({new_part}, {}.{others})",
            vector.ty,
            as_operand(code, &base)
        ),
    };
    if order != letters {
        whole.push('.');
        whole.extend(
            letters
                .chars()
                .filter_map(|letter| letters.chars().nth(order.find(letter)?)),
        );
    }

    let mended = format!("{name} = {whole}");
    let also = if edits.is_empty() {
        ""
    } else {
        ", with a `var`"
    };
    let title = format!("write {}{also}", quoted(&mended));
    edits.push(code.replace(&(base.start..value.end), mended));
    Some(mistake.mend(title, edits))
}
