// The light from a direction in which there is only sky.

#include "daylight.wgsl"

var sky_cube: texture_cube<f32>;
var sky_cube_sampler: sampler;

fn sky_light(ray: vec3f) -> vec3f {
    let disc = smoothstep(0.9982, 0.9996, dot(ray, to_sun()));
    let veil = smooth_fall(0.5, 0.72, daylight().cloud_cover);
    return textureSampleLevel(sky_cube, sky_cube_sampler, ray, 0.0).rgb + 60.0 * daylight().sun * disc * veil;
}
