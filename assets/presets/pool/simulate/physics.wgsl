// Moves the toys: gravity, buoyancy, drag, the walls, each other, and the hand.

#include "../common/toys.wgsl"

struct Params {
    /// At 0 a toy stays where it is let go.
    /// @range(0, 10) @default(4)
    gravity: f32,
    /// The ball's weight over that of as much water. Above 1 it sinks.
    /// @range(0.1, 2) @default(0.38)
    ball_density: f32,
    /// The share of the model's height that lies under water.
    /// @range(0.05, 0.9) @default(0.2)
    model_draft: f32,
    /// How strongly the waves push and rock the toys.
    /// @range(0, 2) @default(1)
    rocking: f32,
}
var<uniform> params: Params;
var<storage, read_write> toys: Toys;

const WATER_DRAG = 5.0;
const BOUNCE = 0.4;
const TOP_SPEED = 4.0;
const CEILING = 1.5;

/// The share of a sphere's volume that is under water, when its centre is `height` radii above the surface.
fn submerged(height: f32) -> f32 {
    let cap = clamp(1.0 - height, 0.0, 2.0);
    return cap * cap * (3.0 - cap) / 4.0;
}

// The model floats as its bounding sphere would, if that were just heavy enough to wet it up to its draft.
fn density(toy: u32) -> f32 {
    let waterline = mix(mesh.min.y, mesh.max.y, params.model_draft);
    return max(select(params.ball_density, submerged((mesh.center.y - waterline) / mesh.radius), toy == MODEL), 0.05);
}

/// The plane that fits the water around a toy: its slope along x, its height, and its slope along z.
fn water_around(center: vec2f, radius: f32) -> vec3f {
    var sum = vec3f(0.0);
    for (var i = 0; i < 8; i++) {
        let out = rotation(TAU * f32(i) / 8.0)[0];
        sum += water_at(center + radius * out).x * vec3f(2.0 * out.x / radius, 1.0, 2.0 * out.y / radius);
    }
    return sum / 8.0;
}

fn turned(axes: mat3x3f, angle: vec3f) -> mat3x3f {
    let up = normalize(axes[1] + cross(angle, axes[1]));
    let side = normalize(cross(axes[0] + cross(angle, axes[0]), up));
    return mat3x3f(cross(up, side), up, side);
}

// The ball rolls along. The model rights itself on the slope, and swings round to face the way it goes.
fn torque(toy: u32, body: Body, slope: vec3f) -> vec3f {
    if toy == BALL {
        return 2.0 * (cross(UP, body.velocity - slope) / toy_radius(toy) - body.spin);
    }
    let righting = cross(body.axes[1], normalize(UP - 6.0 * slope));
    return 30.0 * righting + 14.0 * UP * cross(body.axes[0], body.velocity).y - 4.0 * body.spin;
}

fn advance(toy: u32) {
    var body = toys.bodies[toy];
    let radius = toy_radius(toy);
    let plane = params.rocking * water_around(body.position.xz, radius);
    let wet = submerged((body.position.y - plane.y) / radius);
    let lift = wet / density(toy);
    let slope = vec3f(plane.x, 0.0, plane.z) * min(lift, 1.0);

    if toys.hand.holding == toy {
        body.velocity = 20.0 * (toys.hand.goal - body.position);
    } else {
        // Archimedes: the water pushes up by the weight of what is displaced.
        body.velocity += params.gravity * ((lift - 1.0) * UP - slope) * frame.delta;
        body.velocity *= exp(-(0.1 + WATER_DRAG * min(lift, 1.6) * vec3f(0.3, 0.6, 0.3)) * frame.delta);
    }
    body.velocity *= TOP_SPEED / max(length(body.velocity), TOP_SPEED);
    body.position += body.velocity * frame.delta;
    body.spin += torque(toy, body, slope) * frame.delta;
    body.axes = turned(body.axes, body.spin * frame.delta);
    toys.bodies[toy] = body;
}

fn collide() {
    let between = toys.bodies[MODEL].position - toys.bodies[BALL].position + vec3f(1e-5, 0.0, 0.0);
    let overlap = toy_radius(BALL) + toy_radius(MODEL) - length(between);
    if overlap > 0.0 {
        let normal = normalize(between);
        let closing = max(dot(toys.bodies[BALL].velocity - toys.bodies[MODEL].velocity, normal), 0.0);
        let kick = 0.5 * (1.0 + BOUNCE) * closing * normal;
        toys.bodies[BALL].position -= 0.5 * overlap * normal;
        toys.bodies[MODEL].position += 0.5 * overlap * normal;
        toys.bodies[BALL].velocity -= kick;
        toys.bodies[MODEL].velocity += kick;
    }
}

fn keep_in_pool(toy: u32) {
    var body = toys.bodies[toy];
    let radius = toy_radius(toy);
    let inside = clamp(body.position, vec3f(-1.0, -DEPTH, -1.0) + radius, vec3f(1.0, CEILING, 1.0) - radius);
    body.velocity *= select(vec3f(1.0), vec3f(-BOUNCE), (body.position - inside) * body.velocity > vec3f(0.0));
    body.position = inside;
    body.before = body.after;
    body.after = vec4f(inside, radius);
    toys.bodies[toy] = body;
}

@compute @workgroup_size(1)
fn main() {
    advance(BALL);
    advance(MODEL);
    collide();
    keep_in_pool(BALL);
    keep_in_pool(MODEL);
}
