// Caustics. The surface's grid is refracted onto the floor, and each triangle carries its share of sunlight
// with it: one that lands on half the area is twice as bright. Where the grid folds over, the light adds up.

#include <mesh>
#include "../common/optics.wgsl"

struct Varyings {
    @builtin(position) clip: vec4f,
    /// Where the beam would land under still water, and where it does.
    @location(0) flat: vec2f,
    @location(1) refracted: vec2f,
}

// A triangle squeezed to a line would be infinitely bright.
const BRIGHTEST = 16.0;

@vertex
fn vertex(in: MeshAttributes) -> Varyings {
    let place = in.position.xz;
    let state = water_at(place);
    let beam = refract(-to_sun(), water_normal(state), 1.0 / optics.refractive_index);
    let landing = place + beam.xz * (DEPTH + state.x) / max(-beam.y, 0.1);
    // The border is pinned, so that the grid always covers the whole map.
    let refracted = select(beam_crossing(vec3f(landing.x, -DEPTH, landing.y)), place, abs(place) > vec2f(0.999));
    return Varyings(vec4f(refracted.x, -refracted.y, 0.0, 1.0), place, refracted);
}

fn area(across: vec2f, down: vec2f) -> f32 {
    return abs(determinant(mat2x2f(across, down)));
}

@fragment
fn main(in: Varyings) -> @location(0) vec4f {
    let flat = area(dpdx(in.flat), dpdy(in.flat));
    let refracted = area(dpdx(in.refracted), dpdy(in.refracted));
    return vec4f(min(flat / max(refracted, 1e-12), BRIGHTEST), 0.0, 0.0, 1.0);
}
