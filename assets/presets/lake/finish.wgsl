// From light to a picture: a glow around the glints, then a film's roll-off.

#include <color>

struct Params {
    /// @range(0.2, 3) @default(0.85) @log
    exposure: f32,
    /// How much bright light spills over its surroundings.
    /// @range(0, 1) @default(0.25)
    bloom: f32,
}
var<uniform> params: Params;
var scene: texture_2d<f32>;
var scene_sampler: sampler;
var glow: texture_2d<f32>;
var glow_sampler: sampler;

/// Keeps what is brighter than white, at a quarter of the size. Its mipmaps do the blurring.
@fragment
fn gather_glow(@location(0) uv: vec2f) -> @location(0) vec4f {
    var sum = vec3f(0.0);
    for (var i = 0; i < 4; i++) {
        let offset = (vec2f(vec2i(i % 2, i / 2)) - 0.5) * 0.5 / frame.resolution;
        let light = textureSampleLevel(scene, scene_sampler, uv + offset, 0.0).rgb;
        sum += clamp(light - 1.0, vec3f(0.0), vec3f(8.0));
    }
    return vec4f(0.25 * sum, 1.0);
}

@fragment
fn develop(@location(0) uv: vec2f) -> @location(0) vec4f {
    let here = textureSample(scene, scene_sampler, uv);
    let level = max(log2(frame.scale), 0.0);
    let spill = textureSampleLevel(glow, glow_sampler, uv, level).rgb
        + textureSampleLevel(glow, glow_sampler, uv, level + 2.0).rgb;
    let vignette = 1.0 - 0.5 * dot(uv - 0.5, uv - 0.5);
    let picture = gamma_encode(aces((here.rgb + params.bloom * spill) * params.exposure * vignette));
    // The water's debug views mark plain numbers with an alpha of 0.
    return vec4f(mix(saturate(here.rgb), picture, here.a), 1.0);
}
