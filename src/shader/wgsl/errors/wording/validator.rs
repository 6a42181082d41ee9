//! The errors of naga's validator about types, variables and statements.

use naga::common::wgsl::{TypeContext, address_space_str};
use naga::valid::{
    ConstExpressionError, Disalignment, FunctionError, GlobalVariableError, LiteralError,
    LocalVariableError, TypeError, ValidationError,
};
use naga::{AddressSpace, GlobalVariable, Handle, Module, SwitchValue, Type, TypeInner};

use super::{
    Clue, Words, expressions, interface, not_constant, not_finite, types_disagree, unsupported,
    words,
};
use crate::shader::wgsl::errors::types::respelt;

/// The name of the declaration that an error is about.
pub(in crate::shader::wgsl::errors) fn owner(error: &ValidationError) -> Option<&str> {
    match error {
        ValidationError::Type { name, .. }
        | ValidationError::Constant { name, .. }
        | ValidationError::Override { name, .. }
        | ValidationError::GlobalVariable { name, .. }
        | ValidationError::Function { name, .. }
        | ValidationError::EntryPoint { name, .. } => Some(name),
        _ => None,
    }
}

pub(in crate::shader::wgsl::errors) fn of_validator(
    error: &ValidationError,
    module: &Module,
) -> Words {
    match error {
        ValidationError::Type { source, .. } => of_type(source, module),
        ValidationError::GlobalVariable { handle, source, .. } => {
            of_global(source, &module.global_variables[*handle], module)
        }
        ValidationError::Function { source, .. } => of_function(source, module),
        ValidationError::EntryPoint {
            stage,
            name,
            source,
        } => interface::of_entry_point(source, *stage, name, module),
        ValidationError::ConstExpression { source, .. } => match source {
            ConstExpressionError::Literal(LiteralError::NaN | LiteralError::Infinity) => {
                not_finite()
            }
            ConstExpressionError::Literal(_) | ConstExpressionError::Width(_) => unsupported(),
            ConstExpressionError::NonConstOrOverride
            | ConstExpressionError::NonFullyEvaluatedConst => not_constant(),
            _ => types_disagree(),
        },
        ValidationError::Constant { .. } => types_disagree(),
        ValidationError::Override { .. } => words(
            "an `override` is one number or `bool`, with an `@id` of its own if any",
            "use a `const`, or a `var<uniform>` for a parameter",
        ),
        ValidationError::ArraySizeError { .. } => words(
            "an array needs at least one element",
            "write a length of 1 or more",
        ),
        ValidationError::Layouter(_) => words(
            "this type is too large",
            "keep the data in a buffer or a texture",
        ),
        _ => unsupported(),
    }
}

pub(super) fn type_name(ty: Handle<Type>, module: &Module) -> String {
    respelt(&module.to_ctx().type_to_string(ty))
}

fn of_type(error: &TypeError, module: &Module) -> Words {
    match error {
        TypeError::EmptyStruct => words(
            "a struct needs at least one member",
            "add one, or remove the struct",
        ),
        TypeError::InvalidData(ty)
        | TypeError::InvalidArrayBaseType(ty)
        | TypeError::InvalidPointerBase(ty) => words(
            format!(
                "`{}` cannot be part of a struct, an array or a pointer",
                type_name(*ty, module)
            ),
            "declare it as a variable of its own",
        ),
        TypeError::InvalidDynamicArray(name, _) => words(
            format!("`{name}` has no length, so it must be the last member"),
            "give it a length, or move it to the end",
        ),
        TypeError::InvalidPointerToUnsized { .. } => without_length(),
        TypeError::InvalidAtomicWidth(..) => {
            words("an atomic holds `i32` or `u32`", "write `atomic<u32>`")
        }
        TypeError::MatrixElementNotFloat => {
            words("a matrix holds only `f32`", "write as in `mat3x3f`")
        }
        TypeError::InvalidArraySize(_)
        | TypeError::UnresolvedOverride(_)
        | TypeError::UnsupportedSpecializedArrayLength(_) => words(
            "the length of this array must be a constant above zero",
            "write a number, or a `const`",
        ),
        _ => unsupported(),
    }
}

fn without_length() -> Words {
    words(
        "only a `var<storage>` can hold an array with no length",
        "give it one, as in `array<f32, 8>`",
    )
}

fn of_global(error: &GlobalVariableError, global: &GlobalVariable, module: &Module) -> Words {
    let name = global.name.as_deref().unwrap_or_default();
    let ty = type_name(global.ty, module);
    let space = address_space_str(global.space).0.unwrap_or_default();
    let inner = &module.types[global.ty].inner;
    let is_resource = matches!(inner, TypeInner::Image { .. } | TypeInner::Sampler { .. });

    if global.space == AddressSpace::Handle && !is_resource {
        return words(
            format!("`{name}` must say where it lives"),
            "write `var<private>` or `var<uniform>`",
        )
        .clue(Clue::NoAddressSpace);
    }
    if global.space != AddressSpace::Handle && is_resource {
        return words(
            format!("`{ty}` is declared with no `<{space}>`"),
            "write `var`",
        )
        .clue(Clue::NeedlessAddressSpace);
    }
    match error {
        GlobalVariableError::InitializerNotAllowed(_) => words(
            format!("`{name}` cannot be given a start with `=`, since it is filled from outside"),
            "remove it; for a parameter, write `/// @default(1)` on the line above",
        ),
        GlobalVariableError::InitializerExprType => not_constant(),
        GlobalVariableError::InitializerType => types_disagree(),
        GlobalVariableError::InvalidBinding => words(
            format!("`{name}` is not a resource"),
            "remove `@group` and `@binding`",
        ),
        GlobalVariableError::StorageAddressSpaceWriteOnlyNotSupported => words(
            "a buffer cannot be for writing alone",
            "write `var<storage, read_write>`",
        ),
        GlobalVariableError::Alignment(_, _, Disalignment::ArrayStride { stride, alignment }) => {
            words(
                format!(
                    "in a `var<{space}>`, an array's elements must lie {alignment} bytes apart, but those in `{ty}` take {stride}"
                ),
                "use an array of `vec4f`, or a `var<storage>`",
            )
        }
        GlobalVariableError::Alignment(
            _,
            _,
            Disalignment::MemberOffset { .. }
            | Disalignment::MemberOffsetAfterStruct { .. }
            | Disalignment::StructSpan { .. },
        ) => words(
            format!("a member of `{ty}` does not lie where a `var<{space}>` needs it"),
            "put `@align(16)` before each struct or array in it, and before the member after one",
        ),
        _ if inner.is_dynamically_sized(&module.types) && space != "storage" => without_length(),
        GlobalVariableError::Alignment(..)
        | GlobalVariableError::MissingTypeFlags { .. }
        | GlobalVariableError::InvalidType(_)
        | GlobalVariableError::InvalidUsage(_) => words(
            format!("a `var<{space}>` cannot hold `{ty}`"),
            "for a `bool`, use a `u32` with `/// @toggle` above it; an atomic needs `var<storage, read_write>` or `var<workgroup>`",
        ),
        _ => unsupported(),
    }
}

pub(super) fn of_function(error: &FunctionError, module: &Module) -> Words {
    match error {
        FunctionError::Expression { source, .. } | FunctionError::InvalidImageStore(source) => {
            expressions::of_expression(source)
        }
        FunctionError::LocalVariable {
            name,
            source: LocalVariableError::InvalidType(ty),
            ..
        } => words(
            format!(
                "`{name}` cannot hold `{}` inside a function",
                type_name(*ty, module)
            ),
            "give an array its length, as in `array<f32, 8>`; declare textures, samplers and atomics outside functions",
        ),
        FunctionError::InvalidArgumentType { index, name } => words(
            format!("`{name}` has a type that cannot be passed to a function"),
            "give an array its length, or use the buffer by its own name",
        )
        .clue(Clue::Parameter(*index)),
        FunctionError::InvalidArgumentPointerSpace { index, name, .. } => words(
            format!("`{name}` can point only into `function` or `private`"),
            "use the buffer or the uniform by its own name",
        )
        .clue(Clue::Parameter(*index)),
        FunctionError::NonConstructibleReturnType => words(
            "a function cannot return this type",
            "return a number, a vector, a matrix, a struct, or an array with a length",
        ),
        FunctionError::BreakOutsideOfLoopOrSwitch => words(
            "this `break` is in no loop or `switch`",
            "to leave the function, write `return`",
        ),
        FunctionError::ContinueOutsideOfLoop => words(
            "this `continue` is in no loop",
            "remove it, or move it into one",
        ),
        FunctionError::InvalidReturnSpot => words(
            "`return` cannot stand in `continuing`",
            "move it into the loop's body",
        ),
        FunctionError::InvalidReturnType {
            expression: None, ..
        } => words(
            "this function can end without returning its result",
            "add a `return` on every path",
        )
        .clue(Clue::MissingReturn),
        FunctionError::InvalidIfType(_) => {
            words("a condition must be `bool`", "compare it with something")
        }
        FunctionError::ConflictingSwitchCase(SwitchValue::I32(number)) => repeated_case(number),
        FunctionError::ConflictingSwitchCase(SwitchValue::U32(number)) => repeated_case(number),
        FunctionError::ConflictingSwitchCase(SwitchValue::Default)
        | FunctionError::MultipleDefaultCases => {
            words("this `switch` has two `default` cases", "remove one")
        }
        FunctionError::MissingDefaultCase => {
            words("a `switch` needs a `default` case", "add `default: {}`")
                .clue(Clue::MissingDefault)
        }
        FunctionError::InvalidStorePointer(_) => words(
            "this cannot be assigned to",
            "copy it into a `var`; a buffer needs `var<storage, read_write>`",
        ),
        FunctionError::InvalidStoreTexture { .. } => words(
            "`textureStore` needs a storage texture",
            "declare it as in `texture_storage_2d<rgba16float, write>`",
        ),
        FunctionError::PipelineInputRegularFunction { .. }
        | FunctionError::PipelineOutputRegularFunction => words(
            "only an entry point can have `@location` or `@builtin`",
            "put `@fragment` or `@vertex` before `fn`, or remove these attributes",
        )
        .clue(Clue::NoStage),
        FunctionError::NonUniformControlFlow(..)
        | FunctionError::NonUniformWorkgroupUniformLoad(_) => words(
            "all invocations must reach this together",
            "move it out of the `if` or the loop, and above any early `return`",
        ),
        FunctionError::InvalidAtomic(_) => words(
            "this atomic operation does not suit its operands",
            "pass `&` of an `atomic<u32>` or `atomic<i32>` in a `read_write` buffer, and a number of that type",
        ),
        FunctionError::LocalVariable { .. }
        | FunctionError::InvalidReturnType { .. }
        | FunctionError::InvalidSwitchType(_)
        | FunctionError::ConflictingCaseType
        | FunctionError::InvalidStoreValue { .. }
        | FunctionError::InvalidStoreTypes { .. }
        | FunctionError::InvalidCall { .. } => types_disagree(),
        _ => unsupported(),
    }
}

fn repeated_case(number: &impl std::fmt::Display) -> Words {
    words(
        format!("this `switch` has two cases for {number}"),
        "remove one",
    )
}
