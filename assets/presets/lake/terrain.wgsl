// The lie of the land. The water's level is 0.

#include <noise>

/// Roughly how far inland a place is, or if negative how far out in the lake.
fn inland(place: vec2f) -> f32 {
    // Three discs melt together: a beach beside the camera, a wooded point, and the neck between them.
    let beach = 17.0 - distance(place, vec2f(-22.0, 5.0));
    let point = 17.0 - distance(place, vec2f(-33.0, -36.0));
    let neck = 22.0 - distance(place, vec2f(-44.0, -14.0));
    let joined = 3.0 * log(exp(beach / 3.0) + exp(point / 3.0) + exp(neck / 3.0) + 1e-20);
    return joined + 2.4 * (value_noise(0.2 * place) - 0.5);
}

fn ground_height(place: vec2f) -> f32 {
    let d = inland(place);
    let shelf = 0.1 * d - 0.004 * min(d, 0.0) * min(d, 0.0);
    let bank = 0.8 * smoothstep(3.0, 14.0, d);
    return max(shelf + bank + 0.16 * (value_noise(0.7 * place) - 0.5), -12.0);
}

/// Spreads a grid from -1 to 1 out to `reach`, keeping most of its vertices near the middle.
fn spread(grid: vec2f, middle: f32, reach: f32) -> vec2f {
    return grid * middle * pow(vec2f(reach / middle), grid * grid * abs(grid));
}
