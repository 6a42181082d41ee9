// Smooth randomness in two dimensions.

#include "hash.wgsl"
#include "math.wgsl"

/// From 0 to 1: a random value at each whole coordinate, eased in between.
fn value_noise(p: vec2f) -> f32 {
    let cell = vec2i(floor(p));
    let f = fract(p);
    // 3t² - 2t³ has no slope at the ends, which hides the grid.
    let ease = f * f * (3.0 - 2.0 * f);
    let top = mix(random(cell, 0u), random(cell + vec2i(1, 0), 0u), ease.x);
    let bottom = mix(random(cell + vec2i(0, 1), 0u), random(cell + vec2i(1, 1), 0u), ease.x);
    return mix(top, bottom, ease.y);
}

/// From 0 to 1: layers of value noise, each twice as fine and half as strong as the last.
fn fbm(point: vec2f, octaves: i32) -> f32 {
    var p = point;
    var sum = 0.0;
    var total = 0.0;
    var strength = 1.0;
    for (var octave = 0; octave < octaves; octave++) {
        sum += strength * value_noise(p);
        total += strength;
        strength *= 0.5;
        p = mat2x2f(1.6, 1.2, -1.2, 1.6) * p + 17.0;
    }
    // With no octaves, the total is 0.
    return sum / max(total, 1.0);
}

/// Perlin's gradient noise, from about -1 to 1. It repeats every `period` cells.
fn tiled_perlin_noise(p: vec2f, period: vec2i) -> f32 {
    let f = fract(p);
    let ease = f * f * f * (f * (f * 6.0 - 15.0) + 10.0);
    let cell = vec2i(floor(p));
    let top = mix(perlin_corner(cell, vec2i(0, 0), f, period), perlin_corner(cell, vec2i(1, 0), f, period), ease.x);
    let bottom = mix(perlin_corner(cell, vec2i(0, 1), f, period), perlin_corner(cell, vec2i(1, 1), f, period), ease.x);
    return 1.41421356 * mix(top, bottom, ease.y);
}

/// Perlin's gradient noise, from about -1 to 1.
fn perlin_noise(p: vec2f) -> f32 {
    return tiled_perlin_noise(p, vec2i(65536));
}

fn perlin_corner(cell: vec2i, corner: vec2i, within: vec2f, period: vec2i) -> f32 {
    let angle = TAU * random(((cell + corner) % period + period) % period, 1u);
    return dot(vec2f(cos(angle), sin(angle)), within - vec2f(corner));
}
