// Stores the surface's normal beside its height. Only drawing needs it, so once a frame is enough.

#include <sample>

var water: texture_2d<f32>;

@fragment
fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    let at = vec2i(pos.xy);
    let state = textureLoad(water, at, 0);
    let rise = vec2f(
        load_clamped(water, at + vec2i(1, 0)).x - load_clamped(water, at - vec2i(1, 0)).x,
        load_clamped(water, at + vec2i(0, 1)).x - load_clamped(water, at - vec2i(0, 1)).x,
    );
    // The neighbours are two texels apart, in a pool two units wide.
    let slope = rise * frame.resolution / 4.0;
    return vec4f(state.x, normalize(vec3f(-slope.x, 1.0, -slope.y)).xz, state.w);
}
