// Two patterns that tile: the slope of wind-carved snow in red and green, and wisps of cloud in blue.

#include <noise>

fn layers(uv: vec2f, cells: vec2i, octaves: u32, gain: f32) -> f32 {
    var sum = 0.0;
    var strength = 1.0;
    for (var octave = 0u; octave < octaves; octave++) {
        let period = cells << vec2u(octave);
        sum += strength * tiled_perlin_noise(uv * vec2f(period) + 0.37 * f32(octave), period);
        strength *= gain;
    }
    return sum;
}

fn crust(uv: vec2f) -> f32 {
    let bend = layers(uv, vec2i(4, 5), 2u, 0.4);
    let phase = TAU * (18.0 * uv.y + 1.3 * bend);
    // A sine that leans on itself is steep on one side, as a ripple is in the lee of the wind.
    let ripples = sin(phase + 0.6 * sin(phase)) * smoothstep(-0.3, 0.7, layers(uv + 0.5, vec2i(3, 4), 1u, 0.0));
    return 0.006 * ripples + 0.005 * layers(uv, vec2i(24), 4u, 0.55);
}

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let height = crust(uv);
    // Plain `dpdx` lets a GPU give one slope to each block of four texels.
    let slope = vec2f(dpdxFine(height), dpdyFine(height)) * frame.resolution;
    let curl = 0.06 * layers(uv, vec2i(3), 1u, 0.0);
    return vec4f(slope, layers(uv + curl, vec2i(3, 6), 5u, 0.58), 1.0);
}
