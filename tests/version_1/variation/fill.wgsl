// Part of a fixture of format version 1. Never edit it.

struct Params {
    color: vec3f,
    gain: f32,
}
var<uniform> params: Params;

@fragment
fn main() -> @location(0) vec4f {
    return vec4f(params.color * params.gain, 1.0);
}
