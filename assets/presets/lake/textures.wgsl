// Two tiling textures for the scenery.

#include <noise>

// Perlin noise in six sizes, from about -1 to 1.
fn tiled_fbm(uv: vec2f, cells: i32, persistence: f32) -> f32 {
    var sum = 0.0;
    var strength = 0.6;
    for (var octave = 0u; octave < 6u; octave++) {
        let period = cells << octave;
        sum += strength * tiled_perlin_noise(uv * f32(period) + 0.37 * f32(octave), vec2i(period));
        strength *= persistence;
    }
    return sum;
}

fn wobble(uv: vec2f, cells: i32) -> vec2f {
    let p = uv * f32(cells);
    return vec2f(tiled_perlin_noise(p, vec2i(cells)), tiled_perlin_noise(p.yx + 2.5, vec2i(cells)));
}

/// Red and green: the normal's tilt. Blue: each pebble's own shade. Alpha: how open it is to the sky.
@fragment
fn draw_pebbles(@location(0) uv: vec2f) -> @location(0) vec4f {
    var top = 0.0;
    var pebble = vec4f(0.0, 0.0, 0.45, 0.3);
    // Three sizes are heaped up, and the highest surface wins.
    for (var layer = 0u; layer < 3u; layer++) {
        let cells = 12 + 11 * i32(layer);
        let p = (uv + 0.005 * wobble(uv, 20)) * f32(cells);
        for (var i = 0; i < 9; i++) {
            let cell = vec2i(floor(p)) + vec2i(i % 3, i / 3) - 1;
            let dice = random4((cell + cells) % cells, layer);
            let turn = rotation(40.0 * dice.x);
            let radius = 0.2 + 0.4 * dice.z + 0.06 * f32(layer);
            let offset = turn * (p - vec2f(cell) - dice.xy) * vec2f(1.0, 1.4) / radius;
            let dome = sqrt(saturate(1.0 - dot(offset, offset)));
            let height = (dome + 0.4) * radius / f32(cells);
            if dome > 0.0 && height > top {
                top = height;
                pebble = vec4f(0.7 * offset * turn, dice.w, (0.35 + 0.65 * dome) * (1.0 - 0.12 * f32(layer)));
            }
        }
    }
    return pebble;
}

// Bright along the borders between random cells, as sunlight is under ripples.
fn light_net(uv: vec2f) -> f32 {
    let p = (uv + 0.028 * wobble(uv, 7) + 0.006 * wobble(uv, 17)) * 9.0;
    var nearest = vec2f(9.0);
    for (var i = 0; i < 9; i++) {
        let cell = vec2i(floor(p)) + vec2i(i % 3, i / 3) - 1;
        let gap = distance(p, vec2f(cell) + random4((cell + 9) % 9, 7u).xy);
        nearest = vec2f(min(gap, nearest.x), min(max(gap, nearest.x), nearest.y));
    }
    return exp(-14.0 * (nearest.y - nearest.x)) * (0.3 + nearest.x);
}

/// Red: broad blotches. Green: fine grain. Blue: caustics.
@fragment
fn draw_patterns(@location(0) uv: vec2f) -> @location(0) vec4f {
    return vec4f(tiled_fbm(uv, 4, 0.6), tiled_fbm(uv, 8, 0.85), light_net(uv), 1.0);
}
