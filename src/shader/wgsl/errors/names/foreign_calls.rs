//! The functions of GLSL and HLSL that WGSL has under another name, or in another form.

use crate::shader::wgsl::errors::expression::{Call, Expression, as_operand};
use crate::shader::wgsl::errors::mistake::Mistake;
use crate::shader::wgsl::errors::search::Site;
use crate::shader::wgsl::errors::typed::with_sampler;

const RENAMED: [(&str, &str); 19] = [
    ("dFdx", "dpdx"),
    ("dFdy", "dpdy"),
    ("ddx", "dpdx"),
    ("ddy", "dpdy"),
    ("inversesqrt", "inverseSqrt"),
    ("rsqrt", "inverseSqrt"),
    ("faceforward", "faceForward"),
    ("roundEven", "round"),
    ("lerp", "mix"),
    ("frac", "fract"),
    ("fabs", "abs"),
    ("ln", "log"),
    ("texelFetch", "textureLoad"),
    ("textureSize", "textureDimensions"),
    ("imageStore", "textureStore"),
    ("bitCount", "countOneBits"),
    ("floatBitsToUint", "bitcast<u32>"),
    ("floatBitsToInt", "bitcast<i32>"),
    ("uintBitsToFloat", "bitcast<f32>"),
];

const OPERATORS: [(&str, &str); 8] = [
    ("lessThan", "<"),
    ("lessThanEqual", "<="),
    ("greaterThan", ">"),
    ("greaterThanEqual", ">="),
    ("equal", "=="),
    ("notEqual", "!="),
    ("fmod", "%"),
    ("mul", "*"),
];

const SAMPLING: [(&str, &str); 5] = [
    ("texture", "textureSample"),
    ("texture2D", "textureSample"),
    ("textureCube", "textureSample"),
    ("textureLod", "textureSampleLevel"),
    ("textureGrad", "textureSampleGrad"),
];

fn look_up(table: &[(&str, &'static str)], name: &str) -> Option<&'static str> {
    let (_, wgsl) = table.iter().find(|(foreign, _)| *foreign == name)?;
    Some(wgsl)
}

pub(super) fn explain(site: &Site<'_>, at: usize) -> Option<Mistake> {
    let code = site.code;
    let call = Call::at(code, at)?;
    let name = code.at(at);
    let lacking = code.mistake(&call.callee, format!("WGSL has no `{name}`"));

    if let Some(wgsl) = look_up(&RENAMED, name) {
        return Some(lacking.retype(wgsl));
    }
    if let Some(wgsl) = look_up(&SAMPLING, name) {
        let wgsl = if name == "texture" && call.arguments.len() == 3 {
            "textureSampleBias"
        } else {
            wgsl
        };
        return Some(with_sampler(site, &call, wgsl, lacking));
    }
    if let (Some(operator), [left, right]) = (look_up(&OPERATORS, name), &call.arguments[..]) {
        let mended = format!(
            "({} {operator} {})",
            as_operand(code, left),
            as_operand(code, right)
        );
        return Some(lacking.write(code.replace(&call.tokens, mended)));
    }
    match name {
        "mod" => Some(floored_remainder(site, &call, lacking)),
        "inverse" => Some(lacking.help("for a rotation, use `transpose`; `camera` has the inverses of its matrices")),
        "isnan" | "isinf" => Some(lacking.help("a GPU may assume that there are none: guard the division or the root instead")),
        "rand" | "noise" => Some(lacking.help("the library has `random` in `#include <hash>`, and `value_noise` in `#include <noise>`")),
        "print" | "printf" | "println" => Some(lacking.help("to see a number, return it as a colour")),
        _ => None,
    }
}

/// GLSL's `mod` has the sign of the period, where `%` has that of the number.
fn floored_remainder(site: &Site<'_>, call: &Call, lacking: Mistake) -> Mistake {
    let code = site.code;
    let lacking = lacking.help("`%` differs from it below zero");
    let formula = "`%` differs from it below zero: write `x - y * floor(x / y)`";
    let [number, period] = &call.arguments[..] else {
        return lacking.help(formula);
    };
    let kinds: Vec<_> = [number, period]
        .iter()
        .filter_map(|argument| site.value(argument)?.ty.components())
        .collect();
    let x = as_operand(code, number);
    let y = as_operand(code, period);

    if kinds.len() == 2 && kinds.iter().all(|(_, scalar)| !scalar.is_float()) {
        return lacking.write(code.replace(&call.tokens, format!("(({x} % {y} + {y}) % {y})")));
    }
    let is_short = matches!(Expression::of(code, number), Expression::Plain);
    let are_scalars = kinds.len() == 2 && kinds.iter().all(|&(size, _)| size == 1);
    if are_scalars && !is_short {
        let edit = code.replace(&call.callee, "floor_mod");
        let mistake = lacking.mend("use `floor_mod`, from `#include <math>`", vec![edit]);
        return match site.global("floor_mod") {
            Some(_) => mistake,
            None => mistake.including("#include <math>"),
        };
    }

    // The formula works out each argument twice, and the user's own functions may have effects.
    let calls_own_function = call.tokens.clone().any(|token| {
        site.global(code.at(token))
            .is_some_and(|item| item.header.is_some())
    });
    if calls_own_function {
        return lacking.help(formula);
    }
    lacking.write(code.replace(&call.tokens, format!("({x} - {y} * floor({x} / {y}))")))
}
