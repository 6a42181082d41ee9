//! WebGPU has no combined samplers, so each one is split into a texture and a sampler.

use crate::preset::TextureShape;
use crate::shader::glsl::names::safe_name;

/// The shape that a combined sampler's type reads, if `type_name` is one that glisten can bind.
pub(super) fn sampler_shape(type_name: &str) -> Option<TextureShape> {
    match type_name {
        "sampler2D" => Some(TextureShape::Flat),
        "samplerCube" => Some(TextureShape::Cube),
        "sampler3D" => Some(TextureShape::Volume),
        _ => None,
    }
}

pub(super) fn texture_type(shape: TextureShape) -> &'static str {
    match shape {
        TextureShape::Flat => "texture2D",
        TextureShape::Cube => "textureCube",
        TextureShape::Volume => "texture3D",
    }
}

pub(super) struct UniformSampler<'a> {
    pub name: &'a str,
    pub shape: TextureShape,
}

impl UniformSampler<'_> {
    /// The texture takes `binding`, and its sampler the next.
    pub fn declarations(&self, binding: usize) -> String {
        let name = self.name;
        let texture_name = safe_name(name);
        let texture = texture_type(self.shape);
        let next_binding = binding + 1;
        format!(
            "layout(binding = {binding}) uniform {texture} {texture_name};\n\
             layout(binding = {next_binding}) uniform sampler {name}_sampler;\n"
        )
    }
}
