// Moves the stars. A spring ties each to the centre, so each circles on an ellipse. Every ellipse is turned
// a little further than the one inside it, and where they crowd together you see spiral arms.

#include <hash>
#include <input>
#include <math>
#include "star.wgsl"

struct Params {
    /// Radians of its orbit that a star covers in a second.
    /// @range(0, 1) @default(0.25)
    spin: f32,
    /// An orbit's width over its length. Circles make no arms.
    /// @range(0.3, 1) @default(0.68)
    oval: f32,
    /// How tightly the arms are wound.
    /// @range(0, 12) @default(8.5)
    twist: f32,
}
var<uniform> params: Params;
/// How hard the pointer attracts while the left button is held. It pulls gently without.
/// @range(0, 1) @default(0.2)
var<uniform> pull: f32;
/// Seconds until a star returns to its birthplace, which heals the galaxy.
/// @range(1, 30) @default(8)
var<uniform> lifetime: f32;
var<storage, read_write> stars: array<Star>;

fn newborn(index: u32, age: f32) -> Star {
    let key = vec2i(i32(index), 0);
    // A GPU's `log` of nearly 1 can land on either side of 0, and `sqrt` below must not get a negative.
    let orbit = 0.42 * abs(log(1.0 - 0.98 * random(key, 0u)));
    let phase = TAU * random(key, 1u);
    let axes = orbit * vec2f(1.0, params.oval);
    let turn = rotation(params.twist * sqrt(orbit) + 0.45 * random(key, 2u));
    let place = turn * (axes * vec2f(cos(phase), -sin(phase)));
    let motion = turn * (axes * vec2f(-sin(phase), -cos(phase))) * params.spin;
    // The disc is thin, and bulges in the middle. Height swings on the same spring.
    let lift = (random4(key, 3u).xy - random4(key, 3u).zw) * (0.015 + 0.08 * exp(-5.0 * orbit));
    return Star(vec3f(place.x, lift.x, place.y), age, vec3f(motion.x, lift.y * params.spin, motion.y), orbit);
}

// Gravity towards the line of sight under the pointer, softened so that a near miss stays finite.
fn attraction(position: vec3f) -> vec3f {
    let to_eye = camera.position - position;
    let gap = to_eye - camera.pointer_ray * dot(to_eye, camera.pointer_ray);
    return pull * select(0.01, 1.0, button_held(LEFT_BUTTON)) * gap / pow(dot(gap, gap) + 0.04, 1.5);
}

@compute @workgroup_size(64)
fn seed(@builtin(global_invocation_id) id: vec3u) {
    // Threads come in whole workgroups, so there may be more of them than stars.
    if id.x >= arrayLength(&stars) { return; }
    stars[id.x] = newborn(id.x, random(vec2i(id.xy), 4u));
}

@compute @workgroup_size(64)
fn advance(@builtin(global_invocation_id) id: vec3u) {
    if id.x >= arrayLength(&stars) { return; }
    var star = stars[id.x];
    // Velocity first, then position with the new velocity. In the other order, orbits spiral outwards.
    star.velocity += (attraction(star.position) - params.spin * params.spin * star.position) * frame.delta;
    star.position += star.velocity * frame.delta;
    star.age += frame.delta / lifetime;
    if star.age >= 1.0 { star = newborn(id.x, fract(star.age)); }
    stars[id.x] = star;
}
