// What a camera adds: glow around the brightest points, darker corners, and a curve from light to the display.

#include <color>
#include <hash>

struct Params {
    /// Multiplies the light.
    /// @range(0.25, 4) @default(1) @log
    exposure: f32,
    /// Short rays around the brightest sparkles. 0 shows their bare shapes.
    /// @range(0, 3) @default(1)
    flare: f32,
    /// How much the corners darken.
    /// @range(0, 1) @default(0.3)
    vignette: f32,
}
var<uniform> params: Params;
var scene: texture_2d<f32>;
var scene_sampler: sampler;

// Nothing but a sparkle or the sun is this bright.
const DAZZLING = 2.2;

fn dazzle(uv: vec2f) -> vec3f {
    let light = textureSampleLevel(scene, scene_sampler, uv, 0.0).rgb;
    return light * saturate(1.0 - DAZZLING / max(light.b, 1e-3));
}

fn rays(uv: vec2f) -> vec3f {
    let pixel = sqrt(max(frame.scale, 1.0)) / frame.resolution;
    let x = vec2f(pixel.x, 0.0);
    let y = vec2f(0.0, pixel.y);
    let near = dazzle(uv + 1.5 * x) + dazzle(uv - 1.5 * x) + dazzle(uv + 1.5 * y) + dazzle(uv - 1.5 * y);
    let far = dazzle(uv + 3.2 * x) + dazzle(uv - 3.2 * x) + dazzle(uv + 3.2 * y) + dazzle(uv - 3.2 * y);
    return 0.3 * near + 0.14 * far;
}

@fragment
fn main(@builtin(position) pos: vec4f, @location(0) uv: vec2f) -> @location(0) vec4f {
    let light = textureLoad(scene, vec2i(pos.xy), 0).rgb + params.flare * rays(uv);
    let shading = 1.0 - 2.0 * params.vignette * dot(uv - 0.5, uv - 0.5);
    // A little noise keeps the sky's gradient from banding.
    let dither = (random(vec2i(pos.xy), 0u) - 0.5) / 255.0;
    return vec4f(gamma_encode(aces(0.75 * params.exposure * shading * light)) + dither, 1.0);
}
