// Prints the blurred sea as a risograph would: dots of one ink, on paper, inside a torn edge.

#include "lib/color.wgsl"
#include "lib/hash.wgsl"
#include "lib/math.wgsl"
#include "lib/sample.wgsl"

struct Params {
    /// @color @default(#427b8a)
    ink: vec3f,
    /// @color @default(#f2f0ee)
    paper: vec3f,
    /// The pastel that bright areas are pulled towards.
    /// @color @default(#c8dbe0)
    highlight: vec3f,
    /// 0 is all dots, and 1 is all smooth tone.
    /// @range(0, 1) @default(0.7)
    smoothness: f32,
    /// The width of a dot, in pixels.
    /// @range(1, 8) @default(1)
    dot_size: f32,
    /// How far, in pixels, the dots' density is gathered from.
    /// @range(0, 200) @default(100)
    scatter_radius: f32,
    /// How strongly glints take on the highlight colour.
    /// @range(0, 1) @default(0.89)
    highlight_tint: f32,
    /// How far the dots' tone is washed out. Less gives more ink.
    /// @range(0, 1) @default(0.55)
    lift: f32,
    /// Tones brighter than this get no dots.
    /// @range(0.5, 1.2) @default(0.8)
    clean_above: f32,
    /// How much of the waves shows through, from the light blur.
    /// @range(0, 1) @default(0.4)
    wave_hint: f32,
}
var<uniform> params: Params;
var previous: texture_2d<f32>;
var previous_sampler: sampler;
var light_blur: texture_2d<f32>;
var light_blur_sampler: sampler;
var border: texture_2d<f32>;
var blue_noise: texture_2d<f32>;

// Points in the unit disc, no two of them close together.
const POISSON_DISC = array(
    vec2f(-0.1252, 0.0698), vec2f(0.2079, -0.1567), vec2f(-0.0583, 0.2918), vec2f(-0.3108, -0.0927),
    vec2f(0.3781, 0.1473), vec2f(-0.2104, -0.3562), vec2f(0.0415, 0.4691), vec2f(0.4287, -0.2835),
    vec2f(-0.4953, 0.1812), vec2f(0.2346, 0.5108), vec2f(-0.5621, -0.2249), vec2f(0.5894, 0.0637),
    vec2f(-0.3467, 0.5583), vec2f(0.1178, -0.6415), vec2f(0.6752, -0.3091), vec2f(-0.6138, 0.4826),
);

// Plain white glints would burn holes in the print, and leave the sparkles nothing to stand out from.
fn tint_highlights(color: vec3f) -> vec3f {
    return mix(color, color * params.highlight, params.highlight_tint * smoothstep(0.4, 1.0, luma(color)));
}

// A wide blur that is turned at random for every dot. Its noise is what looks printed by hand.
fn scattered_tone(uv: vec2f, dot_cell: vec2i) -> vec3f {
    let turn = rotation(TAU * random(dot_cell, 0u));
    let texels = vec2f(textureDimensions(light_blur));
    let centre = uv * texels;
    let radius = params.scatter_radius * frame.scale * texels / frame.resolution;
    // Indexing the constant itself would copy it at every tap.
    var disc = POISSON_DISC;
    var sum = vec3f(0.0);
    var total = 0.0;
    for (var i = 0; i < 16; i++) {
        let offset = disc[i];
        // The taps are scattered anyway, so the nearest texel does as well as a filtered one.
        let tap = load_clamped(light_blur, vec2i(centre + turn * offset * radius)).rgb;
        let weight = exp(-dot(offset, offset) / 0.32);
        sum += weight * tint_highlights(tap);
        total += weight;
    }
    return mix(sum / total, 1.25 * params.highlight, params.lift);
}

// The share of the paper that gets ink. Squaring keeps the middle tones airy.
fn ink_coverage(brightness: f32) -> f32 {
    let level = min(brightness / params.clean_above, 1.0);
    return 1.0 - level * level;
}

// 1 for a dot. Blue noise spreads the dots evenly at every coverage, with no clumps and no grid.
fn stipple(dot_cell: vec2i, coverage: f32) -> f32 {
    let level = textureLoad(blue_noise, vec2u(dot_cell) % textureDimensions(blue_noise), 0).r;
    return f32(level < coverage);
}

@fragment
fn main(@builtin(position) pos: vec4f, @location(0) uv: vec2f) -> @location(0) vec4f {
    // Dots are whole pixels wide, or they would beat against the screen's own grid.
    let dot_cell = vec2i(pos.xy / max(floor(params.dot_size * frame.scale + 0.25), 1.0));
    let edge = textureLoad(border, vec2i(uv * vec2f(textureDimensions(border))), 0);

    let soft = textureSampleLevel(previous, previous_sampler, uv, 0.0).rgb;
    let waves = textureSampleLevel(light_blur, light_blur_sampler, uv, 0.0).rgb;
    let tone = mix(soft, tint_highlights(waves), params.wave_hint);

    let inked = stipple(dot_cell, edge.r * ink_coverage(luma(scattered_tone(uv, dot_cell))));
    let dots = hard_light(tone, mix(vec3f(1.0), params.ink, inked));
    return vec4f(mix(params.paper, mix(dots, tone, params.smoothness), edge.g), edge.g);
}
