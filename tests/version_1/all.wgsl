// Part of a fixture of format version 1. Never edit it.

#include <sample>

struct Params {
    /// @range(0, 1) @default(1)
    level: f32,
    /// @color
    ink: vec3f,
}
var<uniform> params: Params;
var<storage, read_write> ticks: array<f32>;
var previous: texture_2d<f32>;
var steps: texture_2d<f32>;
var sheet: texture_2d<f32>;
var image: texture_2d<f32>;

@compute @workgroup_size(1)
fn tick() {
    ticks[0] += 1.0 / 32.0;
}

@fragment
fn add() -> @location(0) vec4f {
    return load_clamped(previous, vec2i(0)) + params.level;
}

@vertex
fn place(@location(0) position: vec3f) -> @builtin(position) vec4f {
    return vec4f(position.x, -position.z, 0.5, 1.0);
}

@fragment
fn paint() -> @location(0) vec4f {
    return vec4f(params.level);
}

// After two frames: twice 0.125 + 0.25, the look's 0.5, the ink's green times white, and four ticks.
@fragment
fn gather() -> @location(0) vec4f {
    let at = vec2i(1);
    return vec4f(load_clamped(steps, at).r, load_clamped(sheet, at).r, params.ink.g * load_clamped(image, at).r, ticks[0]);
}
