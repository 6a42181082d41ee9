// The shape of the sea: five Gerstner waves, and noise for the chop that the wind adds.

#include <math>
#include "sine_noise.wgsl"

struct Sea {
    /// March finds a height field with rays. Mesh moves a grid's vertices, sideways too, which sharpens the crests.
    /// @choices(March, Mesh) @default(March)
    surface: u32,
    /// Long waves outrun short ones, as in deep water. Off, a wave's speed stands in for its frequency.
    /// @toggle @default(false)
    true_dispersion: u32,
    /// Scales the slope, and so the height, of all five waves.
    /// @range(0, 1.3) @default(1)
    steepness: f32,
    /// How far the mesh moves sideways. At 1, water travels in circles.
    /// @range(0, 1.3) @default(1)
    choppiness: f32,
    /// How fast the waves run.
    /// @range(0, 3) @default(1)
    wave_speed: f32,
    /// The height of the wind's chop, in metres.
    /// @range(0, 0.8) @default(0.35)
    detail: f32,
    /// How fast the camera sails.
    /// @range(0, 1) @default(0.12)
    drift: f32,
}
var<uniform> sea: Sea;

const MARCH = 0u;
const MESH = 1u;
const GRAVITY = 9.8;

struct Wave {
    heading: vec2f,
    steepness: f32,
    length: f32,
    phase: f32,
}

const SWELL = Wave(vec2f(1.0, 0.3), 0.45, 12.0, 0.0);
const CROSS_SWELL = Wave(vec2f(0.7, -0.5), 0.30, 8.0, 1.3);
const CHOP = Wave(vec2f(-0.4, 0.8), 0.20, 4.5, 2.7);
const RIPPLE = Wave(vec2f(0.2, 1.0), 0.12, 2.5, 4.1);
const WRINKLE = Wave(vec2f(-0.8, -0.3), 0.07, 1.3, 5.5);

// How far the camera has sailed from where the pipeline puts it.
fn voyage() -> vec3f {
    return vec3f(3.0, 0.0, 1.5) * sea.drift * frame.time;
}

// Where a place is in a wave's cycle, in radians.
fn wave_angle(wave: Wave, place: vec2f) -> f32 {
    let k = TAU / wave.length;
    // Crests travel at sqrt(g / k) metres a second, which is k times as many radians a second.
    let frequency = sqrt(GRAVITY / k) * select(1.0, k, sea.true_dispersion != 0u);
    return k * dot(normalize(wave.heading), place) - frequency * sea.wave_speed * frame.time + wave.phase;
}

fn wave_height(wave: Wave, place: vec2f) -> f32 {
    return sea.steepness * wave.steepness * wave.length / TAU * sin(wave_angle(wave, place));
}

fn detail_height(place: vec2f) -> f32 {
    return sea.detail * sine_fbm(0.6 * place + 0.15 * frame.time);
}

// A height field cannot move sideways, so it keeps only the rise and fall of each wave.
fn sea_height(place: vec2f) -> f32 {
    return wave_height(SWELL, place) + wave_height(CROSS_SWELL, place) + wave_height(CHOP, place)
        + wave_height(RIPPLE, place) + wave_height(WRINKLE, place) + detail_height(place);
}

// Where the waves carry a drop of water, and how that changes with the drop's place at rest.
struct Displaced {
    position: vec3f,
    along_x: vec3f,
    along_z: vec3f,
}

// The full motion: each wave swings the drop around a circle, so water gathers under the crests.
// `spacing` is the distance between samples. Waves too short for it would flicker, and are left out.
fn displace(rest: vec2f, spacing: f32) -> Displaced {
    var drop = Displaced(vec3f(rest.x, 0.0, rest.y), vec3f(1.0, 0.0, 0.0), vec3f(0.0, 0.0, 1.0));
    var waves = array(SWELL, CROSS_SWELL, CHOP, RIPPLE, WRINKLE);
    for (var i = 0; i < 5; i++) {
        let wave = waves[i];
        let heading = normalize(wave.heading);
        let sideways = sea.choppiness * vec3f(heading.x, 0.0, heading.y);
        let up = vec3f(0.0, 1.0, 0.0);
        let steepness = sea.steepness * wave.steepness * smooth_fall(0.15, 0.5, spacing / wave.length);
        let angle = wave_angle(wave, rest);

        drop.position += steepness * wave.length / TAU * (sideways * cos(angle) + up * sin(angle));
        let change = steepness * (up * cos(angle) - sideways * sin(angle));
        drop.along_x += heading.x * change;
        drop.along_z += heading.y * change;
    }
    return drop;
}
