// The drops that are still on their way down. Each instance is a tick to come, so a streak lands on its ripple.

#include "../common/daylight.wgsl"
#include "../common/rain.wgsl"

const FALL = vec3f(0.25, -3.5, 0.1);
const STREAK_SECONDS = 0.05;
const HALF_WIDTH = 0.004;

struct Varyings {
    @builtin(position) clip: vec4f,
    /// From -1 to 1 across the streak, and from 0 at its head to 1 at its tail.
    @location(0) within: vec2f,
}

@vertex
fn vertex(@builtin(vertex_index) corner: u32, @builtin(instance_index) ahead: u32) -> Varyings {
    let tick = i32(floor(frame.time * RAIN_TICKS)) + i32(ahead);
    let drop = raindrop(tick);
    let within = vec2f(2.0 * f32(corner % 2u) - 1.0, f32(corner / 2u));
    let seconds_left = max(f32(tick) / RAIN_TICKS - frame.time + STREAK_SECONDS * within.y, 0.0);
    let center = vec3f(drop.x, 0.0, drop.y) - FALL * seconds_left;
    let across = normalize(cross(FALL, center - camera.position));
    let point = center + across * within.x * HALF_WIDTH * drop.z;
    return Varyings(camera.view_projection * vec4f(point, 1.0), within);
}

@fragment
fn main(in: Varyings) -> @location(0) vec4f {
    let day = daylight();
    return vec4f((day.ambient + 0.4 * day.sun) * saturate(1.0 - abs(in.within.x)) * saturate(1.0 - in.within.y), 0.0);
}
