//! Operators whose operands do not go together.

use super::{converting, described, immutable, mismatch};
use crate::shader::wgsl::errors::code::{Tokens, one};
use crate::shader::wgsl::errors::expression::{
    Expression, as_operand, operand_at, operand_before, without_brackets,
};
use crate::shader::wgsl::errors::mistake::Mistake;
use crate::shader::wgsl::errors::search::Site;
use crate::shader::wgsl::errors::types::{Scalar, Type, Value};

const ORDERINGS: [&str; 4] = ["<", ">", "<=", ">="];

/// `x ** 2` parses, as `x` times what `2` points at.
pub(super) fn power(site: &Site<'_>, expression: &Expression) -> Option<Mistake> {
    let code = site.code;
    let Expression::Binary { operator, .. } = *expression else {
        return None;
    };
    let sign = operator..operator + 2;
    (code.source(&sign) == "**").then(|| with_pow(site, &sign, "WGSL has no `**`".to_owned()))
}

fn with_pow(site: &Site<'_>, sign: &Tokens, message: String) -> Mistake {
    let mistake = site.code.mistake(sign, message);
    match power_around(site, sign) {
        Some((tokens, mended)) => mistake.write(site.code.replace(&tokens, mended)),
        None => mistake.help("write `pow(x, y)`"),
    }
}

fn power_around(site: &Site<'_>, sign: &Tokens) -> Option<(Tokens, String)> {
    let code = site.code;
    let base = site.value(&operand_before(code, sign.start)?)?;
    let exponent = site.value(&operand_at(code, sign.end)?)?;
    let whole = base.tokens.start..exponent.tokens.end;

    // `pow` is not defined below zero, where a square is.
    if matches!(code.source(&exponent.tokens), "2" | "2." | "2.0") {
        let factor = code.source(&base.tokens);
        return Some((whole, format!("({factor} * {factor})")));
    }
    let floats = Type::Vector(base.ty.components()?.0, Scalar::F32);
    let mended = format!(
        "pow({}, {})",
        base.converted(code, &floats)?,
        exponent.converted(code, &floats)?
    );
    Some((whole, mended))
}

pub(super) fn binary(
    site: &Site<'_>,
    left: &Tokens,
    operator: usize,
    right: &Tokens,
) -> Option<Mistake> {
    let code = site.code;
    let whole = left.start..right.end;
    let sign = code.at(operator);
    if ORDERINGS.contains(&sign)
        && let Some(first) = code.find(left, &ORDERINGS)
    {
        let middle = code.source(&(first + 1..operator));
        let mended = format!(
            "{} && {middle} {sign} {}",
            code.source(left),
            code.source(right)
        );
        return Some(
            code.mistake(&whole, "comparisons cannot be chained")
                .retype(mended),
        );
    }
    let left = site.value(left)?;
    let right = site.value(right)?;
    let message = format!("`{sign}` cannot combine `{}` and `{}`", left.ty, right.ty);
    let mistake = code.mistake(&whole, message);

    let (Some((left_size, left_scalar)), Some((right_size, right_scalar))) =
        (left.ty.components(), right.ty.components())
    else {
        return Some(not_both_vectors(site, [&left, &right], sign, mistake));
    };
    let sizes = [left_size, right_size];
    let scalar = Scalar::common(&[left_scalar, right_scalar]);

    let wanted = match sign {
        "&&" | "||" if sizes != [1, 1] => {
            return Some(mistake.help("each side must be one `bool`: put `all(…)` or `any(…)` around a vector's comparison"));
        }
        "&&" | "||" => [Type::BOOL, Type::BOOL],
        "^" if scalar.is_float() => {
            let message = format!(
                "`^` is not a power: it flips the bits of integers, and this has `{}` and `{}`",
                left.ty, right.ty
            );
            return Some(with_pow(site, &one(operator), message));
        }
        "&" | "|" | "<<" | ">>"
            if left_scalar.is_float() || (scalar.is_float() && sign.len() == 1) =>
        {
            return Some(mistake.help("it works on the bits of integers: convert with `u32(…)`"));
        }
        "<<" | ">>" => [left.ty.clone(), Type::Vector(left_size, Scalar::U32)],
        _ => {
            let takes_a_scalar = matches!(sign, "+" | "-" | "*" | "/" | "%");
            let size = sizes
                .into_iter()
                .filter(|&size| size > 1)
                .min()
                .unwrap_or(1);
            sizes.map(|own| Type::Vector(if own == 1 && takes_a_scalar { 1 } else { size }, scalar))
        }
    };
    let [left_wanted, right_wanted] = wanted;
    let mistake = mistake.help("WGSL converts nothing by itself");
    converting(
        site,
        &[(&left, left_wanted), (&right, right_wanted)],
        mistake,
    )
}

fn not_both_vectors(
    site: &Site<'_>,
    operands: [&Value; 2],
    sign: &str,
    mistake: Mistake,
) -> Mistake {
    for operand in operands {
        if operand.ty.to_string().starts_with("ptr<") {
            let read = format!("*{}", site.code.source(&operand.tokens));
            return mistake
                .help("read the pointer")
                .write(site.code.replace(&operand.tokens, format!("({read})")));
        }
    }
    let help = match operands.map(|operand| &operand.ty) {
        [matrix @ Type::Matrix { columns: size, .. }, Type::Vector(2.., _)] | [Type::Vector(2.., _), matrix @ Type::Matrix { rows: size, .. }] if sign == "*" => {
            format!("`{matrix}` multiplies `vec{size}f`: add or drop components, as in `vec4f(p, 1.0)` or `p.xy`")
        }
        [Type::Other(_), _] | [_, Type::Other(_)] => "operators work on numbers and vectors: take a member with `.`, or an element with `[ ]`".into(),
        _ => "a matrix can be multiplied by `f32`, a vector or a matrix that fits, and added to its like".into(),
    };
    mistake.help(help)
}

pub(super) fn unary(site: &Site<'_>, operator: usize, operand: &Tokens) -> Option<Mistake> {
    let code = site.code;
    let sign = code.at(operator);
    let value = site.value(operand)?;
    let whole = operator..operand.end;
    let mistake = |takes: &str| {
        code.mistake(
            &whole,
            format!("`{sign}` takes {takes}, but {}", described(site, &value)),
        )
    };
    match (sign, value.ty.components()) {
        ("&", _) => immutable::explain(site, &value),
        ("*", _) => {
            Some(mistake("a pointer").mend("remove the `*`", vec![code.remove(&one(operator))]))
        }
        ("!", Some((1, scalar))) => Some(mistake("`bool`").retype(format!(
            "({} == {})",
            as_operand(code, operand),
            scalar.literal(0)
        ))),
        ("-", Some((size, Scalar::U32 | Scalar::Bool))) => {
            let signed = Type::Vector(size, Scalar::I32);
            let bare = code.source(&without_brackets(code, operand));
            Some(mistake("a signed number").retype(format!("-{signed}({bare})")))
        }
        ("~", Some((size, _))) => mismatch(
            site,
            &value,
            &Type::Vector(size, Scalar::U32),
            "`~` takes integers, such as",
        ),
        _ => Some(
            mistake("a number or a vector that suits it")
                .help("apply it to one member or component"),
        ),
    }
}
