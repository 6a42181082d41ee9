// The pool's shape. Water fills x and z from -1 to 1, and rests at y = 0.

#include <math>
#include <sample>

const DEPTH = 0.9;
/// How far the tiles rise above the water.
const RIM = 0.14;
const UP = vec3f(0.0, 1.0, 0.0);
/// The distance that stands for a miss.
const FAR = 1000.0;

/// Height, the normal's x and z, and speed.
var water: texture_2d<f32>;

fn water_at(place: vec2f) -> vec4f {
    return load_bilinear(water, 0.5 * place + 0.5);
}

/// The normal has length 1 and points up, so its y need not be stored.
fn water_normal(state: vec4f) -> vec3f {
    return vec3f(state.y, sqrt(max(1.0 - dot(state.yz, state.yz), 1e-4)), state.z);
}

/// The distances along a ray to the near and the far side of the pool, for each axis. It has no lid.
fn pool_sides(origin: vec3f, ray: vec3f) -> mat2x3f {
    let safe = select(ray, vec3f(1e-6), abs(ray) < vec3f(1e-6));
    let low = (vec3f(-1.0, -DEPTH, -1.0) - origin) / safe;
    let high = (vec3f(1.0, FAR, 1.0) - origin) / safe;
    return mat2x3f(min(low, high), max(low, high));
}

/// How far a ray goes before it is in the pool: 0 if it starts there.
fn pool_entry(origin: vec3f, ray: vec3f) -> f32 {
    let near = pool_sides(origin, ray)[0];
    return max(max(near.x, near.y), max(near.z, 0.0));
}

/// 1 for a side of the pool that is shown, and 0 for one that is cut away because it would block the view.
/// A side thins as the camera nears its plane, and so vanishes edge-on.
fn standing(outward: vec3f) -> f32 {
    let plane = select(1.0, DEPTH, outward.y < 0.0);
    return smooth_fall(plane - 0.35, plane, dot(camera.position, outward));
}
