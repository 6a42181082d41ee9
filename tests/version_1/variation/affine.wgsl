// Part of a fixture of format version 1. Never edit it.

struct Params {
    /// @default(1, 1, 1)
    scale: vec3f,
    /// @default(0)
    offset: f32,
}
var<uniform> params: Params;
var previous: texture_2d<f32>;

@fragment
fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    return vec4f(textureLoad(previous, vec2i(pos.xy), 0).rgb * params.scale + params.offset, 1.0);
}
