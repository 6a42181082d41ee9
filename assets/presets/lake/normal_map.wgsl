// A normal map of rippled water that tiles: a sum of waves that each fit the tile a whole number of times.
// Red, green and blue hold the tangent-space normal, packed into 0 to 1.

#include <hash>
#include <math>

struct Params {
    /// How many of the longest waves fit across the tile.
    /// @range(2, 16) @default(3)
    longest: f32,
    /// How many of the shortest waves fit across the tile.
    /// @range(4, 64) @default(24)
    shortest: f32,
    /// The typical slope.
    /// @range(0, 0.6) @default(0.25)
    steepness: f32,
    /// Picks another set of waves.
    /// @range(0, 20) @default(1)
    seed: i32,
}
var<uniform> params: Params;

const WAVES = 96;

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    var slope = vec2f(0.0);
    for (var i = 0; i < WAVES; i++) {
        let dice = random4(vec2i(i, params.seed), 0u);
        let count = params.longest * pow(params.shortest / params.longest, f32(i) / f32(WAVES));
        // Most run with the wind, along the tile's height.
        let heading = 2.6 * (dice.x - dice.y);
        // With fewer than one to the tile, it could round to no wave at all, which has no heading.
        let wave = round(max(count, 1.0) * vec2f(sin(heading), cos(heading)));
        let phase = TAU * (dot(wave, uv) + dice.z);
        // All waves are equally steep, so the short ones are low.
        slope += normalize(wave) * cos(phase);
    }
    let evenly = sqrt(2.0 / f32(WAVES));
    let normal = normalize(vec3f(-slope * evenly * params.steepness, 1.0));
    return vec4f(0.5 + 0.5 * normal, 1.0);
}
