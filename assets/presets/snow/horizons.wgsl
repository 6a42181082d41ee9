// The land's own shadows: from each place, the steepest slope up to anything in the sun's direction.
// The sun shines there if it stands higher than that.

#include "land_map.wgsl"
#include "sun.wgsl"

var heights: texture_2d<f32>;

const STEPS = 20;

@fragment
fn main(@location(0) uv: vec2f) -> @location(0) vec4f {
    let place = map_to_place(uv);
    let height = load_bilinear(heights, uv).r;
    let heading = normalize(to_sun().xz);
    var reach = 0.015 * (length(place) + EVEN_RADIUS);
    var steepest = -1.0;
    for (var i = 0; i < STEPS; i++) {
        let ahead = load_bilinear(heights, place_to_map(place + reach * heading)).r;
        steepest = max(steepest, (ahead - height) / reach);
        reach *= 1.25;
    }
    return vec4f(steepest);
}
