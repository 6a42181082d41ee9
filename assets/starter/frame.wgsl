// Darkens the corners of the pass above.

var previous: texture_2d<f32>;
var previous_sampler: sampler;

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let color = textureSample(previous, previous_sampler, uv).rgb;
    return vec4f(color * (1.0 - 0.6 * smoothstep(0.3, 0.8, distance(uv, vec2f(0.5)))), 1.0);
}
