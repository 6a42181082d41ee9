// Where the sun stands.

#include <math>

struct Sun {
    /// Degrees to the right of the first view.
    /// @range(-180, 180) @default(25)
    sun_azimuth: f32,
    /// Degrees above the horizon.
    /// @range(3, 40) @default(9)
    sun_elevation: f32,
}
var<uniform> sun: Sun;

fn to_sun() -> vec3f {
    return direction_from_angles(PI - radians(sun.sun_azimuth), radians(sun.sun_elevation));
}

// How much of the sun clears a horizon of this slope.
fn above_horizon(slope: f32) -> f32 {
    return smoothstep(-0.025, 0.025, tan(radians(sun.sun_elevation)) - slope);
}

// Where a point lies as the sun sees it, from 0 to 1. What is near the centre gets most of the room.
fn sun_view(position: vec3f) -> vec2f {
    let right = normalize(cross(vec3f(0.0, 1.0, 0.0), to_sun()));
    let flat = vec2f(dot(position, right), dot(position, cross(to_sun(), right)));
    return 0.5 + vec2f(0.5, -0.5) * flat / sqrt(flat * flat + vec2f(1600.0, 400.0));
}

// How many metres a point lies towards the sun, from a start far enough back to keep that positive.
fn sunwards(position: vec3f) -> f32 {
    return dot(position, to_sun()) + 200.0;
}
