// A picture from nothing.

struct Params {
    /// @color @default(#427b8a)
    color: vec3f,
}
var<uniform> params: Params;

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let wave = 0.5 + 0.5 * sin(8.0 * uv.x + 3.0 * uv.y - frame.time);
    return vec4f(mix(params.color, vec3f(1.0), wave), 1.0);
}
