// Stars where the sea is brightest, at most one in each cell of a grid. The result is a mask:
// cores in red, glows in green, streaks in blue. It keeps a fading copy of its last frame.

#include "../../passes/lib/color.wgsl"
#include "../../passes/lib/hash.wgsl"
#include "../../passes/lib/math.wgsl"
#include "../../passes/sparkle_shapes.wgsl"

struct Params {
    /// The grid's spacing, in pixels.
    /// @range(8, 60) @default(20)
    cell_size: f32,
    /// How bright the sea must be to sparkle at all.
    /// @range(0, 0.99) @default(0.7)
    threshold: f32,
    /// The share of the brightest cells that sparkle.
    /// @range(0, 1) @default(0.4)
    density: f32,
    /// The largest sparkle's radius, in cells.
    /// @range(0.2, 1.5) @default(1.5)
    radius: f32,
    /// @range(0, 4) @default(1.8)
    brightness: f32,
    /// What is left of a sparkle after a sixtieth of a second.
    /// @range(0, 0.99) @default(0.82)
    persistence: f32,
    /// @choices(All, Base, Spiky, Speckle, Glint, Circle)
    species: u32,
}
var<uniform> params: Params;
var scene: texture_2d<f32>;
var scene_sampler: sampler;
var sparkles: texture_2d<f32>;

// In for a fifth of the cycle, held for two fifths, out for the last two.
fn life(phase: f32) -> f32 {
    return smoothstep(0.0, 0.2, phase) * smooth_fall(0.6, 1.0, phase);
}

// Full size in the lowest 15% of the picture, and nothing above 70%, where the sky begins.
fn perspective(uv: vec2f) -> f32 {
    return smooth_fall(0.15, 0.7, 1.0 - uv.y);
}

// The brightest of five points of a cell. A glint is smaller than a cell, and the centre alone would miss most.
fn cell_luma(cell: vec2i, cell_pixels: f32) -> f32 {
    var brightest = 0.0;
    for (var i = 0; i < 5; i++) {
        let within = fract(0.5 + f32(i) * vec2f(0.2, 0.4));
        let uv = (vec2f(cell) + within) * cell_pixels / frame.resolution;
        brightest = max(brightest, luma(textureSampleLevel(scene, scene_sampler, uv, 0.0).rgb));
    }
    return brightest;
}

// What one cell's sparkle gives to the point `at`. Both are measured in cells.
fn sparkle(cell: vec2i, at: vec2f, cell_pixels: f32) -> vec3f {
    let uv = (vec2f(cell) + 0.5) * cell_pixels / frame.resolution;
    let light = smoothstep(params.threshold, 1.0, cell_luma(cell, cell_pixels));

    // Each choice has a random number of its own. With one for all, only short cycles would ever show.
    let timing = random4(cell, 0u);
    let cycles = frame.time / (2.0 + 3.0 * timing.x) + timing.y;
    // A cell draws new lots for each life, while it is dark.
    let lots = 1u + 2u * u32(i32(floor(cycles)));
    if random(cell, lots) >= light * light * params.density {
        return vec3f(0.0);
    }

    let look = random4(cell, lots + 1u);
    let radius = params.radius * mix(0.55, 1.0, look.z) * perspective(uv);
    // It may stray only as far as keeps it within the cells next door.
    let centre = vec2f(cell) + 0.5 + (look.xy - 0.5) * min(2.0 * (1.5 - radius), 1.0);
    if distance(at, centre) >= radius {
        return vec3f(0.0);
    }
    let kind = select(params.species - 1u, u32(5.0 * look.w), params.species == 0u);
    return sparkle_shape(kind, (at - centre) / radius, 1.0 / (radius * cell_pixels)) * life(fract(cycles));
}

@fragment
fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    let cell_pixels = params.cell_size * frame.scale;
    let at = pos.xy / cell_pixels;

    // A sparkle reaches past its own cell, so the neighbours count too.
    var mask = vec3f(0.0);
    for (var y = -1; y <= 1; y++) {
        for (var x = -1; x <= 1; x++) {
            mask = max(mask, sparkle(vec2i(at) + vec2i(x, y), at, cell_pixels));
        }
    }

    // The exponent makes trails as long on a fast screen as on a slow one.
    let fade = pow(max(params.persistence, 1e-6), 60.0 * frame.delta);
    let trail = fade * textureLoad(sparkles, vec2i(pos.xy), 0).rgb;
    return vec4f(max(trail, saturate(params.brightness * mask)), 1.0);
}
