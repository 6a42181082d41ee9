// Softens the caustics, since the sun is a disc and not a point, and splits them into colours.

#include "../common/daylight.wgsl"

struct Params {
    /// The blur of the caustics, as a share of the pool's width.
    /// @range(0, 0.01) @default(0.0018)
    softness: f32,
    /// Blue bends more than red, which fringes the caustics with colour.
    /// @range(0, 0.01) @default(0.002)
    dispersion: f32,
}
var<uniform> params: Params;
var focus: texture_2d<f32>;
var focus_sampler: sampler;

fn softened(uv: vec2f) -> f32 {
    let a = params.softness * vec2f(0.9, 0.4);
    let b = vec2f(-a.y, a.x);
    let along = textureSample(focus, focus_sampler, uv + a).r + textureSample(focus, focus_sampler, uv - a).r;
    let across = textureSample(focus, focus_sampler, uv + b).r + textureSample(focus, focus_sampler, uv - b).r;
    return 0.25 * (along + across);
}

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let split = params.dispersion * normalize(to_sun().xz);
    return vec4f(softened(uv + split), softened(uv), softened(uv - split), 1.0);
}
