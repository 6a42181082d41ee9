// The five species of sparkle. Included by sparkles.wgsl.

#include "lib/math.wgsl"

// Lengths are shares of the sparkle's radius.
struct Species {
    core: f32,
    glow: f32,
    rays: f32,
    ray_length: f32,
    ray_width: f32,
    // The length of every other ray, as a share of the rest.
    short_rays: f32,
    // The angle of the first ray.
    tilt: f32,
}

const SPECIES = array(
    Species(0.26, 0.80, 4.0, 0.95, 0.075, 1.00, 0.0),  // base: a four-pointed star
    Species(0.24, 0.60, 8.0, 1.00, 0.045, 0.55, 0.0),  // spiky: long and short needles
    Species(0.16, 0.30, 6.0, 0.30, 0.050, 1.00, 0.5),  // speckle: a pinprick
    Species(0.20, 0.50, 4.0, 1.00, 0.050, 0.35, -0.6), // glint: one slanting slash
    Species(0.30, 0.55, 0.0, 0.00, 0.000, 1.00, 0.0),  // circle: a bead out of focus
);

// 1 at the centre, easing to 0 at `radius`.
fn falloff(distance: f32, radius: f32) -> f32 {
    let closeness = max(1.0 - distance / radius, 0.0);
    return closeness * closeness;
}

// `pixel` is a pixel's width, which no ray may be thinner than.
fn streaks(species: Species, offset: vec2f, pixel: f32) -> f32 {
    if species.rays == 0.0 {
        return 0.0;
    }
    // Only the nearest ray can cover this point, so there is no need to try them all.
    let spacing = TAU / species.rays;
    let nearest = round((atan2(offset.y, offset.x + 1e-6) - species.tilt) / spacing);
    let on_ray = rotation(-nearest * spacing - species.tilt) * offset;
    let reach = species.ray_length * select(1.0, species.short_rays, floor_mod(nearest, 2.0) == 1.0);
    return max(1.0 - on_ray.x / reach, 0.0) * max(1.0 - abs(on_ray.y) / max(species.ray_width, pixel), 0.0);
}

// The core in red, the glow in green and the streaks in blue.
fn sparkle_shape(kind: u32, offset: vec2f, pixel: f32) -> vec3f {
    let species = SPECIES[kind];
    let distance = length(offset);
    return vec3f(falloff(distance, species.core), 0.5 * falloff(distance, species.glow), streaks(species, offset, pixel));
}
