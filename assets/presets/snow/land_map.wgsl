// One map holds the drifts underfoot and the far peaks: u runs around the centre, and v outwards in growing steps.

#include <math>
#include <sample>

const LAND_RADIUS = 4500.0;
// Within about this many metres of the centre, the steps are even.
const EVEN_RADIUS = 8.0;

fn map_to_place(uv: vec2f) -> vec2f {
    let radius = EVEN_RADIUS * (pow(1.0 + LAND_RADIUS / EVEN_RADIUS, uv.y) - 1.0);
    return radius * vec2f(sin(TAU * uv.x), cos(TAU * uv.x));
}

fn place_to_map(place: vec2f) -> vec2f {
    let outwards = log(1.0 + length(place) / EVEN_RADIUS) / log(1.0 + LAND_RADIUS / EVEN_RADIUS);
    return vec2f(fract(atan2(place.x, place.y) / TAU), outwards);
}

// The maps repeat around the centre, but the rim must not blend into the middle.
fn inside_map(uv: vec2f) -> vec2f {
    return vec2f(uv.x, clamp(uv.y, 0.002, 0.998));
}
