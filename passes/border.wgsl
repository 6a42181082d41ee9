// The edge of the print, where the ink did not quite reach. It never moves, so it is drawn once.

#include "lib/math.wgsl"
#include "lib/noise.wgsl"

struct Params {
    /// The bare paper around the print, in pixels.
    /// @range(-20, 80) @default(16)
    margin: f32,
    /// How ragged the edge is, in pixels.
    /// @range(0, 16) @default(4)
    tear: f32,
}
var<uniform> params: Params;

// Noise with `lumps` bumps around the print. Read along a circle, it has no seam.
fn noise_around(heading: vec2f, lumps: f32) -> f32 {
    return value_noise(heading * lumps / TAU + lumps);
}

// How much is left of the dots, in red, and of the smooth tone, in green. The dots give out first.
@fragment
fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    // All lengths are in pixels of the picture at its designed size.
    let pixel = pos.xy / frame.scale;
    let size = frame.resolution / frame.scale;
    let from_centre = pixel - 0.5 * size;
    let heading = from_centre / max(length(from_centre), 1.0);

    // The distance into a rectangle whose corners each have a radius of their own.
    let radius = 10.0 + 16.0 * random(vec2i(from_centre > vec2f(0.0)), 3u);
    let corner = abs(from_centre) - (0.5 * size - params.margin) + radius;
    let straight = radius - length(max(corner, vec2f(0.0))) - min(max(corner.x, corner.y), 0.0);

    let lumps = 0.65 * noise_around(heading, 12.0) + 0.35 * noise_around(heading, 23.0) - 0.45;
    let fibres = fbm(pixel / 7.0, 3) - 0.5;
    let inside = straight - params.tear * (2.0 * lumps + 2.0 * fibres);

    let softness = 0.75 + 0.5 * noise_around(heading, 4.0);
    let dots = smoothstep(0.0, 15.0 * softness, inside);
    let tone = smoothstep(-3.0 * softness, 12.0 * softness, inside);
    return vec4f(dots, tone, tone, 1.0);
}
