// The far shore is kept in a strip that goes once around the horizon, at a finer grain than the cubemap's.

#include <math>

/// The tangent of the angle from the horizon to the strip's top.
const PANORAMA_TOP = 0.3;

/// Lays the far shore over a colour of the sky.
fn with_far_shore(sky: vec3f, ray: vec3f, strip: texture_2d<f32>, strip_sampler: sampler) -> vec3f {
    let level = max(length(ray.xz), 1e-4);
    let around = atan2(ray.x, select(-ray.z, 1.0, level <= 1e-4)) / TAU + 0.5;
    let land = textureSampleLevel(strip, strip_sampler, vec2f(around, 1.0 - abs(ray.y) / level / PANORAMA_TOP), 0.0);
    return sky * (1.0 - land.a) + land.rgb;
}
