// The water as the first frame finds it: a swell from a breeze that has been blowing, and rings around the toys.

#include <noise>
#include "start.wgsl"

struct Params {
    /// 0 starts with still water. A change starts the water again.
    /// @range(0, 2) @default(1)
    first_ripples: f32,
}
var<uniform> params: Params;

fn rings(place: vec2f, center: vec2f, radius: f32) -> f32 {
    let past = distance(place, center) - radius;
    return 0.0022 * sin(44.0 * past) * exp(-22.0 * past * past);
}

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let place = 2.0 * uv - 1.0;
    let swell = 0.008 * perlin_noise(4.3 * place + 9.0) + 0.003 * perlin_noise(rotation(0.6) * place * 8.0 + 40.0);
    let height = swell + rings(place, BALL_START.xz, 0.42) + rings(place, MODEL_START.xz, 0.45);
    return vec4f(params.first_ripples * height, 0.0, 0.0, 0.0);
}
