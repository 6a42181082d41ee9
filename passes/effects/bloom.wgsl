// Lets bright areas glow over their surroundings.

#include <color>
#include <hash>
#include <math>

struct Params {
    /// How bright a pixel must be to glow.
    /// @range(0, 1.5) @default(0.75)
    threshold: f32,
    /// How far the glow reaches, in pixels.
    /// @range(2, 80) @default(24)
    radius: f32,
    /// @range(0, 4) @default(1.2)
    strength: f32,
}
var<uniform> params: Params;
var previous: texture_2d<f32>;
var previous_sampler: sampler;

const TAPS = 32;
// Steps of this angle fill a disc evenly, as a sunflower's seeds do.
const GOLDEN_ANGLE = 2.39996323;

@fragment
fn main(@builtin(position) pos: vec4f, @location(0) uv: vec2f) -> @location(0) vec4f {
    // A different start for each pixel turns the taps' pattern into fine grain.
    var heading = rotation(TAU * random(vec2i(pos.xy), 0u))[0] * params.radius * frame.scale;
    var glow = vec3f(0.0);
    for (var i = 0; i < TAPS; i++) {
        heading = rotation(GOLDEN_ANGLE) * heading;
        let offset = heading * (f32(i) + 0.5) / TAPS / frame.resolution;
        let tap = textureSampleLevel(previous, previous_sampler, uv + offset, 0.0).rgb;
        glow += tap * max(luma(tap) - params.threshold, 0.0) / max(luma(tap), 1e-4);
    }
    return textureSampleLevel(previous, previous_sampler, uv, 0.0) + vec4f(params.strength * glow / TAPS, 0.0);
}
