// A newspaper's dot screen: a turned grid of dots that swell where the picture is dark.

#include <color>
#include <math>

struct Params {
    /// Pixels from one dot to the next.
    /// @range(3, 30) @default(7)
    spacing: f32,
    /// The grid's angle, in degrees.
    /// @range(0, 90) @default(45)
    angle: f32,
    /// @color @default(#1d4656)
    ink: vec3f,
    /// @color @default(#f2f0ee)
    paper: vec3f,
    /// @range(0, 1) @default(1)
    amount: f32,
}
var<uniform> params: Params;
var previous: texture_2d<f32>;
var previous_sampler: sampler;

@fragment
fn main(@builtin(position) pos: vec4f, @location(0) uv: vec2f) -> @location(0) vec4f {
    let color = textureSample(previous, previous_sampler, uv);
    let spacing = params.spacing * frame.scale;
    let grid = rotation(radians(params.angle)) * pos.xy / spacing;
    // Peaks at each dot's centre. Cut at a height, it gives dots that merge into a chessboard.
    let screen = 0.5 + 0.25 * (cos(TAU * grid.x) + cos(TAU * grid.y));
    let softness = 1.0 / spacing;
    let cut = mix(-softness, 1.0 + softness, saturate(luma(color.rgb)));
    let inked = smoothstep(cut - softness, cut + softness, screen);
    return vec4f(mix(color.rgb, mix(params.paper, params.ink, inked), params.amount), color.a);
}
