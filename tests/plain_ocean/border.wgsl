// The edge of the print, where the ink did not quite reach. Included by halftone.wgsl.

#include "../../passes/lib/math.wgsl"
#include "../../passes/lib/noise.wgsl"

// How much of each layer is left, from 0 outside to 1 inside. The dots give out first.
struct Edge {
    dots: f32,
    tone: f32,
}

// Noise with `lumps` bumps around the print. Read along a circle, it has no seam.
fn noise_around(heading: vec2f, lumps: f32) -> f32 {
    return value_noise(heading * lumps / TAU + lumps);
}

// All lengths are in pixels of the picture at its designed size.
fn torn_edge(pixel: vec2f, size: vec2f, margin: f32, tear: f32) -> Edge {
    let from_centre = pixel - 0.5 * size;
    let heading = from_centre / max(length(from_centre), 1.0);

    // The distance into a rectangle whose corners each have a radius of their own.
    let radius = 10.0 + 16.0 * random(vec2i(from_centre > vec2f(0.0)), 3u);
    let corner = abs(from_centre) - (0.5 * size - margin) + radius;
    let straight = radius - length(max(corner, vec2f(0.0))) - min(max(corner.x, corner.y), 0.0);

    let lumps = 0.65 * noise_around(heading, 12.0) + 0.35 * noise_around(heading, 23.0) - 0.45;
    let fibres = fbm(pixel / 7.0, 3) - 0.5;
    let inside = straight - tear * (2.0 * lumps + 2.0 * fibres);

    let softness = 0.75 + 0.5 * noise_around(heading, 4.0);
    return Edge(smoothstep(0.0, 15.0 * softness, inside), smoothstep(-3.0 * softness, 12.0 * softness, inside));
}
