// Blurs the mask along the lines that radiate from the sun, as it stands when seen from under water.

#include "../common/optics.wgsl"

struct Params {
    /// The gap between samples. Each pass spans one gap of the next.
    /// @range(1, 36) @default(1)
    stride: f32,
    /// How far the light is smeared, as a share of the picture's height.
    /// @range(0, 0.6) @default(0.16)
    shaft_length: f32,
}
var<uniform> params: Params;
var shafts: texture_2d<f32>;
var shafts_sampler: sampler;

const SAMPLES = 6;
const ALL_SAMPLES = 216.0;

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    // The sun's place less this pixel's, times w. With no division by w, the sun may be beside or behind us.
    let sun = camera.view_projection * vec4f(to_sun_in_water(), 0.0);
    let sunward = vec2f(0.5, -0.5) * sun.xy - (uv - 0.5) * sun.w;
    let span = length(sunward * frame.resolution / frame.resolution.y);
    let step = sunward / max(span, 0.5) * params.shaft_length * params.stride / ALL_SAMPLES;

    var sum = vec2f(0.0);
    for (var i = 0; i < SAMPLES; i++) {
        sum += textureSampleLevel(shafts, shafts_sampler, uv + step * (f32(i) - 2.0), 0.0).rg;
    }
    return vec4f(sum / f32(SAMPLES), 0.0, 1.0);
}
