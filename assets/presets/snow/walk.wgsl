// The camera strolls in a slow loop around wherever the orbit camera stands.

struct Walk {
    /// How fast the camera strolls. 0 stands still.
    /// @range(0, 4) @default(1)
    stroll: f32,
}
var<uniform> walk: Walk;

fn wander() -> vec3f {
    let angle = 0.09 * walk.stroll * frame.time;
    return vec3f(-2.2 * sin(2.0 * angle), 0.0, -4.5 * sin(angle));
}

fn eye_position() -> vec3f {
    return camera.position + wander();
}

fn to_clip(position: vec3f) -> vec4f {
    return camera.view_projection * vec4f(position - wander(), 1.0);
}
