// One step of the wave equation: each column of water speeds towards the mean height of its neighbours.

#include <sample>

struct Params {
    /// The share of its speed that the water keeps at each step.
    /// @range(0.95, 0.999) @default(0.995)
    damping: f32,
    /// How hard the neighbours pull. Waves travel at its square root, and above 2 they would blow up.
    /// @range(0.1, 2) @default(2)
    stiffness: f32,
}
var<uniform> params: Params;
var water: texture_2d<f32>;

@fragment
fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    let at = vec2i(pos.xy);
    let state = textureLoad(water, at, 0);
    // Past the edge a column sees itself, which is what makes waves bounce off the walls.
    let along_x = load_clamped(water, at - vec2i(1, 0)).x + load_clamped(water, at + vec2i(1, 0)).x;
    let along_z = load_clamped(water, at - vec2i(0, 1)).x + load_clamped(water, at + vec2i(0, 1)).x;
    let gap = 0.25 * (along_x + along_z) - state.x;
    let speed = (state.w + min(params.stiffness, 2.0) * gap) * params.damping;
    return vec4f(state.x + speed, state.yz, speed);
}
