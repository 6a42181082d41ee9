// The colours of the sun and the sky, and the haze that distance adds.

#include <color>
#include "sun.wgsl"

struct Air {
    /// @color @default(#ffcd96)
    sun_color: vec3f,
    /// The sky's light, which is all that a shadow gets.
    /// @color @default(#7493c9)
    shade_color: vec3f,
    /// How quickly distant things fade into the sky.
    /// @range(0, 4) @default(1)
    haze: f32,
    /// The fog that lies in the valley.
    /// @range(0, 4) @default(1)
    mist: f32,
}
var<uniform> air: Air;

const ZENITH = vec3f(0.035, 0.15, 0.42);
const COLD_HORIZON = vec3f(0.40, 0.53, 0.74);
const WARM_HORIZON = vec3f(1.5, 0.86, 0.42);

fn sunlight() -> vec3f {
    return gamma_decode(air.sun_color);
}

fn skylight() -> vec3f {
    return gamma_decode(air.shade_color);
}

// 1 towards the sun, and a half at about `width` radians from it.
fn near_sun(ray: vec3f, width: f32) -> f32 {
    let apart = ray - to_sun();
    return width * width / (width * width + dot(apart, apart));
}

fn clear_sky(ray: vec3f) -> vec3f {
    let horizon = mix(COLD_HORIZON, WARM_HORIZON, near_sun(ray, 0.38));
    return mix(ZENITH, horizon, exp(-5.0 * max(ray.y, 0.0))) + 1.1 * sunlight() * near_sun(ray, 0.09);
}

// What is left of `light` after the way from a point to the eye, with what the air adds.
fn through_air(light: vec3f, position: vec3f, eye: vec3f) -> vec3f {
    let distance = length(position - eye);
    let ray = (position - eye) / distance;
    let low_lying = smooth_fall(-50.0, 20.0, position.y) + 0.25 * exp(-max(position.y, 0.0) / 120.0);
    // Haze scatters blue the most, and mist all colours alike.
    let thickness = distance * (air.haze * vec3f(0.00016, 0.00021, 0.00032) + air.mist * 0.0011 * low_lying);
    let glare = 0.3 * sunlight() * near_sun(ray, 0.12) * (1.0 - exp(-0.02 * distance));
    return mix(clear_sky(ray) * vec3f(0.8, 0.84, 0.95), light, exp(-thickness)) + glare;
}
