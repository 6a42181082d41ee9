// Puts the toys in the water. A buffer starts as zeros, which would leave them inside each other.

#include "../common/toys.wgsl"
#include "start.wgsl"

var<storage, read_write> toys: Toys;

fn at_rest(toy: u32, position: vec3f, forward: vec3f, up: vec3f) -> Body {
    let side = normalize(cross(forward, up));
    let axes = mat3x3f(normalize(cross(up, side)), normalize(up), side);
    let sphere = vec4f(position, toy_radius(toy));
    return Body(position, vec3f(0.0), axes, vec3f(0.0), sphere, sphere);
}

@compute @workgroup_size(1)
fn main() {
    // This also runs when a size changes, which must not send the toys home.
    if toys.bodies[BALL].after.w == 0.0 {
        toys.bodies[BALL] = at_rest(BALL, BALL_START, vec3f(1.0, 0.0, 0.0), vec3f(0.55, 0.8, 0.25));
        toys.bodies[MODEL] = at_rest(MODEL, MODEL_START, vec3f(-0.25, 0.0, 1.0), UP);
        toys.hand.holding = NOTHING;
    }
}
