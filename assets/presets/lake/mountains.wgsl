// Mountains and their forest, drawn into the panorama as they look from the middle of the lake.
// Distances here are in kilometres.

#include <mesh>
#include <noise>
#include "panorama.wgsl"
#include "sun.wgsl"

struct Params {
    /// How high the peaks are.
    /// @range(0.2, 1.3) @default(1)
    peaks: f32,
    /// The height above which snow lies, in kilometres.
    /// @range(0.2, 2) @default(0.55)
    snow_line: f32,
}
var<uniform> params: Params;

const NEAREST = 0.7;
const FARTHEST = 9.0;
const TREE_LINE = 0.32;

struct Land {
    @builtin(position) clip: vec4f,
    @location(0) point: vec3f,
    @location(1) shade: f32,
}

// Creased noise makes ridges. Each octave grows only where the last stood high, so valleys stay smooth.
fn altitude(place: vec2f, octaves: i32) -> f32 {
    var p = 0.3 * place + vec2f(31.7, 12.4);
    var sum = 0.0;
    var strength = 1.0;
    for (var octave = 0; octave < octaves; octave++) {
        let ridge = 1.0 - abs(perlin_noise(p));
        sum += strength * ridge * ridge;
        strength *= 0.29 + 0.21 * ridge;
        p = mat2x2f(1.7, 1.2, -1.2, 1.7) * p + 5.3;
    }
    let range = length(place);
    let rise = 0.1 * smoothstep(NEAREST, 2.2, range) + 0.58 * smoothstep(1.8, 7.0, range);
    // The range sinks towards a pass, which lets the sky down to the water.
    let saddle = 1.0 - 0.42 * smoothstep(0.9, 1.0, dot(place / range, vec2f(0.24, -0.97)));
    return params.peaks * sum * rise * saddle - 0.012;
}

// `around` goes from -1 to 1 across the strip, and `out` from 0 to 1 away from the lake.
fn place_at(around: f32, out: f32) -> vec2f {
    return NEAREST * pow(FARTHEST / NEAREST, out) * vec2f(sin(PI * around), -cos(PI * around));
}

fn project(around: f32, point: vec3f) -> vec4f {
    let range = length(point.xz);
    return vec4f(around, 2.0 * point.y / range / PANORAMA_TOP - 1.0, range / (FARTHEST + 1.0), 1.0);
}

// How much of the sun clears the ridges in its way.
fn exposure_to_sun(point: vec3f) -> f32 {
    var clear = 1.0;
    for (var reach = 0.15; reach < 2.0; reach *= 2.2) {
        let probe = point + reach * to_sun();
        clear = min(clear, 0.6 + 8.0 * (probe.y - altitude(probe.xz, 3)) / reach);
    }
    return saturate(clear);
}

fn through_air(color: vec3f, point: vec3f) -> vec4f {
    // Mist lies in the valleys.
    let air = length(point) * (0.055 + 0.09 * exp(-4.0 * max(point.y, 0.0)));
    return vec4f(mix(haze(normalize(point)), color, exp(-air * vec3f(0.75, 0.9, 1.05))), 1.0);
}

@vertex
fn place_ground(vertex: MeshAttributes) -> Land {
    let place = place_at(vertex.position.x, 0.5 + 0.5 * vertex.position.z);
    let point = vec3f(place.x, altitude(place, 6), place.y);
    return Land(project(vertex.position.x, point), point, exposure_to_sun(point));
}

@fragment
fn paint_ground(land: Land) -> @location(0) vec4f {
    let place = land.point.xz;
    let height = altitude(place, 7);
    let beside = vec2f(altitude(place + vec2f(0.006, 0.0), 7), altitude(place + vec2f(0.0, 0.006), 7));
    let normal = normalize(vec3f(height - beside.x, 0.006, height - beside.y));
    let patches = value_noise(place * 14.0) - 0.5;

    let bare = smoothstep(-0.08, 0.12, height - TREE_LINE + 0.5 * (0.8 - normal.y) + 0.08 * patches);
    var albedo = mix(vec3f(0.025, 0.045, 0.015), vec3f(0.13, 0.115, 0.105), bare);
    let snow = smoothstep(0.0, 0.05, height - params.snow_line + 1.3 * (normal.y - 0.85) + 0.1 * patches);
    albedo = mix(albedo, vec3f(0.8), snow * bare);
    let light = SKYLIGHT * (0.4 + 0.6 * normal.y) + sunlight() * land.shade * saturate(dot(normal, to_sun()));
    return through_air(albedo * light, land.point);
}

/// From this far away, a tree is one triangle.
@vertex
fn place_tree(@builtin(vertex_index) corner: u32, @builtin(instance_index) index: u32) -> Land {
    let key = vec2i(i32(index), 0);
    let dice = random4(key, 2u);
    let around = 2.0 * random(key, 0u) - 1.0;
    let place = place_at(around, 0.04 + 0.55 * random(key, 1u));
    let foot = vec3f(place.x, altitude(place, 4), place.y);
    let grows = foot.y > -0.004 && foot.y < TREE_LINE * (0.5 + 0.5 * dice.x);
    let tall = select(0.0, 0.008 + 0.01 * dice.y, grows);

    let side = f32(corner) - 1.0;
    let point = foot + vec3f(0.0, tall * (1.0 - abs(side)), 0.0);
    let facing_sun = 0.65 - 0.35 * dot(normalize(place), to_sun().xz);
    let lit = (1.0 - abs(side)) * (0.15 + dice.z * value_noise(place * 7.0)) * facing_sun;
    return Land(project(around + 0.075 * side * tall / length(place), point), point, lit);
}

@fragment
fn paint_tree(land: Land) -> @location(0) vec4f {
    return through_air(vec3f(0.03, 0.05, 0.016) * (0.5 * SKYLIGHT + sunlight() * land.shade), land.point);
}
