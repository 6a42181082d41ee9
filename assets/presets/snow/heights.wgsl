// The shape of the land: drifts on a hilltop, a valley around it, and mountains beyond.

#include <noise>
#include "land_map.wgsl"

struct Params {
    /// How high the wind has piled the snow.
    /// @range(0, 1.5) @default(1)
    drifts: f32,
    /// The height of the peaks, in metres.
    /// @range(0, 1400) @default(780)
    mountains: f32,
}
var<uniform> params: Params;

// Folds noise over where it crosses zero, which leaves a crest. `rounding` blunts it.
fn ridge(p: vec2f, rounding: f32) -> f32 {
    return 1.0 - length(vec2f(perlin_noise(p), rounding));
}

fn drifts(place: vec2f) -> f32 {
    let swell = perlin_noise(place / 9.0 + vec2f(3.3, 7.6));
    // Crests lie across the wind, and the swell bends them.
    let windward = rotation(-0.5) * place * vec2f(0.1, 0.22) + 0.4 * swell;
    let crest = ridge(windward + vec2f(5.2, 1.4), 0.07);
    return 0.35 * swell + 0.8 * (crest * crest - 0.65) + 0.05 * perlin_noise(4.0 * windward);
}

fn hills(place: vec2f, radius: f32) -> f32 {
    let knolls = 2.6 * perlin_noise(place / 42.0 + 11.3) * smoothstep(8.0, 60.0, radius);
    let downs = 30.0 * perlin_noise(place / 280.0 + 4.6) * smoothstep(60.0, 500.0, radius);
    return knolls + downs - 3.0 * smoothstep(5.0, 70.0, radius) - 36.0 * smoothstep(30.0, 500.0, radius);
}

fn peaks(place: vec2f) -> f32 {
    var p = place / 1700.0 + vec2f(8.4, 2.7);
    var strength = 0.6;
    var sum = 0.0;
    for (var octave = 0; octave < 7; octave++) {
        let crest = ridge(p, 0.01);
        sum += strength * crest * crest;
        // Crags grow on crests, and snow fills the hollows.
        strength *= 0.24 + 0.29 * crest;
        p = mat2x2f(1.7, 1.2, -1.2, 1.7) * p + 5.0;
    }
    return sum;
}

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let place = map_to_place(uv);
    let radius = length(place);
    // A gap in the range lets the low sun through.
    let gap = 1.0 - 0.55 * smoothstep(0.8, 1.0, dot(place / radius, vec2f(0.42, -0.91)));
    let range = params.mountains * gap * peaks(place) * smoothstep(500.0, 3800.0, radius);
    return vec4f(params.drifts * drifts(place) * smooth_fall(12.0, 100.0, radius) + hills(place, radius) + range);
}
