//! A message and a mend for each kind of naga's errors, for when no rule knows better.
//!
//! None of naga's own text is passed on, except a few sentences of the parser that are known to be
//! plain. So a kind that is new in a later naga is vague, but shows no handle or Rust name.

mod expressions;
mod interface;
mod parser;
mod validator;

pub(super) use parser::of_parser;
pub(super) use validator::{of_validator, owner};

pub(super) struct Words {
    pub message: String,
    pub help: String,
    pub clue: Clue,
}

/// The kinds for which a rule can find a better place or a fix.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Clue {
    None,
    NotConstant,
    LargeLiteral,
    MissingReturn,
    MissingDefault,
    NoAddressSpace,
    NeedlessAddressSpace,
    UnboundResult,
    NoStage,
    /// The fault lies in the function's parameter of this number.
    Parameter(usize),
}

fn words(message: impl Into<String>, help: impl Into<String>) -> Words {
    Words {
        message: message.into(),
        help: help.into(),
        clue: Clue::None,
    }
}

impl Words {
    fn clue(self, clue: Clue) -> Words {
        Words { clue, ..self }
    }
}

/// For 16-bit and 64-bit numbers, subgroups, ray queries, mesh shaders and their like.
fn unsupported() -> Words {
    words(
        "this is not plain WGSL, or needs a GPU feature that glisten does not use",
        "write it another way; the numbers are `f32`, `i32` and `u32`",
    )
}

fn types_disagree() -> Words {
    words(
        "the types here do not go together",
        "WGSL converts nothing by itself: make them agree, as with `f32(x)` or `vec3f(x)`",
    )
}

fn not_constant() -> Words {
    let help = "use literals and `const`s here, or work it out inside a function, with `let`";
    words("this must be known before the shader runs", help).clue(Clue::NotConstant)
}

fn not_finite() -> Words {
    words(
        "this works out to infinity, or to no number at all",
        "look for a division by zero, or for the root or logarithm of something below zero",
    )
}

fn division_by_zero() -> Words {
    words(
        "this divides by zero",
        "change the divisor; between integers, `1 / 2` is 0",
    )
}
