// Stars where the sea is brightest, at most one in each cell of a grid. The result is a mask:
// cores in red, glows in green, streaks in blue.
//
// The pass draws one square for each cell, so a cell's lots are drawn at its corners and not at
// every pixel, and a sparkle can reach past its cell.

#include "lib/color.wgsl"
#include "lib/hash.wgsl"
#include "lib/math.wgsl"
#include "sparkle_shapes.wgsl"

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
    /// @range(0.2, 3) @default(1.5)
    radius: f32,
    /// @range(0, 4) @default(1.8)
    brightness: f32,
    /// @choices(All, Base, Spiky, Speckle, Glint, Circle)
    species: u32,
}
var<uniform> params: Params;
var scene: texture_2d<f32>;
var scene_sampler: sampler;

struct Sparkle {
    @builtin(position) position: vec4f,
    // From the sparkle's centre, in radii.
    @location(0) offset: vec2f,
    @location(1) @interpolate(flat) species: u32,
    @location(2) strength: f32,
    @location(3) radius_in_pixels: f32,
}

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

@vertex
fn place(@builtin(vertex_index) corner: u32, @builtin(instance_index) index: u32) -> Sparkle {
    let cell_pixels = params.cell_size * frame.scale;
    let grid = vec2i(ceil(frame.resolution / cell_pixels));
    // From the bottom up: if the instances run out, it is in the sky.
    let cell = vec2i(i32(index) % grid.x, grid.y - 1 - i32(index) / grid.x);
    // `smoothstep` is undefined unless its edges rise.
    let light = smoothstep(min(params.threshold, 0.999), 1.0, cell_luma(cell, cell_pixels));

    // Each choice has a random number of its own. With one for all, only short cycles would ever show.
    let timing = random4(cell, 0u);
    let cycles = frame.time / (2.0 + 3.0 * timing.x) + timing.y;
    // A cell draws new lots for each life, while it is dark.
    let lots = 1u + 2u * u32(i32(floor(cycles)));
    let spawns = random(cell, lots) < light * light * params.density;
    let look = random4(cell, lots + 1u);

    // In cells. A cell that does not spawn gets a square of no size.
    let size = perspective((vec2f(cell) + 0.5) * cell_pixels / frame.resolution);
    let radius = f32(spawns) * params.radius * mix(0.55, 1.0, look.z) * size;
    let centre = vec2f(cell) + 0.5 + (look.xy - 0.5) * saturate(2.0 * (1.5 - radius));

    let offset = vec2f(f32(corner & 1u), f32(corner >> 1u)) * 2.0 - 1.0;
    let uv = (centre + radius * offset) * cell_pixels / frame.resolution;
    return Sparkle(
        vec4f(2.0 * uv.x - 1.0, 1.0 - 2.0 * uv.y, 0.0, 1.0),
        offset,
        select(params.species - 1u, u32(5.0 * look.w), params.species == 0u),
        params.brightness * life(fract(cycles)),
        radius * cell_pixels,
    );
}

@fragment
fn main(sparkle: Sparkle) -> @location(0) vec4f {
    let shape = sparkle_shape(sparkle.species, sparkle.offset, 1.0 / sparkle.radius_in_pixels);
    return vec4f(saturate(sparkle.strength * shape), 1.0);
}
