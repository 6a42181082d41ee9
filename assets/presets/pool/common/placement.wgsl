// Where the toys are, for the passes that draw them.

#include "optics.wgsl"
#include "toys.wgsl"

var<storage> toys: Toys;

/// From a toy's own space, where it fits a sphere of radius 1, to the world.
fn toy_to_world(toy: u32, point: vec3f) -> vec3f {
    return toys.bodies[toy].position + toys.bodies[toy].axes * point * toy_radius(toy);
}

fn world_to_toy(toy: u32, point: vec3f) -> vec3f {
    return (point - toys.bodies[toy].position) * toys.bodies[toy].axes / toy_radius(toy);
}

/// A point in the clip space of the model's shadow map. The map follows the model, and looks along sunbeams
/// that bend at the water, so one map serves both above and below. Depth is the way down.
fn shadow_clip(point: vec3f) -> vec3f {
    let center = toys.bodies[MODEL].position;
    let radius = toy_radius(MODEL);
    let across = (beam_crossing(point) - beam_crossing(center)) * to_sun().y / (1.25 * radius);
    return vec3f(across, 0.5 - 0.45 * (point.y - center.y) / radius);
}
