// The paper's grain, burnt into the picture: white is untouched, and inked areas show the fibres.

#include "../../passes/lib/color.wgsl"
#include "../../passes/lib/noise.wgsl"

struct Params {
    /// How dark the deepest fibres are.
    /// @range(0, 0.5) @default(0.14)
    grain: f32,
}
var<uniform> params: Params;
var previous: texture_2d<f32>;
var previous_sampler: sampler;

// From 0 on the paper's peaks to 1 in its hollows.
fn fibres(pixel: vec2f) -> f32 {
    let weave = value_noise(pixel * vec2f(0.9, 0.16)) + value_noise(pixel * vec2f(0.16, 0.9) + 40.0);
    let tooth = value_noise(pixel * 0.7 + 80.0);
    let clouds = value_noise(pixel * 0.035);
    return smoothstep(0.25, 0.85, 0.28 * weave + 0.3 * tooth + 0.14 * clouds);
}

@fragment
fn main(@builtin(position) pos: vec4f, @location(0) uv: vec2f) -> @location(0) vec4f {
    let picture = textureSample(previous, previous_sampler, uv).rgb;
    return vec4f(color_burn(picture, vec3f(1.0 - params.grain * fibres(pos.xy / frame.scale))), 1.0);
}
