// Rings that spread from the pointer. Change a number and save.

#include <noise>

// Each field becomes a control in the window, and pipeline.ron can set it.
struct Params {
    /// Rings a second.
    /// @range(0, 3) @default(1)
    speed: f32,
    /// @color @default(#12394d)
    deep: vec3f,
    /// @color @default(#ffd9b0)
    bright: vec3f,
}
var<uniform> params: Params;

// Runs once for each pixel. `uv` is (0, 0) at the top left and (1, 1) at the bottom right.
@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let place = (uv - frame.mouse) * frame.resolution / frame.resolution.y;
    let distance = length(place) + 0.12 * value_noise(3.0 * place + 0.2 * frame.time);
    let wave = 0.5 + 0.5 * sin(TAU * (7.0 * distance - params.speed * frame.time));
    return vec4f(mix(params.deep, params.bright, wave * wave * exp(-2.0 * distance)), 1.0);
}
