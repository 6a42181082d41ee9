// Changes the picture of the pass above.

struct Params {
    /// @range(0, 1) @default(1)
    amount: f32,
}
var<uniform> params: Params;
var previous: texture_2d<f32>;
var previous_sampler: sampler;

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let color = textureSample(previous, previous_sampler, uv);
    return vec4f(mix(color.rgb, color.bgr, params.amount), color.a);
}
