// A Kawase blur. Each run of the pass's `repeat` reaches further than the last.

struct Params {
    /// Roughly how far a pixel spreads.
    /// @range(0, 40) @default(8)
    radius: f32,
}
var<uniform> params: Params;
var previous: texture_2d<f32>;
var previous_sampler: sampler;

fn tap(uv: vec2f) -> vec4f {
    return textureSampleLevel(previous, previous_sampler, uv, 0.0);
}

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let share = (f32(frame.run) + 0.5) / f32(frame.runs);
    let reach = 0.5 * params.radius * share * frame.scale / frame.resolution;
    let across = vec2f(reach.x, -reach.y);
    return 0.25 * (tap(uv - reach) + tap(uv + reach) + tap(uv - across) + tap(uv + across));
}
