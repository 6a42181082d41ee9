// Dims the last frame's sparkles, so that they trail off and do not pop.

struct Params {
    /// What is left of a sparkle after a sixtieth of a second.
    /// @range(0, 0.99) @default(0.82)
    persistence: f32,
}
var<uniform> params: Params;
var sparkles: texture_2d<f32>;

@fragment
fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    // The exponent makes trails as long on a fast screen as on a slow one.
    let fade = pow(max(params.persistence, 1e-6), 60.0 * frame.delta);
    return vec4f(fade * textureLoad(sparkles, vec2i(pos.xy), 0).rgb, 1.0);
}
