// Decides what the left button has hold of: the toy under the pointer, or else the water.

#include <input>
#include "../common/toys.wgsl"

var<storage, read_write> toys: Toys;

fn pick() {
    var nearest = FAR;
    toys.hand.holding = WATER;
    toys.hand.touch = vec2f(FAR);
    for (var toy = BALL; toy <= MODEL; toy++) {
        let center = toys.bodies[toy].position;
        let hit = sphere_span(camera.position, camera.pointer_ray, center, toy_radius(toy)).x;
        if hit > 0.0 && hit < nearest {
            nearest = hit;
            toys.hand.holding = toy;
            toys.hand.grip = center - (camera.position + camera.pointer_ray * hit);
            toys.hand.goal = center;
        }
    }
}

// A toy slides in the plane that faces the camera, so it can be lifted out and pushed under.
fn carry() {
    let forward = normalize(camera.focus - camera.position);
    let away = dot(toys.hand.goal - toys.hand.grip - camera.position, forward);
    let reach = away / max(dot(camera.pointer_ray, forward), 0.01);
    toys.hand.goal = camera.position + camera.pointer_ray * reach + toys.hand.grip;
}

// A finger that rests makes no more waves.
fn stir() {
    if camera.position.y * camera.pointer_ray.y < 0.0 {
        let place = camera.position.xz - camera.pointer_ray.xz * camera.position.y / camera.pointer_ray.y;
        if distance(place, toys.hand.touch) > 0.01 {
            toys.hand.touch = place;
            toys.hand.splash = 1.0;
        }
    }
}

@compute @workgroup_size(1)
fn main() {
    toys.hand.splash = 0.0;
    if !button_held(LEFT_BUTTON) && !button_clicked(LEFT_BUTTON) {
        toys.hand.holding = NOTHING;
        return;
    }
    if toys.hand.holding == NOTHING {
        pick();
    }
    if toys.hand.holding == WATER {
        stir();
    } else {
        carry();
    }
}
