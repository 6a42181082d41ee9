// Shades the corners, as an old lens does.

struct Params {
    /// @range(0, 1) @default(0.6)
    amount: f32,
    /// Where the shade begins: 0 is the centre and 1 a corner.
    /// @range(0, 0.99) @default(0.35)
    start: f32,
    /// @range(0, 1) @default(0.5, 0.5)
    centre: vec2f,
    /// @color @default(#0b1a22)
    shade: vec3f,
}
var<uniform> params: Params;
var previous: texture_2d<f32>;
var previous_sampler: sampler;

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let color = textureSample(previous, previous_sampler, uv);
    let outwards = distance(uv, params.centre) * sqrt(2.0);
    // `smoothstep` is undefined unless its edges rise.
    let shaded = smoothstep(min(params.start, 0.999), 1.0, outwards);
    return vec4f(mix(color.rgb, params.shade, params.amount * shaded), color.a);
}
