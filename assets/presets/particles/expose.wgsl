// The summed light goes far beyond 1. This rolls it off, as film would.

#include <color>

/// @range(0.1, 8) @default(1) @log
var<uniform> exposure: f32;
var light: texture_2d<f32>;

@fragment
fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    let night = vec3f(0.003, 0.004, 0.012);
    return vec4f(gamma_encode(aces(night + exposure * textureLoad(light, vec2i(pos.xy), 0).rgb)), 1.0);
}
