//! The images to create, and the texels to fill a texture with.

use std::borrow::Cow;

use serde::{Deserialize, Serialize};

use super::Capabilities;
use crate::asset::Pixels;
use crate::plan::PlannedTexture;
use crate::preset::{Format, Size, TextureShape};
use crate::shader::TexelKind;

/// A new image holds zeros, or for depth the far plane.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) struct ImageSpec {
    pub size: Size,
    pub format: Format,
    pub cube: bool,
    pub mipmaps: bool,
    pub samples: u32,
    /// A compute pass writes it.
    pub storage: bool,
}

impl ImageSpec {
    pub fn flat(size: Size, format: Format) -> ImageSpec {
        ImageSpec {
            size,
            format,
            cube: false,
            mipmaps: false,
            samples: 1,
            storage: false,
        }
    }

    /// What a variable of this type reads when it is bound to nothing.
    pub(super) fn empty(texel: TexelKind, shape: TextureShape) -> ImageSpec {
        let format = match texel {
            TexelKind::Float => Format::Rgba8Unorm,
            TexelKind::Unsigned => Format::Rgba32Uint,
            TexelKind::Depth => Format::Depth32Float,
        };
        ImageSpec {
            cube: shape == TextureShape::Cube,
            ..ImageSpec::flat([1, 1], format)
        }
    }

    pub fn faces(&self) -> u32 {
        if self.cube { 6 } else { 1 }
    }

    pub fn levels(&self) -> u32 {
        let [width, height] = self.size;
        if self.mipmaps {
            width.max(height).ilog2() + 1
        } else {
            1
        }
    }

    /// Whether this image's contents mean anything in the other.
    pub(super) fn can_fill(&self, other: &ImageSpec) -> bool {
        self.cube == other.cube
            && self.format.is_integer() == other.format.is_integer()
            && !self.format.is_depth()
            && !other.format.is_depth()
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct TextureUpload<'a> {
    pub label: &'a str,
    pub image: ImageSpec,
    /// The image holds square slices, one below another, and shaders see them as a volume.
    pub is_volume: bool,
    /// Of the largest level, in the image's format.
    pub texels: Cow<'a, [u8]>,
}

impl TextureUpload<'_> {
    pub fn of<'a>(texture: &'a PlannedTexture, capabilities: &Capabilities) -> TextureUpload<'a> {
        let is_srgb = texture.spec.srgb;
        let (format, texels) = match &texture.image.pixels {
            Pixels::Bytes(bytes) if is_srgb => (Format::Rgba8UnormSrgb, bytes.into()),
            Pixels::Bytes(bytes) => (Format::Rgba8Unorm, bytes.into()),
            Pixels::Floats(floats) if capabilities.filters_float32 => {
                let bytes = linear(floats, is_srgb).flat_map(f32::to_le_bytes);
                (Format::Rgba32Float, bytes.collect())
            }
            Pixels::Floats(floats) => {
                let bytes = linear(floats, is_srgb).flat_map(half_float_bytes);
                (Format::Rgba16Float, bytes.collect())
            }
        };
        TextureUpload {
            label: &texture.name,
            image: ImageSpec {
                cube: texture.image.cube,
                mipmaps: texture.spec.mipmaps,
                ..ImageSpec::flat(texture.image.size, format)
            },
            is_volume: texture.spec.shape == TextureShape::Volume,
            texels,
        }
    }
}

/// No float format decodes sRGB by itself. Alpha is never encoded.
fn linear(rgba: &[f32], is_srgb: bool) -> impl Iterator<Item = f32> {
    rgba.iter().enumerate().map(move |(index, &value)| {
        let is_alpha = index % 4 == 3;
        if is_srgb && !is_alpha {
            decode_srgb(value)
        } else {
            value
        }
    })
}

fn decode_srgb(value: f32) -> f32 {
    if value <= 0.04045 {
        value / 12.92
    } else {
        ((value + 0.055) / 1.055).powf(2.4)
    }
}

fn half_float_bytes(value: f32) -> [u8; 2] {
    half::f16::from_f32(value.min(half::f16::MAX.to_f32())).to_le_bytes()
}
