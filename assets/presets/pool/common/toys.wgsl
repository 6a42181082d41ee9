// The ball and the model, as the `toys` buffer holds them. To the water and the pointer both are spheres.

#include "pool.wgsl"

struct Sizes {
    /// @range(0.1, 0.45) @default(0.25)
    ball_radius: f32,
    /// The radius of the model's bounding sphere.
    /// @range(0.1, 0.5) @default(0.36)
    model_radius: f32,
}
var<uniform> sizes: Sizes;

const BALL = 0u;
const MODEL = 1u;
// What else the pointer can hold.
const WATER = 2u;
const NOTHING = 3u;

struct Body {
    position: vec3f,
    velocity: vec3f,
    /// Its own x, y and z axes.
    axes: mat3x3f,
    /// The axis that it turns around, times radians a second.
    spin: vec3f,
    /// Centre and radius, before and after the latest step. The difference moves water.
    before: vec4f,
    after: vec4f,
}

struct Hand {
    holding: u32,
    /// From the point that was picked to the toy's centre.
    grip: vec3f,
    /// Where the hand wants the toy's centre.
    goal: vec3f,
    /// Where it last touched the water, and 1 in the step in which it did.
    touch: vec2f,
    splash: f32,
}

struct Toys {
    bodies: array<Body, 2>,
    hand: Hand,
}

fn toy_radius(toy: u32) -> f32 {
    return select(sizes.ball_radius, sizes.model_radius, toy == MODEL);
}

/// The distances at which a ray enters and leaves a sphere, or FAR for both.
fn sphere_span(origin: vec3f, ray: vec3f, center: vec3f, radius: f32) -> vec2f {
    let nearest = dot(center - origin, ray);
    let miss = origin + ray * nearest - center;
    let squared = radius * radius - dot(miss, miss);
    let half = sqrt(max(squared, 0.0));
    return select(vec2f(FAR), nearest + vec2f(-half, half), squared > 0.0 && nearest + half > 0.0);
}
