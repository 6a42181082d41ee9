// Fills whatever the scenery left empty with the sky.

#include <view>
#include "panorama.wgsl"
#include "sun.wgsl"

var sky: texture_cube<f32>;
var sky_sampler: sampler;
var panorama: texture_2d<f32>;
var panorama_sampler: sampler;

const DEEP_BED = vec3f(0.01, 0.05, 0.06);

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let ray = camera_ray(uv);
    let disc = 12.0 * sunlight() * smoothstep(0.9998, 0.99992, dot(ray, to_sun()));
    // The cubemap's own mountains are soft. Looking a little higher hides them behind the sharp ones.
    let air = textureSampleLevel(sky, sky_sampler, ray + vec3f(0.0, 0.006, 0.0), 0.0).rgb;
    let view = with_far_shore(air + disc, ray, panorama, panorama_sampler);
    // Below the horizon, this stands for the lake bed beyond the shore's grid.
    return vec4f(mix(view, DEEP_BED, smoothstep(0.002, 0.01, -ray.y)), 1.0);
}
