// The sun's view of the scenery, and the shadows that come of it.

#include "sun.wgsl"

var shadow_map: texture_depth_2d;
var shadow_map_sampler: sampler_comparison;

/// Clip space as the sun sees it. Its rays are parallel, so there is no perspective.
fn sun_clip(point: vec3f) -> vec4f {
    let forward = -to_sun();
    let right = normalize(cross(forward, vec3f(0.0, 1.0, 0.0)));
    let p = point - vec3f(-16.0, 3.0, -14.0);
    return vec4f(dot(p, right) / 48.0, dot(p, cross(right, forward)) / 42.0, 0.5 + dot(p, forward) / 200.0, 1.0);
}

/// 1 in full sun and 0 in shadow.
fn sun_reaches(point: vec3f, normal: vec3f) -> f32 {
    // Stepping off the surface keeps it from shadowing itself.
    let clip = sun_clip(point + 0.11 * normal);
    let uv = vec2f(0.5, -0.5) * clip.xy + 0.5;
    let reach = vec2f(0.6, 0.3) / vec2f(textureDimensions(shadow_map));
    let depth = min(clip.z - 0.0003, 1.0);
    return 0.5 * (textureSampleCompareLevel(shadow_map, shadow_map_sampler, uv + reach, depth)
        + textureSampleCompareLevel(shadow_map, shadow_map_sampler, uv - reach, depth));
}
