// Everything that pushes the water about: the pointer, rain, wind and the toys.

#include <noise>
#include "../common/rain.wgsl"
#include "../common/toys.wgsl"

struct Params {
    /// The size of a drop, from the pointer or the rain, as a share of the pool's width.
    /// @range(0.01, 0.15) @default(0.03)
    drop_radius: f32,
    /// How high a drop lifts the water.
    /// @range(-0.05, 0.05) @default(0.01)
    drop_strength: f32,
    /// How much water the toys push aside.
    /// @range(0, 0.3) @default(0.1)
    displacement: f32,
    /// 0 lets the pool settle to glass.
    /// @range(0, 3) @default(1)
    wind: f32,
    /// Gusts for each unit of distance.
    /// @range(2, 14) @default(7)
    wind_scale: f32,
    /// The share of its height that the water loses each second. Without it, rain would fill the pool.
    /// @range(0, 1) @default(0.1)
    drain: f32,
}
var<uniform> params: Params;
var<storage> toys: Toys;

// A raised cosine has no slope at its top or its rim, so it leaves no kink in the water.
fn drop(place: vec2f, center: vec2f) -> f32 {
    let out = min(distance(place, center) / (2.0 * params.drop_radius), 1.0);
    return params.drop_strength * (0.5 + 0.5 * cos(PI * out));
}

// How much of the column of water at `place` a sphere takes up.
fn taken_by(sphere: vec4f, place: vec2f) -> f32 {
    let out = distance(place, sphere.xz) / sphere.w;
    // A true sphere's edge is vertical, and would ring with ripples one texel long.
    let half = sphere.w * exp(-2.0 * out * out * out * out);
    return min(sphere.y + half, 0.0) - min(sphere.y - half, 0.0);
}

// Two sheets of Perlin noise, blown across each other at about the speed of the waves, which they feed.
fn gusts(place: vec2f) -> f32 {
    let broad = perlin_noise(params.wind_scale * (rotation(0.4) * place - vec2f(0.62, 0.0) * frame.time));
    let fine = perlin_noise(1.5 * params.wind_scale * (rotation(1.7) * place - vec2f(0.6, 0.0) * frame.time) + 50.0);
    return params.wind * (0.036 * broad + 0.018 * fine);
}

@fragment
fn main(@builtin(position) pos: vec4f, @location(0) uv: vec2f) -> @location(0) vec4f {
    let place = 2.0 * uv - 1.0;
    var state = textureLoad(water, vec2i(pos.xy), 0);
    state.x += (gusts(place) - params.drain * state.x) * frame.delta;
    state.x += toys.hand.splash * drop(place, toys.hand.touch);

    let rain = raindrop(i32(floor(frame.time * RAIN_TICKS + 0.25)));
    state.x -= rain.z * drop(place, rain.xy);

    // Water returns to where a toy was, and leaves where it is now.
    for (var toy = BALL; toy <= MODEL; toy++) {
        let change = taken_by(toys.bodies[toy].before, place) - taken_by(toys.bodies[toy].after, place);
        state.x += params.displacement * change;
    }
    return state;
}
