// Part of a fixture of format version 1. Never edit it.

struct Params {
    wave_height: f32,
    level: f32,
}
var<uniform> params: Params;
var border: texture_2d<f32>;

@fragment
fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    let ink = textureLoad(border, vec2i(pos.xy), 0).r;
    return vec4f(ink, params.wave_height / 10.0, params.level, 1.0);
}
