// Constants, and the GLSL habits that WGSL lacks.

const PI = 3.14159265;
const TAU = 6.28318531;

/// Turns a vector from +x towards +y: `rotation(angle) * v`.
fn rotation(angle: f32) -> mat2x2f {
    let c = cos(angle);
    let s = sin(angle);
    return mat2x2f(c, s, -s, c);
}

/// GLSL's `mod`. WGSL's `%` rounds towards zero, so it mirrors a pattern at the origin.
fn floor_mod(x: f32, period: f32) -> f32 {
    return x - period * floor(x / period);
}

/// 1 below `low` and 0 above `high`. `smoothstep` with reversed edges is not portable.
fn smooth_fall(low: f32, high: f32, x: f32) -> f32 {
    return 1.0 - smoothstep(low, high, x);
}

/// A unit vector, with y up. The azimuth runs from +z towards +x. Both angles are in radians.
fn direction_from_angles(azimuth: f32, elevation: f32) -> vec3f {
    return vec3f(sin(azimuth) * cos(elevation), sin(elevation), cos(azimuth) * cos(elevation));
}
