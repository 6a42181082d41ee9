// The light that every pass shares.

#include <color>
#include <math>

struct Sun {
    /// Degrees to the right of where the camera first looks.
    /// @range(-180, 180) @default(36)
    sun_azimuth: f32,
    /// Degrees above the horizon.
    /// @range(8, 80) @default(21)
    sun_elevation: f32,
    /// @color @default(#ffe6c4)
    sun_color: vec3f,
}
var<uniform> sun: Sun;

const SKYLIGHT = vec3f(0.26, 0.36, 0.52);

fn to_sun() -> vec3f {
    return direction_from_angles(PI - radians(sun.sun_azimuth), radians(sun.sun_elevation));
}

fn sunlight() -> vec3f {
    return 3.4 * gamma_decode(sun.sun_color);
}

/// The colour of a great depth of air: blue, and golden towards the sun.
fn haze(ray: vec3f) -> vec3f {
    let towards_sun = saturate(0.5 + 0.5 * dot(ray, to_sun()));
    return mix(vec3f(0.24, 0.39, 0.62), sunlight() * vec3f(0.29, 0.33, 0.34), pow(towards_sun, 16.0));
}
