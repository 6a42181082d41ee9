// The cubemap: sky, clouds and the far shore. It leaves out the sun's disc, since glints stand for that.

#include <cube>
#include <noise>
#include "panorama.wgsl"
#include "sun.wgsl"

/// How much of the sky is cloud.
/// @range(0, 1) @default(0.52)
var<uniform> clouds: f32;
var panorama: texture_2d<f32>;
var panorama_sampler: sampler;

fn clear_sky(ray: vec3f) -> vec3f {
    let blue = mix(vec3f(0.03, 0.16, 0.46), 1.25 * haze(ray), exp(-3.6 * ray.y));
    return blue + 0.2 * sunlight() * pow(saturate(dot(ray, to_sun())), 60.0);
}

fn with_clouds(sky: vec3f, ray: vec3f) -> vec3f {
    let p = ray.xz / (ray.y + 0.14) * 1.3 + vec2f(3.0, 8.0);
    let density = fbm(p, 6);
    let cover = smoothstep(0.0, 0.2, density - 0.75 + 0.5 * clouds) * smoothstep(0.03, 0.2, ray.y);
    if cover <= 0.0 {
        return sky;
    }
    // A cloud is bright where it thins out towards the sun.
    let lit = saturate(0.5 + 5.0 * (density - fbm(p + 0.15 * to_sun().xz, 4)));
    return mix(sky, 0.8 * haze(ray) + sunlight() * (0.06 + 0.24 * lit), 0.9 * cover);
}

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let direction = cube_direction(frame.face, uv);
    // The lower half mirrors the upper, for ripples that throw a reflection downwards.
    let ray = vec3f(direction.x, abs(direction.y), direction.z);
    return vec4f(with_far_shore(with_clouds(clear_sky(ray), ray), ray, panorama, panorama_sampler), 1.0);
}
