// One step of Masaki Kawase's blur. Each of the four taps lands between four texels, so the
// sampler averages sixteen. A `sweep` of growing kernels compounds into a wide, smooth blur.

struct Params {
    /// Pixels between the centre and each tap, less a half.
    /// @range(0, 32) @default(1)
    kernel: f32,
}
var<uniform> params: Params;
var previous: texture_2d<f32>;
var previous_sampler: sampler;

fn tap(uv: vec2f) -> vec4f {
    return textureSampleLevel(previous, previous_sampler, uv, 0.0);
}

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let reach = (params.kernel + 0.5) * frame.scale / frame.resolution;
    let across = vec2f(reach.x, -reach.y);
    return 0.25 * (tap(uv - reach) + tap(uv + reach) + tap(uv - across) + tap(uv + across));
}
