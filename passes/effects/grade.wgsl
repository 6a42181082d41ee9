// Colour grading: exposure, contrast, saturation, and a tint each for shadows and highlights.

#include <color>

struct Params {
    /// In stops.
    /// @range(-3, 3)
    exposure: f32,
    /// @range(0, 2) @default(1.1)
    contrast: f32,
    /// @range(0, 2) @default(1.15)
    saturation: f32,
    /// Middle grey changes nothing.
    /// @color @default(#7a8088)
    shadows: vec3f,
    /// Middle grey changes nothing.
    /// @color @default(#86807a)
    highlights: vec3f,
}
var<uniform> params: Params;
var previous: texture_2d<f32>;
var previous_sampler: sampler;

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let original = textureSample(previous, previous_sampler, uv);
    var color = gamma_encode(gamma_decode(original.rgb) * exp2(params.exposure));
    color = mix(vec3f(0.5), color, params.contrast);
    color = mix(vec3f(luma(color)), color, params.saturation);
    color += mix(params.shadows, params.highlights, saturate(luma(color))) - 0.5;
    return vec4f(max(color, vec3f(0.0)), original.a);
}
