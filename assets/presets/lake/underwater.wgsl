// Looking through the water: how much of it there is, how it bends the view, and what it does to colour.

#include <color>
#include <sample>
#include <view>

struct Underwater {
    /// The thickness of water, in metres, that counts as fully deep.
    /// @range(1, 60) @default(24)
    depth_distance: f32,
    /// How far ripples shift the view of the bed.
    /// @range(0, 0.5) @default(0.12)
    refraction: f32,
    /// Refuses a shift that lands on something out of the water. Without it, rocks smear into the lake.
    /// @toggle @default(true)
    safe_uv: u32,
    /// How quickly red, green and blue are lost.
    /// @range(0, 1) @default(0.35, 0.1, 0.08)
    absorption: vec3f,
    /// Low is an alpine lake, and high a murky pond.
    /// @range(0, 120) @default(22)
    absorption_scale: f32,
    /// The light that the water itself scatters back.
    /// @color @default(#0c5c6e)
    tint: vec3f,
    /// @range(0, 3) @default(0.8)
    tint_strength: f32,
}
var<uniform> underwater: Underwater;
var behind: texture_2d<f32>;
var behind_sampler: sampler;
var behind_depth: texture_2d<f32>;

struct Glimpse {
    color: vec3f,
    /// From 0 to 1.
    thickness: f32,
    safe: bool,
}

// The nearest depth under the four texels that a filtered read of `behind` mixes.
fn nearest_depth(uv: vec2f) -> f32 {
    let corner = vec2i(floor(uv * frame.resolution - 0.5));
    var nearest = 1.0;
    for (var i = 0; i < 4; i++) {
        nearest = min(nearest, load_clamped(behind_depth, corner + vec2i(i % 2, i / 2)).x);
    }
    return nearest;
}

fn thickness_between(surface: f32, scenery_depth: f32) -> f32 {
    return saturate((linear_depth(scenery_depth) - surface) / underwater.depth_distance);
}

/// What lies straight behind a point of the water, whose own linear depth is `surface`.
fn look_straight(uv: vec2f, surface: f32) -> Glimpse {
    let at = vec2i(uv * frame.resolution);
    return Glimpse(load_clamped(behind, at).rgb, thickness_between(surface, load_clamped(behind_depth, at).y), false);
}

/// The same, shifted by the ripples' tilt.
fn look_refracted(uv: vec2f, surface: f32, tilt: vec2f, straight: Glimpse) -> Glimpse {
    // Deep water bends half as much again. At the very edge there is nothing to bend through.
    let edge = smoothstep(0.0, 1.0, straight.thickness * underwater.depth_distance);
    let strength = underwater.refraction * mix(1.0, 1.5, straight.thickness) * edge;
    let shift = tilt * strength * vec2f(frame.resolution.y / frame.resolution.x, 1.0) * min(6.0 / surface, 1.0);
    let shifted = saturate(uv + shift);

    let nearest = nearest_depth(shifted);
    // What is nearer than the surface cannot be seen through it. Nor can a dry rock further off.
    let safe = linear_depth(nearest) >= surface && world_position(shifted, nearest).y < 0.02;
    if !safe && underwater.safe_uv == 1u {
        return straight;
    }
    let color = textureSampleLevel(behind, behind_sampler, shifted, 0.0).rgb;
    let farthest = load_clamped(behind_depth, vec2i(shifted * frame.resolution)).y;
    return Glimpse(color, thickness_between(surface, farthest), safe);
}

/// The Beer-Lambert law: each step through the water takes the same share of what light is left.
fn transmittance(thickness: f32) -> vec3f {
    return exp(-underwater.absorption * underwater.absorption_scale * thickness);
}

fn through_water(glimpse: Glimpse) -> vec3f {
    let scattered = gamma_decode(underwater.tint) * underwater.tint_strength;
    return mix(scattered, glimpse.color, transmittance(glimpse.thickness));
}
