// The sea itself: a height field of layered noise, found by marching rays, lit by one sun.
// The mouse moves the sun.

#include "lib/color.wgsl"
#include "lib/light.wgsl"
#include "lib/math.wgsl"
#include "lib/noise.wgsl"

struct Params {
    /// 0.5 is a glassy lake, and 8 a rough sea.
    /// @range(0, 8) @default(2.7)
    wave_height: f32,
    /// Swells for each unit of distance.
    /// @range(0.02, 0.2) @default(0.08)
    wave_scale: f32,
    /// How fast the waves drift.
    /// @range(0, 0.2) @default(0.06)
    wave_speed: f32,
    /// How much finer each octave is than the last.
    /// @range(1.2, 2.5) @default(1.75)
    lacunarity: f32,
    /// How much of its height each octave passes on.
    /// @range(0.2, 0.7) @default(0.5)
    roughness: f32,
    /// How quickly ripples smooth out with distance.
    /// @range(1, 2.2) @default(1.55)
    detail_falloff: f32,
    /// Radians from +z. The camera faces -2.8.
    /// @range(-3.8, -1.8) @default(-2.8)
    sun_azimuth: f32,
    /// Radians above the horizon.
    /// @range(0.05, 1.5) @default(0.85)
    sun_elevation: f32,
    /// How tight the sun's glints are.
    /// @range(16, 1024) @default(256) @log
    shininess: f32,
    /// How bright the glints are. Sparkles grow from them.
    /// @range(0, 10) @default(3)
    glint: f32,
    /// The soft path of light that lies under the sun.
    /// @range(0, 3) @default(0.22)
    sheen: f32,
    /// How wide that path is, in radians.
    /// @range(0.05, 1) @default(0.3)
    path_width: f32,
    /// How much light passes through the crests.
    /// @range(0, 4) @default(1.1)
    scatter: f32,
    /// @color @default(#2e6773)
    water_color: vec3f,
    /// @color @default(#62a9b8)
    sky_color: vec3f,
    /// @color @default(#e2ebe4)
    haze_color: vec3f,
}
var<uniform> params: Params;

const MARCH_STEPS = 24;
const REFINE_STEPS = 5;
// The eye reads detail from the shading, so the shape can do with fewer octaves.
const SHAPE_OCTAVES = 3;
const SHADING_OCTAVES = 7;

const CAMERA_AZIMUTH = -2.8;
const CAMERA_PITCH = -0.36;
const CAMERA_HEIGHT = 24.0;
const FOCAL_LENGTH = 0.66;
const SUNLIGHT = vec3f(1.0, 0.9, 0.8);
const SCATTER_COLOR = vec3f(0.49, 0.86, 0.79);

// The height above the sea's mean level.
fn height(place: vec2f, octaves: i32) -> f32 {
    var p = place * params.wave_scale;
    var frequency = 1.0;
    var strength = 1.0;
    var sum = 0.0;
    for (var octave = 0; octave < octaves; octave++) {
        let drift = frame.time * params.wave_speed * f32(10 - octave);
        sum += strength * (value_noise(frequency * (p + drift)) - 0.5);
        frequency *= params.lacunarity;
        strength *= params.roughness;
        // Half a turn, so that neighbouring octaves drift against each other.
        p = -p;
    }
    // Far waves are smaller than a pixel, and would only flicker.
    return params.wave_height * sum * smooth_fall(500.0, 900.0, length(place));
}

fn clearance(point: vec3f) -> f32 {
    return point.y - height(point.xz, SHAPE_OCTAVES);
}

// Halves the gap between a distance above the water and one below it.
fn refine(eye: vec3f, ray: vec3f, start: f32, end: f32) -> f32 {
    var above = start;
    var below = end;
    for (var i = 0; i < REFINE_STEPS; i++) {
        let middle = 0.5 * (above + below);
        if clearance(eye + ray * middle) > 0.0 {
            above = middle;
        } else {
            below = middle;
        }
    }
    return 0.5 * (above + below);
}

// The distance to the water, for a ray that points down.
fn march(eye: vec3f, ray: vec3f) -> f32 {
    // Nothing is higher than the tallest wave, so the march can start there.
    var distance = max((eye.y - params.wave_height) / -ray.y, 0.0);
    var stride = 0.0;
    for (var i = 0; i < MARCH_STEPS; i++) {
        let gap = clearance(eye + ray * distance);
        if gap < 0.01 {
            return refine(eye, ray, distance - stride, distance);
        }
        stride = max(0.5 * gap, 0.1 + 0.01 * distance);
        distance += stride;
    }
    // Near the horizon the steps run out. The ray must still end on water: at the latest,
    // where it is as deep as the deepest trough.
    return refine(eye, ray, distance - stride, (eye.y + params.wave_height) / -ray.y);
}

fn surface_normal(place: vec2f, distance: f32) -> vec3f {
    // Wider differences far away average out the ripples that a pixel cannot hold.
    let reach = max(0.05 * frame.scale / frame.resolution.y * pow(distance, params.detail_falloff), 0.005);
    let x = vec2f(reach, 0.0);
    let z = vec2f(0.0, reach);
    return normalize(vec3f(
        height(place - x, SHADING_OCTAVES) - height(place + x, SHADING_OCTAVES),
        2.0 * reach,
        height(place - z, SHADING_OCTAVES) - height(place + z, SHADING_OCTAVES),
    ));
}

fn sky(ray: vec3f, sun: vec3f) -> vec3f {
    let clear = mix(gamma_decode(params.haze_color), gamma_decode(params.sky_color), 1.0 - exp(-3.0 * abs(ray.y)));
    return clear + 0.25 * SUNLIGHT * pow(max(dot(ray, sun), 0.0), 6.0);
}

fn water(point: vec3f, ray: vec3f, distance: f32, sun: vec3f) -> vec3f {
    let normal = surface_normal(point.xz, distance);
    let lit = gamma_decode(params.water_color) * (0.45 + 0.55 * max(dot(normal, sun), 0.0));

    // Only a crest is thin enough for the sun to shine through.
    let crest = smoothstep(0.0, 2.0, point.y);
    let backlight = pow(max(dot(-ray, normalize(0.3 * normal - sun)), 0.0), 4.0);
    let subsurface = SCATTER_COLOR * backlight * params.scatter * crest;

    let mirrored = sky(reflect(ray, normal), sun);
    let body = mix(lit + subsurface, mirrored, schlick_fresnel(normal, -ray, WATER_REFLECTANCE));

    // Ripples too small to draw spread the sun into a path that runs towards the eye.
    // The mouse can lift the sun straight overhead, where it has no heading to normalise.
    let across_path = vec2f(sun.z, -sun.x) / max(length(sun.xz), 1e-6);
    let aside = dot(ray.xz, across_path) / params.path_width;
    let path = exp(-aside * aside);
    let glint = params.glint * blinn_phong(normal, -ray, sun, params.shininess) * mix(0.1, 1.0, path);
    let sheen = params.sheen * blinn_phong(normal, -ray, sun, 24.0) * path;
    return body + SUNLIGHT * glint + SCATTER_COLOR * sheen;
}

fn view_ray(uv: vec2f) -> vec3f {
    let forward = direction_from_angles(CAMERA_AZIMUTH, CAMERA_PITCH);
    let right = normalize(cross(forward, vec3f(0.0, 1.0, 0.0)));
    let film = (uv - 0.5) * vec2f(frame.resolution.x / frame.resolution.y, -1.0);
    return normalize(FOCAL_LENGTH * forward + film.x * right + film.y * cross(right, forward));
}

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let nudge = (0.5 - frame.mouse) * vec2f(0.6, 0.2);
    let sun = direction_from_angles(params.sun_azimuth + nudge.x, params.sun_elevation + nudge.y);
    let eye = vec3f(0.0, CAMERA_HEIGHT, 0.0);
    let ray = view_ray(uv);

    var light = sky(ray, sun);
    if ray.y < -1e-4 {
        let distance = march(eye, ray);
        light = mix(light, water(eye + ray * distance, ray, distance, sun), exp(-0.0004 * distance));
    }
    return vec4f(gamma_encode(aces(light)), 1.0);
}
