// The sky, with the sun and high cloud, wherever the ground left the picture empty.

#include <view>
#include "air.wgsl"

struct Params {
    /// How much cirrus there is.
    /// @range(0, 1) @default(0.5)
    clouds: f32,
}
var<uniform> params: Params;
var patterns: texture_2d<f32>;
var patterns_sampler: sampler;

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let ray = camera_ray(uv);
    let overhead = rotation(0.5) * ray.xz / (abs(ray.y) + 0.12) * vec2f(0.07, 0.12) + 0.0008 * frame.time;
    let wisps = textureSample(patterns, patterns_sampler, overhead).b;
    let cover = params.clouds * smoothstep(-0.1, 1.0, wisps) * smoothstep(0.03, 0.2, ray.y);
    let cloud = vec3f(0.6, 0.5, 0.58) + 2.0 * sunlight() * near_sun(ray, 0.3);

    let core = near_sun(ray, 0.011);
    return vec4f(mix(clear_sky(ray), cloud, cover) + sunlight() * (40.0 * core * core + 5.0 * core), 1.0);
}
