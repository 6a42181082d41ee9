// Adds the god rays, and turns light into a picture.

#include <hash>
#include "../common/optics.wgsl"

struct Params {
    /// How bright the shafts of light in the water are.
    /// @range(0, 4) @default(1)
    god_rays: f32,
    /// @range(0.2, 3) @default(0.9) @log
    exposure: f32,
    /// How much the corners darken.
    /// @range(0, 1) @default(0.3)
    vignette: f32,
}
var<uniform> params: Params;
var scene: texture_2d<f32>;
var shafts: texture_2d<f32>;
var shafts_sampler: sampler;

@fragment
fn main(@builtin(position) pos: vec4f, @location(0) uv: vec2f) -> @location(0) vec4f {
    let seen = textureLoad(scene, vec2i(pos.xy), 0);
    let blurred = textureSample(shafts, shafts_sampler, uv);
    let beams = blurred.r / max(blurred.g, 0.02) * seen.a;
    let light = seen.rgb + 0.2 * params.god_rays * beams * daylight().sun * transmittance(1.5);

    let falloff = 1.0 - params.vignette * smoothstep(0.2, 0.8, distance(uv, vec2f(0.5)));
    // A little noise hides the steps of an 8-bit sky.
    let dither = (random(vec2i(pos.xy), 0u) - 0.5) / 255.0;
    return vec4f(saturate(gamma_encode(aces(light * params.exposure * falloff)) + dither), 1.0);
}
