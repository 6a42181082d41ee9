//! Changes, in place, what is valid SPIR-V but would fail or go wrong in naga or WebGPU.

use std::collections::HashSet;

use super::{
    Instruction, OP_CONSTANT, OP_EXT_INST, OP_FUNCTION, OP_S_MOD, OP_S_REM, OP_TYPE_FLOAT,
    OP_UNDEF, OPCODE_MASK, instructions,
};

/// Functions of the `GLSL.std.450` set.
const GLSL_SIGN: u32 = 6;
const GLSL_NORMALIZE: u32 = 69;

/// The positions of operands.
const RESULT_TYPE: usize = 0;
const TYPE_FLOAT_ID: usize = 0;
const TYPE_FLOAT_WIDTH: usize = 1;
const CONSTANT_VALUE: usize = 2;
const EXT_INST_FUNCTION: usize = 3;

pub(super) fn apply(words: &mut [u32]) {
    let f32_types = f32_types(words);
    make_constants_finite(words, &f32_types);
    normalize_scalars_by_sign(words, &f32_types);
    use_plain_remainders(words);
    make_undefined_values_global(words);
}

/// WebGPU has no infinite or NaN constants. `1.0 / 0.0` stands for "very far", which the largest float does too.
fn make_constants_finite(words: &mut [u32], f32_types: &HashSet<u32>) {
    for constant in with_opcode(words, OP_CONSTANT) {
        if !f32_types.contains(&words[constant.operand(RESULT_TYPE)]) {
            continue;
        }
        let bits = &mut words[constant.operand(CONSTANT_VALUE)];
        let value = f32::from_bits(*bits);
        let finite = if value.is_nan() {
            0.0
        } else {
            value.clamp(f32::MIN, f32::MAX)
        };
        *bits = finite.to_bits();
    }
}

/// WebGPU normalizes only vectors. A single number's direction is its sign.
fn normalize_scalars_by_sign(words: &mut [u32], f32_types: &HashSet<u32>) {
    for call in with_opcode(words, OP_EXT_INST) {
        let is_scalar = f32_types.contains(&words[call.operand(RESULT_TYPE)]);
        let function = &mut words[call.operand(EXT_INST_FUNCTION)];
        if is_scalar && *function == GLSL_NORMALIZE {
            *function = GLSL_SIGN;
        }
    }
}

/// GLSL leaves `%` of negative numbers open. naga's floored form goes through floats, which loses bits.
fn use_plain_remainders(words: &mut [u32]) {
    for modulo in with_opcode(words, OP_S_MOD) {
        let length_bits = words[modulo.start] & !OPCODE_MASK;
        words[modulo.start] = length_bits | OP_S_REM;
    }
}

/// A function that runs off its end returns an undefined value, which naga accepts only as a global.
fn make_undefined_values_global(words: &mut [u32]) {
    let Some(&first_function) = with_opcode(words, OP_FUNCTION).first() else {
        return;
    };
    let mut undefined_values: Vec<u32> = Vec::new();
    let mut functions = Vec::new();
    for instruction in instructions(words) {
        if instruction.start < first_function.start {
            continue;
        }
        if instruction.opcode == OP_UNDEF {
            undefined_values.extend(instruction.words(words));
        } else {
            functions.extend(instruction.words(words));
        }
    }
    words[first_function.start..].copy_from_slice(&[undefined_values, functions].concat());
}

fn f32_types(words: &[u32]) -> HashSet<u32> {
    with_opcode(words, OP_TYPE_FLOAT)
        .into_iter()
        .filter(|float| words[float.operand(TYPE_FLOAT_WIDTH)] == 32)
        .map(|float| words[float.operand(TYPE_FLOAT_ID)])
        .collect()
}

fn with_opcode(words: &[u32], opcode: u32) -> Vec<Instruction> {
    instructions(words)
        .into_iter()
        .filter(|instruction| instruction.opcode == opcode)
        .collect()
}
