// Rain is a pseudo-random click: time is cut into ticks, and a hash says whether and where each one lands a drop.

#include <hash>

struct Weather {
    /// Drops a second.
    /// @range(0, 60) @default(0)
    rain: f32,
}
var<uniform> weather: Weather;

const RAIN_TICKS = 60.0;

/// x and z of a tick's drop, and 1 if it falls at all.
fn raindrop(tick: i32) -> vec3f {
    let cell = vec2i(tick, 0);
    let falls = random(cell, 2u) * RAIN_TICKS < weather.rain;
    return vec3f(1.92 * vec2f(random(cell, 0u), random(cell, 1u)) - 0.96, f32(falls));
}
