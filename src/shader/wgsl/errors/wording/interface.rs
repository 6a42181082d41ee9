//! The errors of naga's validator about entry points, with their inputs and outputs.

use naga::common::wgsl::TryToWgsl;
use naga::valid::{EntryPointError, VaryingError};
use naga::{BuiltIn, Module, ShaderStage};

use super::validator::{of_function, type_name};
use super::{Clue, Words, unsupported, words};

pub(super) fn of_entry_point(
    error: &EntryPointError,
    stage: ShaderStage,
    name: &str,
    module: &Module,
) -> Words {
    let attribute = match stage {
        ShaderStage::Vertex => "`@vertex`",
        ShaderStage::Fragment => "`@fragment`",
        ShaderStage::Compute => "`@compute`",
        _ => return unsupported(),
    };
    match error {
        EntryPointError::Function(error) => of_function(error, module),
        EntryPointError::Argument(index, error) => {
            of_varying(error, attribute, module).clue(Clue::Parameter(*index as usize))
        }
        EntryPointError::Result(VaryingError::MissingBinding) => words(
            format!("the result of a {attribute} function must say where it goes"),
            "put `@location(0)` before its type",
        )
        .clue(Clue::UnboundResult),
        EntryPointError::Result(error) => of_varying(error, attribute, module),
        EntryPointError::MissingVertexOutputPosition => words(
            format!("`{name}` returns no position"),
            "return `@builtin(position) vec4f`, alone or in a struct",
        ),
        EntryPointError::ForbiddenStageOperations if stage == ShaderStage::Fragment => words(
            "a `@fragment` function cannot use a barrier",
            "remove it, here or in the functions that this one calls",
        ),
        EntryPointError::ForbiddenStageOperations => words(
            format!(
                "a {attribute} function cannot use `textureSample`, `discard` or derivatives, nor call what does"
            ),
            "for a texture, write `textureSampleLevel(…, 0.0)`; barriers are only for `@compute`",
        ),
        EntryPointError::InvalidGlobalUsage(global, _) => {
            let variable = module.global_variables[*global]
                .name
                .as_deref()
                .unwrap_or_default();
            words(
                format!("`{name}` uses `{variable}` in a way that its declaration does not allow"),
                "a uniform never changes, and writing to a buffer needs `read_write`; a storage texture needs `read` or `write` to match",
            )
        }
        EntryPointError::OutOfRangeWorkgroupSize => words(
            "this `@workgroup_size` is out of range",
            "use numbers from 1 up, such as `(8, 8)`",
        ),
        EntryPointError::UnexpectedWorkgroupSize => {
            words("`@workgroup_size` is only for `@compute`", "remove it")
        }
        EntryPointError::Conflict => words(format!("`{name}` is declared twice"), "rename one"),
        _ => unsupported(),
    }
}

fn of_varying(error: &VaryingError, stage: &str, module: &Module) -> Words {
    let written =
        |builtin: &BuiltIn| format!("`@builtin({})`", builtin.try_to_wgsl().unwrap_or("…"));
    match error {
        VaryingError::MissingBinding => words(
            format!("a parameter of a {stage} function must say where it comes from"),
            "write `@location(0) uv: vec2f` or `@builtin(position) pos: vec4f`; for the time, use `frame.time`",
        ),
        VaryingError::MemberMissingBinding(index) => words(
            format!(
                "member {} of the struct that this {stage} function takes or returns has no attribute",
                index + 1
            ),
            "give each member a `@location(…)` or a `@builtin(…)`",
        ),
        VaryingError::InvalidType(ty) | VaryingError::NotIOShareableType(ty) => words(
            format!("`{}` cannot have a `@location`", type_name(*ty, module)),
            "pass numbers or vectors of them; a struct has attributes on its members",
        ),
        VaryingError::InvalidBuiltInType(builtin, _) => {
            let ty = type_of(*builtin);
            words(
                format!("{} is `{ty}`", written(builtin)),
                format!("declare it as `{ty}`, and take what you need from it"),
            )
        }
        VaryingError::InvalidBuiltInStage(builtin) => words(
            format!("a {stage} function cannot have {} here", written(builtin)),
            "remove it, or pass it on from the stage that has it",
        ),
        VaryingError::DuplicateBuiltIn(builtin) => {
            words(format!("{} is given twice", written(builtin)), "remove one")
        }
        VaryingError::BindingCollision { location } => words(
            format!("`@location({location})` is given twice"),
            "give each its own number",
        ),
        VaryingError::InvalidInterpolationForInteger | VaryingError::MissingInterpolation => words(
            "an integer cannot be blended between vertices",
            "put `@interpolate(flat)` before it",
        ),
        VaryingError::InvalidInterpolationInStage(..)
        | VaryingError::InvalidInterpolationSamplingCombination { .. } => words(
            "this `@interpolate` is not possible here",
            "write `@interpolate(flat)`, or remove it",
        ),
        VaryingError::InvalidAttributeInStage(attribute, _)
        | VaryingError::InvalidInputAttributeInStage(attribute, _) => words(
            format!("a {stage} function cannot have `@{attribute}` here"),
            "remove it; a `@compute` function takes only `@builtin` parameters",
        ),
        _ => unsupported(),
    }
}

fn type_of(builtin: BuiltIn) -> &'static str {
    match builtin {
        BuiltIn::Position { .. } => "vec4f",
        BuiltIn::FrontFacing => "bool",
        BuiltIn::FragDepth => "f32",
        BuiltIn::GlobalInvocationId
        | BuiltIn::LocalInvocationId
        | BuiltIn::WorkGroupId
        | BuiltIn::NumWorkGroups => "vec3u",
        _ => "u32",
    }
}
