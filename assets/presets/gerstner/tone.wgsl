// From linear light to the display.

#include <color>

struct Params {
    /// Reinhard is the article's, and pale. Aces has deeper water and whiter foam.
    /// @choices(Reinhard, Aces, Clip) @default(Reinhard)
    curve: u32,
    /// Multiplies the light before the curve.
    /// @range(0.25, 4) @default(1) @log
    exposure: f32,
}
var<uniform> params: Params;
var light: texture_2d<f32>;

const REINHARD = 0u;
const ACES = 1u;

fn roll_off(exposed: vec3f) -> vec3f {
    switch params.curve {
        case REINHARD: { return reinhard(exposed); }
        // This fit of the curve is bright: 0.6 brings it back to the original's exposure.
        case ACES: { return aces(0.6 * exposed); }
        default: { return saturate(exposed); }
    }
}

@fragment
fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    return vec4f(gamma_encode(roll_off(params.exposure * textureLoad(light, vec2i(pos.xy), 0).rgb)), 1.0);
}
