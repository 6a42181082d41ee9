// The time of day: where the sun stands, and the colours that the sky and the lighting share.

#include <math>

struct Hour {
    /// The sky, and the light that comes with it.
    /// @choices(Noon, Sunset, Moonlight, Overcast) @default(Noon)
    sky: u32,
    /// Radians from +z towards +x.
    /// @range(-3.14, 3.14) @default(1.9)
    sun_azimuth: f32,
}
var<uniform> hour: Hour;

const SUNSET = 1u;
const MOONLIGHT = 2u;
const OVERCAST = 3u;

struct Daylight {
    elevation: f32,
    sun: vec3f,
    /// What the whole sky gives to a surface in the shade.
    ambient: vec3f,
    zenith: vec3f,
    horizon: vec3f,
    cloud_cover: f32,
}

// Not a `switch`: the shadows call this many times inside a loop, and SwiftShader runs out of memory
// compiling a loop with that many switches in it.
fn daylight() -> Daylight {
    if hour.sky == SUNSET {
        return Daylight(
            0.42, vec3f(2.0, 1.05, 0.45), vec3f(0.25, 0.21, 0.33),
            vec3f(0.1, 0.1, 0.3), vec3f(1.0, 0.42, 0.24), 0.45,
        );
    }
    if hour.sky == MOONLIGHT {
        return Daylight(
            0.85, vec3f(0.24, 0.34, 0.55), vec3f(0.018, 0.032, 0.08),
            vec3f(0.003, 0.007, 0.028), vec3f(0.025, 0.045, 0.11), 0.35,
        );
    }
    if hour.sky == OVERCAST {
        return Daylight(
            1.15, vec3f(0.32, 0.32, 0.3), vec3f(0.3, 0.34, 0.39),
            vec3f(0.12, 0.15, 0.2), vec3f(0.36, 0.41, 0.46), 0.7,
        );
    }
    // Noon.
    return Daylight(
        0.9, vec3f(1.2, 1.08, 0.88), vec3f(0.24, 0.32, 0.44),
        vec3f(0.04, 0.18, 0.6), vec3f(0.55, 0.74, 0.95), 0.42,
    );
}

fn to_sun() -> vec3f {
    return direction_from_angles(hour.sun_azimuth, daylight().elevation);
}
