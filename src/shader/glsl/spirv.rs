//! Small things done to SPIR-V on its way into naga, and to the module that comes out.

use std::collections::HashSet;

use super::dialect::original_name;
use super::host::{FIRST_HOST_LINE, PREFIX};

const HEADER_WORDS: usize = 5;
const OP_UNDEF: u32 = 1;
const OP_LINE: u32 = 8;
const OP_EXT_INST: u32 = 12;
const OP_TYPE_FLOAT: u32 = 22;
const OP_CONSTANT: u32 = 43;
const OP_FUNCTION: u32 = 54;
const OP_S_REM: u32 = 138;
const OP_S_MOD: u32 = 139;
const OP_LOOP_MERGE: u32 = 246;
const GLSL_SIGN: u32 = 6;
const GLSL_NORMALIZE: u32 = 69;

/// Where each instruction starts, and its opcode.
fn instructions(words: &[u32]) -> impl Iterator<Item = (usize, u32)> {
    let starts = std::iter::successors(Some(HEADER_WORDS), |&at| {
        Some(at + (*words.get(at)? >> 16).max(1) as usize)
    });
    starts.map_while(|at| Some((at, words.get(at)? & 0xffff)))
}

fn float_types(words: &[u32]) -> HashSet<u32> {
    instructions(words)
        .filter(|&(at, op)| op == OP_TYPE_FLOAT && words[at + 2] == 32)
        .map(|(at, _)| words[at + 1])
        .collect()
}

/// WebGPU normalizes only vectors. A single number's direction is its sign.
pub(super) fn normalize_scalars_by_sign(words: &mut [u32]) {
    let floats = float_types(words);
    for (at, _) in instructions(words)
        .filter(|&(_, op)| op == OP_EXT_INST)
        .collect::<Vec<_>>()
    {
        if words[at + 4] == GLSL_NORMALIZE && floats.contains(&words[at + 1]) {
            words[at + 4] = GLSL_SIGN;
        }
    }
}

/// WebGPU has no infinite or NaN constants. `1.0 / 0.0` stands for "very far", which the largest float does too.
pub(super) fn make_constants_finite(words: &mut [u32]) {
    let floats = float_types(words);
    let constants: Vec<usize> = instructions(words)
        .filter(|&(at, op)| op == OP_CONSTANT && floats.contains(&words[at + 1]))
        .map(|(at, _)| at + 3)
        .collect();
    for at in constants {
        let value = f32::from_bits(words[at]);
        words[at] = if value.is_nan() {
            0
        } else {
            value.clamp(f32::MIN, f32::MAX).to_bits()
        };
    }
}

/// GLSL leaves `%` of negative numbers open. naga's floored form goes through floats, which loses bits.
pub(super) fn use_plain_remainders(words: &mut [u32]) {
    for (at, _) in instructions(words)
        .filter(|&(_, op)| op == OP_S_MOD)
        .collect::<Vec<_>>()
    {
        words[at] = words[at] & !0xffff | OP_S_REM;
    }
}

/// A function that runs off its end returns an undefined value, which naga accepts only as a global.
pub(super) fn make_undefined_values_global(words: &mut [u32]) {
    let Some((functions, _)) = instructions(words).find(|&(_, op)| op == OP_FUNCTION) else {
        return;
    };
    for (at, _) in instructions(words)
        .filter(|&(at, op)| op == OP_UNDEF && at > functions)
        .collect::<Vec<_>>()
    {
        let length = (words[at] >> 16) as usize;
        words[functions..at + length].rotate_right(length);
    }
}

/// Source lines by byte offset in the SPIR-V, which is what naga's spans hold.
pub(super) struct Lines {
    marks: Vec<(usize, usize)>,
    loops: Vec<usize>,
    first_function: Option<usize>,
}

impl Lines {
    /// Takes the line marks out of the code, since naga accepts them only in some places.
    pub fn extract(words: &mut Vec<u32>) -> Lines {
        let (mut lines, mut kept) = (
            Lines {
                marks: Vec::new(),
                loops: Vec::new(),
                first_function: None,
            },
            words[..HEADER_WORDS].to_vec(),
        );
        for (at, op) in instructions(words) {
            lines.first_function = lines
                .first_function
                .or((op == OP_FUNCTION).then_some(4 * kept.len()));
            lines
                .loops
                .extend((op == OP_LOOP_MERGE).then_some(4 * kept.len()));
            match op {
                OP_LINE => lines.marks.push((4 * kept.len(), words[at + 2] as usize)),
                _ => kept.extend(&words[at..at + (words[at] >> 16) as usize]),
            }
        }
        *words = kept;
        lines
    }

    /// naga leaves some words before the first function out of its count. This makes the offsets agree with it.
    pub fn align_with(&mut self, module: &naga::Module) {
        let starts = module
            .functions
            .iter()
            .filter_map(|(handle, _)| Some(module.functions.get_span(handle).to_range()?.start));
        let uncounted = self
            .first_function
            .zip(starts.min())
            .map_or(0, |(real, counted)| real.saturating_sub(counted));
        for at in self
            .marks
            .iter_mut()
            .map(|(at, _)| at)
            .chain(&mut self.loops)
        {
            *at = at.saturating_sub(uncounted);
        }
    }

    /// `None` in the host's own code.
    pub fn at(&self, offset: usize) -> Option<usize> {
        let line = self
            .marks
            .get(
                self.marks
                    .partition_point(|(at, _)| *at <= offset)
                    .checked_sub(1)?,
            )?
            .1;
        (line < FIRST_HOST_LINE).then_some(line)
    }

    /// naga gives a loop no span of its own, so this takes any span from its start.
    pub fn loop_at(&self, span: naga::Span) -> Option<usize> {
        let start = span.to_range()?.start;
        self.at(*self.loops.iter().rfind(|&&at| at <= start)?)
    }
}

/// Undoes glslang's mangling of functions, and gives resources the names that bind them.
pub(super) fn restore_names(module: &mut naga::Module) {
    for (_, function) in module.functions.iter_mut() {
        function.name = function
            .name
            .as_deref()
            .and_then(|name| name.split('(').next())
            .map(str::to_owned);
    }
    for (_, global) in module.global_variables.iter_mut() {
        let name = global.name.as_deref().map(|name| {
            name.strip_prefix(PREFIX)
                .filter(|rest| ["frame", "params"].contains(rest))
                .unwrap_or(name)
        });
        global.name = name.map(|name| {
            if global.binding.is_some() {
                original_name(name)
            } else {
                name
            }
            .to_owned()
        });
    }
}
