// Whatever moves leaves a fading copy. `history` is this pass's own pair, bound in its `inputs`.

struct Params {
    /// Seconds until a trail is half gone.
    /// @range(0.01, 3) @default(0.25) @log
    half_life: f32,
    /// Light keeps only what was brighter, and Smear blends everything.
    /// @choices(Light, Smear)
    style: u32,
    /// Which way trails drift, in pictures a second.
    /// @range(-0.3, 0.3)
    drift: vec2f,
}
var<uniform> params: Params;
var previous: texture_2d<f32>;
var previous_sampler: sampler;
var history: texture_2d<f32>;
var history_sampler: sampler;

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let now = textureSample(previous, previous_sampler, uv);
    let before = textureSample(history, history_sampler, uv - params.drift * frame.delta);
    // While paused, a half-life of 0 would give 0 / 0, which would stay in the history for good.
    let blended = mix(now, before, exp2(-frame.delta / max(params.half_life, 1e-6)));
    return select(blended, max(now, blended), params.style == 0u);
}
