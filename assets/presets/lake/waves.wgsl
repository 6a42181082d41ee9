// The water's surface, in three ways of growing subtlety. Normals here are in tangent space:
// x and y are the tilt along the world's x and z, and z is up.

#include <noise>

const VERTICES = 0u;
const NORMAL_MAPS = 1u;
const FULL = 2u;

struct Waves {
    /// Displaced vertices, then three scrolling normal maps, then everything.
    /// @choices(Vertices, NormalMaps, Full) @default(Full)
    chapter: u32,
    /// How fast the maps scroll, in metres a second.
    /// @range(0, 1) @default(0.16)
    wave_speed: f32,
    /// Repeats of the maps for each metre.
    /// @range(0.03, 0.6) @default(0.16) @log
    wave_scale: f32,
    /// How high the vertices move, in metres. Only the first chapter moves them.
    /// @range(0, 0.15) @default(0.035)
    wave_height: f32,
}
var<uniform> waves: Waves;
var swell_map: texture_2d<f32>;
var swell_map_sampler: sampler;
var ripple_map: texture_2d<f32>;
var ripple_map_sampler: sampler;

fn scrolled(place: vec2f, velocity: vec2f, scale: f32) -> vec2f {
    return (place + velocity * waves.wave_speed * frame.time) * waves.wave_scale * scale;
}

// Chapter I: move the vertices.

fn displaced(place: vec2f) -> vec3f {
    let first = value_noise(scrolled(place, vec2f(0.6, 2.0), 6.0)) - 0.5;
    let second = value_noise(rotation(0.6) * scrolled(place, vec2f(-1.4, -0.8), 9.7)) - 0.5;
    // Far away the grid is too coarse to hold a wave.
    let fade = smooth_fall(12.0, 40.0, length(place));
    return vec3f(place.x, waves.wave_height * (2.0 * first + second) * fade, place.y);
}

/// Moving a vertex does not turn its normal. Displace two neighbours too, and cross the ways to them.
fn neighbor_normal(place: vec2f) -> vec3f {
    let here = displaced(place);
    let to_x = displaced(place + vec2f(0.15, 0.0)) - here;
    let to_z = displaced(place + vec2f(0.0, 0.15)) - here;
    return normalize(cross(to_z, to_x)).xzy;
}

// Chapter II: leave the mesh flat, and take a normal for each pixel from a map.

fn read_normal(map: texture_2d<f32>, map_sampler: sampler, uv: vec2f) -> vec3f {
    // Water is seen at a slant, where the usual mipmap would iron it flat.
    return normalize(2.0 * textureSampleBias(map, map_sampler, uv, -1.0).rgb - 1.0);
}

/// Broad and slow, middling, fine and quick. The odd ratios keep the layers from ever lining up.
fn three_layers(place: vec2f) -> vec3f {
    let broad = read_normal(swell_map, swell_map_sampler, scrolled(place, vec2f(0.2, 0.7), 0.37));
    let middle = read_normal(swell_map, swell_map_sampler, scrolled(place, vec2f(-0.8, -0.6), 0.37 * 2.7));
    let fine = read_normal(ripple_map, ripple_map_sampler, scrolled(place, vec2f(0.9, 1.1), 0.37 * 3.1));
    // Averaging flattens the ripples, so their tilt is stretched back.
    return normalize((broad + middle + fine) * vec3f(3.0, 3.0, 1.0));
}

// Chapter III: two layers, blended so that neither flattens the other.

/// Reoriented normal mapping: turns `detail` by the rotation that takes straight up to `base`.
fn blend_rnm(base: vec3f, detail: vec3f) -> vec3f {
    let halfway = base + vec3f(0.0, 0.0, 1.0);
    let flipped = detail * vec3f(-1.0, -1.0, 1.0);
    return halfway * dot(halfway, flipped) / halfway.z - flipped;
}

fn two_layers(place: vec2f) -> vec3f {
    let base = read_normal(swell_map, swell_map_sampler, scrolled(place, vec2f(-0.5, -1.0), 0.73));
    let detail = read_normal(ripple_map, ripple_map_sampler, scrolled(place, vec2f(0.4, 0.8), 1.37));
    return blend_rnm(base, detail);
}

/// Scales the tilt alone, and turns the normal into the world's axes.
fn to_world(tangent: vec3f, tilt: f32) -> vec3f {
    return normalize(vec3f(tangent.xy * tilt, tangent.z)).xzy;
}
