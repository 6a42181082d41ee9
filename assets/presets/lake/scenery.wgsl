// What the shore, the rocks and the pines share: three points of view, and their lighting.
// The file that includes this one supplies `struct Vertex`, `fn shape` and `fn material`.

#include "shadow.wgsl"

/// How strongly ripples focus sunlight on the lake bed.
/// @range(0, 3) @default(1)
var<uniform> caustics: f32;
var patterns: texture_2d<f32>;
var patterns_sampler: sampler;

struct Shape {
    point: vec3f,
    normal: vec3f,
    /// One number for the material to use as it likes.
    tone: f32,
}

struct Material {
    albedo: vec3f,
    normal: vec3f,
}

struct Fragment {
    @builtin(position) clip: vec4f,
    // At an edge a pixel's centre can lie outside the triangle. A centroid never does.
    @location(0) @interpolate(perspective, centroid) normal: vec3f,
    @location(1) @interpolate(perspective, centroid) tone: f32,
    @location(2) point: vec3f,
}

@vertex
fn from_camera(vertex: Vertex) -> Fragment {
    let it = shape(vertex);
    return Fragment(camera.view_projection * vec4f(it.point, 1.0), it.normal, it.tone, it.point);
}

@vertex
fn from_below(vertex: Vertex) -> Fragment {
    let it = shape(vertex);
    let flipped = it.point * vec3f(1.0, -1.0, 1.0);
    return Fragment(camera.view_projection * vec4f(flipped, 1.0), it.normal, it.tone, it.point);
}

@vertex
fn from_sun(vertex: Vertex) -> @builtin(position) vec4f {
    return sun_clip(shape(vertex).point);
}

fn pattern(uv: vec2f) -> vec4f {
    return textureSampleBias(patterns, patterns_sampler, uv, -0.7);
}

// Two nets of light slide through each other, along the path that the sun takes under water.
fn focused_light(point: vec3f) -> f32 {
    let entry = point.xz - 0.9 * point.y * to_sun().xz;
    let sway = 0.012 * sin(2.3 * entry.yx + 1.1 * frame.time);
    let first = pattern(0.23 * entry + sway + 0.017 * frame.time).b;
    let second = pattern(0.31 * entry.yx - sway - 0.021 * frame.time).b;
    let net = 2.0 * (first + second) + 12.0 * first * second - 0.55;
    return max(1.0 + caustics * net * smoothstep(0.0, 0.4, -point.y), 0.0);
}

fn shade(fragment: Fragment) -> vec4f {
    let point = fragment.point;
    let facing = normalize(fragment.normal);
    let it = material(Shape(point, facing, fragment.tone));

    // Entering the water bends sunlight downwards, and it loses its red on the way to the bed.
    let under = smoothstep(0.0, 0.1, -point.y);
    let light_from = normalize(to_sun() + vec3f(0.0, 0.45 * under, 0.0));
    let filtered = exp(min(point.y, 0.0) * vec3f(0.65, 0.2, 0.16)) * (1.0 - under * vec3f(0.25, 0.05, 0.05));

    // Where light only grazes a surface the shadow map is unsure, so the light fades out first.
    let lit = sun_reaches(point, facing) * smoothstep(0.0, 0.2, dot(facing, light_from));
    let direct = saturate(dot(it.normal, light_from)) * lit * focused_light(point);
    let bounce = vec3f(0.2, 0.17, 0.11) * (0.5 - 0.5 * dot(it.normal, to_sun()));
    let light = sunlight() * direct * (1.0 - 0.3 * under) + SKYLIGHT * (0.6 + 0.4 * it.normal.y) + bounce;

    let sight = point - camera.position;
    return vec4f(mix(haze(normalize(sight)), it.albedo * light * filtered, exp(-0.0006 * length(sight))), 1.0);
}

@fragment
fn direct(fragment: Fragment) -> @location(0) vec4f {
    return shade(fragment);
}

@fragment
fn mirrored(fragment: Fragment) -> @location(0) vec4f {
    let color = shade(fragment);
    // What is under the water has no reflection in it.
    if fragment.point.y < -0.03 {
        discard;
    }
    // Cutting that away opens a rock from below. Its inside is dark, like the wet band that it stands in for.
    let inside = dot(fragment.normal, camera.position * vec3f(1.0, -1.0, 1.0) - fragment.point) < 0.0;
    return vec4f(color.rgb * select(1.0, 0.25, inside), 1.0);
}
