// A gradient and a sun. The water mirrors it, and fades into it.

#include <math>

struct Sun {
    /// Degrees from +z towards +x. The camera starts out facing 63.
    /// @range(-180, 180) @default(122)
    sun_azimuth: f32,
    /// Degrees above the horizon.
    /// @range(0, 90) @default(20.35)
    sun_elevation: f32,
}
var<uniform> sun: Sun;

const SUNLIGHT = vec3f(1.0, 0.95, 0.8);
const HIGH_SKY = vec3f(0.25, 0.55, 0.92);
const LOW_SKY = vec3f(0.70, 0.85, 0.98);

fn to_sun() -> vec3f {
    return direction_from_angles(radians(sun.sun_azimuth), radians(sun.sun_elevation));
}

// 1 looking straight at the sun, and 0 from a right angle on.
fn sunward(ray: vec3f) -> f32 {
    return max(dot(ray, to_sun()), 0.0);
}

fn sky(ray: vec3f) -> vec3f {
    let facing = sunward(ray);
    let disc = 1.5 * pow(facing, 256.0);
    let glow = 0.3 * pow(facing, 32.0);
    let halo = 0.05 * pow(facing, 4.0);
    return mix(LOW_SKY, HIGH_SKY, 0.5 + 0.5 * ray.y) + SUNLIGHT * (disc + glow + halo);
}
