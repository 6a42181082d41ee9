//! The bare words of the pipeline file.

use serde::{Deserialize, Serialize};

/// An enum that is written in RON as one of its variants' names.
pub(crate) trait Keyword: Copy + 'static {
    const ALL: &'static [(&'static str, Self)];
}

/// Declares each enum, and lists its variants' names for the reader.
macro_rules! keywords {
    ($($(#[$doc:meta])* $name:ident { $default:ident $(, $other:ident)* })*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Serialize, Deserialize)]
        pub(crate) enum $name {
            #[default]
            $default,
            $($other),*
        }

        impl Keyword for $name {
            const ALL: &'static [(&'static str, Self)] =
                &[(stringify!($default), Self::$default), $((stringify!($other), Self::$other)),*];
        }
    )*};
}

// The first word of each is its default.
keywords! {
    Filter { Linear, Nearest }
    Wrap { Clamp, Repeat, Mirror }
    Cull { None, Back, Front }
    Blend { Replace, Alpha, Premultiplied, Add, Multiply, Min, Max }
    DepthTest { LessEqual, Less, Equal, GreaterEqual, Greater, Always }
    Topology { Triangles, TriangleStrip, Lines, LineStrip, Points }
    Format {
        Rgba16Float, Rg16Float, R16Float,
        Rgba32Float, Rg32Float, R32Float,
        Rgba8Unorm, Rg8Unorm, R8Unorm, Rgba8UnormSrgb, Rgb10a2Unorm,
        Rgba32Uint, Rg32Uint, R32Uint,
        Depth32Float
    }
}

impl Format {
    pub fn bytes_per_texel(self) -> u64 {
        use Format::*;
        match self {
            R8Unorm => 1,
            R16Float | Rg8Unorm => 2,
            Rg16Float | R32Float | Rgba8Unorm | Rgba8UnormSrgb | Rgb10a2Unorm | R32Uint
            | Depth32Float => 4,
            Rgba16Float | Rg32Float | Rg32Uint => 8,
            Rgba32Float | Rgba32Uint => 16,
        }
    }

    pub fn channels(self) -> u8 {
        use Format::*;
        match self {
            R8Unorm | R16Float | R32Float | R32Uint | Depth32Float => 1,
            Rg8Unorm | Rg16Float | Rg32Float | Rg32Uint => 2,
            Rgba8Unorm | Rgba8UnormSrgb | Rgb10a2Unorm | Rgba16Float | Rgba32Float | Rgba32Uint => {
                4
            }
        }
    }

    pub fn is_depth(self) -> bool {
        self == Format::Depth32Float
    }

    pub fn is_integer(self) -> bool {
        matches!(
            self,
            Format::R32Uint | Format::Rg32Uint | Format::Rgba32Uint
        )
    }

    pub fn is_float32(self) -> bool {
        matches!(
            self,
            Format::R32Float | Format::Rg32Float | Format::Rgba32Float
        )
    }

    /// Whether every GPU lets a compute pass write it.
    pub fn is_storable(self) -> bool {
        self.is_integer()
            || self.is_float32()
            || matches!(self, Format::Rgba16Float | Format::Rgba8Unorm)
    }
}
