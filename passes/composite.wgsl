// Lays the sparkle mask over the print, each of its three parts in a colour of its own.

#include "lib/color.wgsl"

struct Params {
    /// @color @default(#ffffff)
    core_color: vec3f,
    /// @color @default(#ffe6d4)
    glow_color: vec3f,
    /// @color @default(#fff8df)
    streak_color: vec3f,
}
var<uniform> params: Params;
var print: texture_2d<f32>;
var print_sampler: sampler;
var sparkles: texture_2d<f32>;
var sparkles_sampler: sampler;

// Hard light with middle grey changes nothing, so an amount of 0 leaves the print alone.
fn shine(base: vec3f, color: vec3f, amount: f32) -> vec3f {
    return hard_light(base, mix(vec3f(0.5), color, amount));
}

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let base = textureSample(print, print_sampler, uv);
    // The print's alpha is where there is ink, and bare paper does not sparkle.
    let mask = textureSample(sparkles, sparkles_sampler, uv).rgb * base.a;
    var color = shine(base.rgb, params.glow_color, mask.g);
    color = shine(color, params.streak_color, mask.b);
    return vec4f(shine(color, params.core_color, mask.r), 1.0);
}
