// Paints three snow-laden spruces side by side, each from thousands of tufts of snow and needles.
// Red and green hold the normal, blue the brightness and alpha the cover, so that they can be lit later.

#include <hash>
#include <math>

// pipeline.ron draws the product of these.
const KINDS = 3u;
const BOUGHS = 140u;
const TUFTS = 96u;

const GOLDEN_ANGLE = 2.39996;

struct Tuft {
    @builtin(position) clip: vec4f,
    // From -1 to 1 across the tuft.
    @location(0) within: vec2f,
    // From the trunk towards the tuft.
    @location(1) outward: vec3f,
    // How much of the sky it sees.
    @location(2) exposure: f32,
    @location(3) @interpolate(flat) index: u32,
}

fn is_snow(tuft: u32) -> bool {
    return tuft % 2u == 0u;
}

// The tree is 1 high, and its picture 0.5 wide.
@vertex
fn grow(@builtin(vertex_index) corner: u32, @builtin(instance_index) index: u32) -> Tuft {
    let kind = index / (BOUGHS * TUFTS);
    let bough = index / TUFTS % BOUGHS;
    let bough_luck = random4(vec2i(vec2u(kind, bough)), 0u);
    let luck = random4(vec2i(i32(index), 0), 1u);

    // Boughs spiral down the trunk. The lower they are, the longer, and the more the snow bends them.
    let descent = pow((f32(bough) + 0.5) / f32(BOUGHS), 0.8);
    let span = (0.004 + (0.2 - 0.025 * f32(kind)) * descent) * (0.55 + 0.6 * bough_luck.x);
    let heading = direction_from_angles(GOLDEN_ANGLE * f32(bough) + bough_luck.y, 0.0);
    let along = sqrt(luck.x);
    let across = (luck.y - 0.5) * 1.7 * along * (1.08 - along);
    let droop = (0.35 + 0.5 * bough_luck.z) * along * along + 1.5 * across * across;
    var centre = span * (along * heading + across * vec3f(heading.z, 0.0, -heading.x));
    centre.y = 0.98 - 0.82 * descent - span * droop;

    var radius = (0.003 + 0.0065 * sqrt(descent)) * (0.7 + 0.6 * luck.z) * (1.25 - 0.55 * along);
    if !is_snow(index) {
        centre.y -= 1.2 * radius;
        radius *= 1.9;
    }
    let within = vec2f(vec2u(corner % 2u, corner / 2u)) * 2.0 - 1.0;
    let point = centre.xy + radius * within;
    let depth = 0.5 - centre.z - select(0.0, 0.008, is_snow(index));
    let clip = vec4f((f32(kind) + 0.5 + 2.0 * point.x) / f32(KINDS) * 2.0 - 1.0, 2.0 * point.y - 1.0, depth, 1.0);
    return Tuft(clip, within, heading * along + vec3f(0.0, 0.3, 0.0), 0.3 + 0.7 * along * along, index);
}

@fragment
fn main(tuft: Tuft) -> @location(0) vec4f {
    let spike = i32(floor(5.0 * atan2(tuft.within.y, tuft.within.x)));
    let outline = select(0.35 + 0.65 * random(vec2i(i32(tuft.index), spike), 2u), 1.0, is_snow(tuft.index));
    if length(tuft.within) > outline {
        discard;
    }
    let ball = vec3f(tuft.within, sqrt(saturate(1.0 - dot(tuft.within, tuft.within))));
    let normal = normalize(0.25 * ball + tuft.outward);
    return vec4f(normal.xy, tuft.exposure * select(0.11, 0.93 + 0.07 * ball.y, is_snow(tuft.index)), 1.0);
}
