//! The errors of naga's validator about expressions.

use naga::valid::{ExpressionError as Error, LiteralError};

use super::{
    Words, division_by_zero, not_constant, not_finite, types_disagree, unsupported, words,
};

pub(super) fn of_expression(error: &Error) -> Words {
    match error {
        Error::DivideByZero => division_by_zero(),
        Error::Literal(LiteralError::NaN | LiteralError::Infinity) => not_finite(),
        Error::Literal(_)
        | Error::MissingCapabilities(_)
        | Error::UnsupportedWidth(..)
        | Error::InvalidRayQueryType(_)
        | Error::InvalidCooperativeOperand(_) => unsupported(),
        Error::ShiftAmountTooLarge { .. } => {
            words("this shifts by 32 bits or more", "shift by 0 to 31")
        }
        Error::NegativeIndex(_) | Error::IndexOutOfBounds(..) => words(
            "this index is out of bounds",
            "count from 0, to one less than the length",
        ),
        Error::InvalidArrayType(_) => words(
            "`arrayLength` is only for a buffer's array with no length",
            "for any other, keep the length in a `const`",
        ),
        Error::InvalidBooleanVector(_) => words(
            "`all` and `any` take a comparison",
            "write as in `all(a < b)`",
        ),
        Error::InvalidDerivative => words(
            "a derivative takes `f32` or a vector of it",
            "convert it with `f32(…)`",
        ),
        Error::InvalidZeroValue(_) | Error::InvalidPointerType(_) => words(
            "this cannot be made or copied as a whole",
            "use it an element at a time",
        ),
        Error::InvalidSampleOffsetExprType => not_constant(),

        Error::ExpectedGlobalVariable
        | Error::ExpectedGlobalOrArgument
        | Error::ExpectedImageType(_)
        | Error::ExpectedSamplerType(_) => words(
            "a texture and then a sampler are needed here",
            "pass each by the name that declares it",
        ),
        Error::InvalidImageClass(_)
        | Error::InvalidImageStorageAccess(_)
        | Error::InvalidImageFormat(_) => words(
            "this function does not suit this kind of texture",
            "sample a `texture_2d<f32>`, read integers with `textureLoad`, and write only to a storage texture",
        ),
        Error::ComparisonSamplingMismatch { .. }
        | Error::InvalidDepthReference(_)
        | Error::InvalidDepthSampleLevel => words(
            "this texture, sampler and function do not go together",
            "`textureSampleCompare` takes a depth texture, a `sampler_comparison` and an `f32`; all others take a `sampler`",
        ),
        Error::InvalidImageCoordinateType(..)
        | Error::InvalidSampleOffset(..)
        | Error::InvalidSampleLevelGradientType(..) => words(
            "these coordinates do not suit this texture",
            "give one component for each dimension: floats to sample it, and integers to load, store or offset",
        ),
        Error::InvalidImageArrayIndex | Error::InvalidImageArrayIndexType(_) => words(
            "an array of textures takes a layer, and no other texture does",
            "give it as an integer, after the coordinates",
        ),
        Error::InvalidImageSampleSelector
        | Error::MissingImageSampleSelector
        | Error::InvalidImageLevelSelector
        | Error::MissingImageLevelSelector
        | Error::InvalidImageOtherIndexType(_)
        | Error::InvalidSampleLevelExactType(_)
        | Error::InvalidSampleLevelBiasType(_)
        | Error::InvalidSampleLevelBiasDimension(_) => words(
            "this level does not suit this texture",
            "give `f32` to sample colours, an integer to load or for depth, and none for a storage texture",
        ),
        Error::InvalidGatherLevel
        | Error::InvalidGatherComponent(_)
        | Error::InvalidGatherDimension(_) => words(
            "`textureGather` cannot read this",
            "give it a component from 0 to 3, and a flat or cube texture",
        ),
        _ => types_disagree(),
    }
}
