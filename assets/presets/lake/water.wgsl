// The lake. `chapter` steps through three attempts at it, and `view` shows their ingredients.

#include <light>
#include <view>
#include "shadow.wgsl"
#include "terrain.wgsl"
#include "underwater.wgsl"
#include "waves.wgsl"

struct Params {
    /// Shows one ingredient alone. Weighted is Mirror times Fresnel, and Safe is black where a shift is refused.
    /// @choices(Final, Normal, Depth, Refraction, Safe, Mirror, Fresnel, Weighted, Absorption, Tint, Glints, Opacity)
    view: u32,
    /// How far the normal maps tilt the surface. Low is a mirror.
    /// @range(0, 1) @default(0.11)
    normal_scale: f32,
    /// How much the water reflects. 1 is true to life.
    /// @range(0, 3) @default(1)
    fresnel_scale: f32,
    /// Reflects the rocks and the shore as well as the cubemap.
    /// @toggle @default(true)
    reflect_scenery: u32,
    /// The tilt of the glints' own normal. At `normal_scale` they shrink into one patch.
    /// @range(0, 1.5) @default(0.6)
    glint_spread: f32,
    /// How small each glint is.
    /// @range(50, 5000) @default(2200) @log
    shininess: f32,
    /// How bright the glints are.
    /// @range(0, 40) @default(12)
    glint_glow: f32,
    /// How much the glints favour the distance.
    /// @range(0, 1) @default(0.85)
    glint_fresnel: f32,
    /// Glints fade out in water thinner than this, as a share of `depth_distance`.
    /// @range(0, 0.5) @default(0.08)
    glint_depth: f32,
    /// The surface fades out in water thinner than this, which hides the line where it meets the land.
    /// @range(0, 0.2) @default(0.015)
    soft_shore: f32,
}
var<uniform> params: Params;
var sky: texture_cube<f32>;
var sky_sampler: sampler;
var mirror: texture_2d<f32>;
var mirror_sampler: sampler;

struct Surface {
    @builtin(position) clip: vec4f,
    @location(0) point: vec3f,
    @location(1) tangent_normal: vec3f,
}

@vertex
fn place_water(@location(0) position: vec3f) -> Surface {
    let place = spread(position.xz, 14.0, 4000.0);
    var point = vec3f(place.x, 0.0, place.y);
    var normal = vec3f(0.0, 0.0, 1.0);
    if waves.chapter == VERTICES {
        point = displaced(place);
        normal = neighbor_normal(place);
    }
    return Surface(camera.view_projection * vec4f(point, 1.0), point, normal);
}

// The normal in tangent space, at full strength.
fn ripples(surface: Surface) -> vec3f {
    switch waves.chapter {
        case VERTICES: { return normalize(surface.tangent_normal); }
        case NORMAL_MAPS: { return three_layers(surface.point.xz); }
        default: { return two_layers(surface.point.xz); }
    }
}

fn reflection(to_eye: vec3f, normal: vec3f) -> vec3f {
    let ray = reflect(-to_eye, normal);
    let far = textureSampleBias(sky, sky_sampler, ray, -1.0).rgb;
    // The upside-down scenery is right for flat water. Ripples move it part of the way with the ray.
    let bent = clip_to_uv(camera.view_projection * vec4f(mix(-to_eye, ray * vec3f(1.0, -1.0, 1.0), 0.3), 0.0));
    let near = textureSampleLevel(mirror, mirror_sampler, bent, 0.0) * f32(params.reflect_scenery);
    return far * (1.0 - near.a) + near.rgb;
}

// Like smoothstep from 0, but a width of 0 is allowed.
fn fade_in(width: f32, thickness: f32) -> f32 {
    return smoothstep(0.0, max(width, 1e-6), thickness);
}

// A calm normal keeps reflections readable, and a rough one scatters glints widely. So they get their own.
fn glints(point: vec3f, to_eye: vec3f, normal: vec3f, fresnel: f32) -> vec3f {
    // Above 0, since `pow(0, 0)` is undefined.
    let aligned = clamp(dot(reflect(-to_sun(), normal), to_eye), 1e-30, 1.0);
    let strength = pow(aligned, params.shininess) * params.glint_glow * mix(1.0, fresnel, params.glint_fresnel);
    return sunlight() * strength * sun_reaches(point, vec3f(0.0, 1.0, 0.0));
}

// An alpha of 0 tells the last pass that these are numbers to show as they are, and not light.
fn data(value: vec3f) -> vec4f {
    return vec4f(value, 0.0);
}

@fragment
fn main(surface: Surface) -> @location(0) vec4f {
    let uv = surface.clip.xy / frame.resolution;
    // Not from `surface.point`: for the pixels just past the horizon that lies behind the camera. They help
    // to choose the sky's mipmap, so a direction that flips there would draw a line of blurred sky.
    let to_eye = -camera_ray(uv);
    let tangent = ripples(surface);
    // Displaced vertices have a true slope, which needs no scaling.
    let normal = to_world(tangent, select(params.normal_scale, 1.0, waves.chapter == VERTICES));

    let reflected = reflection(to_eye, normal);
    let fresnel = schlick_fresnel(normal, to_eye, WATER_REFLECTANCE);
    let weight = saturate(fresnel * params.fresnel_scale);

    let depth = -(camera.view * vec4f(surface.point, 1.0)).z;
    let straight = look_straight(uv, depth);
    // The first two chapters know nothing of depth: their water is a sheet of tinted glass.
    var glimpse = Glimpse(straight.color, 0.5, true);
    var glint_normal = normal;
    if waves.chapter == FULL {
        glimpse = look_refracted(uv, depth, tangent.xy * 0.25, straight);
        glint_normal = to_world(tangent, params.glint_spread);
    }
    let body = through_water(glimpse);
    let glint = glints(surface.point, to_eye, glint_normal, fresnel) * fade_in(params.glint_depth, glimpse.thickness);
    let opacity = fade_in(params.soft_shore, glimpse.thickness);

    switch params.view {
        case 1u: { return data(0.5 + 0.5 * tangent); }
        case 2u: { return data(vec3f(straight.thickness)); }
        case 3u: { return vec4f(glimpse.color, 1.0); }
        case 4u: { return data(vec3f(f32(glimpse.safe))); }
        case 5u: { return vec4f(reflected, 1.0); }
        case 6u: { return data(vec3f(weight)); }
        case 7u: { return vec4f(reflected * weight, 1.0); }
        case 8u: { return data(transmittance(glimpse.thickness)); }
        case 9u: { return vec4f(body, 1.0); }
        case 10u: { return vec4f(glint, 1.0); }
        case 11u: { return data(vec3f(opacity)); }
        default: { return vec4f(mix(straight.color, mix(body, reflected, weight) + glint, opacity), 1.0); }
    }
}
