// Sparkles on any surface, after "Sparkly but not too sparkly!" by Huw Bowles and Beibei Wang (SIGGRAPH 2015).
// Space holds a grid of tiny balls, and a sparkle shows wherever the surface cuts one. No light is involved,
// so they show in shadow too.
//
//     var<uniform> style: SparkleStyle;
//     light += sparkle(position, normal, camera.position, sparkle_pixel_angle(), style);

#include "hash.wgsl"

/// Declare it as a uniform, and each field gets a control.
struct SparkleStyle {
    /// In pixels. Under about 1.5, sparkles fall between pixels and flicker.
    /// @range(0.5, 8) @default(1.5)
    radius: f32,
    /// The width of the grid's cells, in radii. Tighter cells give more sparkles, but less room to stretch them.
    /// @range(6, 40) @default(12) @log
    spacing: f32,
    /// Draws the balls out along the normal, so that the surface cuts more of them.
    /// @range(1, 4) @default(2.5)
    thickness: f32,
    /// Balls, which shrink gracefully. Off, they are spiky stars, which the surface cuts into odd shapes.
    /// @toggle @default(true)
    round_shape: u32,
    /// Sparkles grow with depth, so that they keep their size on screen.
    /// @toggle @default(true)
    keep_size: u32,
    /// How the grid grows with depth. A Smooth one slides, and Linear steps are too long nearby and too short far off.
    /// @choices(One, Smooth, Linear, Logarithmic) @default(Logarithmic)
    grid_levels: u32,
    /// The depth that the size and the grid suit when they do not follow it.
    /// @range(1, 100) @default(8) @log
    fixed_depth: f32,
    /// How many cells the grid shifts as the view changes, which makes sparkles come and go. 0 is off.
    /// @range(0, 4) @default(1.2)
    view_dependence: f32,
    /// What hides the grid's rows. Noise on the Lookups warps the shapes, and moving only the Centres does not.
    /// @choices(Off, Lookups, Centres) @default(Centres)
    jitter: u32,
    /// Stretches sparkles along a surface that is seen at a slant, so that they stay round on screen.
    /// @toggle @default(true)
    anisotropy: u32,
    /// Cells a second that the grid drifts, so that a still view twinkles too.
    /// @range(0, 0.5) @default(0.05)
    shimmer: f32,
    /// How strongly each sparkle is coloured, as by a prism.
    /// @range(0, 1) @default(0.3)
    rainbow: f32,
}

const SPARKLE_ONE_LEVEL = 0u;
const SPARKLE_SMOOTH_LEVELS = 1u;
const SPARKLE_LINEAR_LEVELS = 2u;
const SPARKLE_JITTER_LOOKUPS = 1u;
const SPARKLE_JITTER_CENTRES = 2u;

// Turns the grid askew, since a floor or a wall could otherwise lie between two of its layers.
const SPARKLE_TILT = mat3x3f(0.8, 0.36, -0.48, -0.6, 0.48, -0.64, 0.0, 0.8, 0.6);
// How far a sparkle may reach from its centre, in cells. The rest of the cell is room for jitter.
const SPARKLE_REACH = 0.42;

/// The angle that one pixel spans, through the pipeline's camera.
fn sparkle_pixel_angle() -> f32 {
    return 2.0 / (camera.projection[1][1] * frame.resolution.y);
}

/// `floor(log2(x))` of a positive number, which is just the exponent that a float stores.
fn floor_log2(x: f32) -> i32 {
    return (bitcast<i32>(x) >> 23u) - 127;
}

/// The depth that the grid is scaled for. Between two steps the grid stays fixed in the world.
fn sparkle_level(depth: f32, style: SparkleStyle) -> f32 {
    switch style.grid_levels {
        case SPARKLE_ONE_LEVEL: { return style.fixed_depth; }
        case SPARKLE_SMOOTH_LEVELS: { return depth; }
        case SPARKLE_LINEAR_LEVELS: { return style.fixed_depth * max(floor(depth / style.fixed_depth), 1.0); }
        default: { return ldexp(1.0, floor_log2(depth)); }
    }
}

/// Neighbouring view vectors are nearly the same once normalised. Taking a modulus first sets them apart.
fn sparkle_view_shift(view: vec3f, period: f32) -> vec3f {
    // The modulus runs back and forth, so that the grid never jumps.
    return normalize(0.25 + abs(2.0 * fract(view / period) - 1.0));
}

/// Smooth noise in three dimensions, with about one swing for each cell.
fn sparkle_warp(p: vec3f) -> vec3f {
    return 0.4 * sin(4.1 * p.yzx + 1.7 * sin(2.9 * p.zxy));
}

/// The brightness at an offset from a sparkle's centre, measured in radii.
fn sparkle_shape(offset: vec3f, style: SparkleStyle) -> f32 {
    let ball = saturate(1.0 - dot(offset, offset));
    let star = saturate(2.0 * (1.85 - dot(sqrt(abs(offset)), vec3f(1.0))));
    return select(star, ball * ball, style.round_shape != 0u);
}

/// The light of the sparkles at a point of a surface: mostly 0, and about 1 at the heart of the brightest.
/// `normal` has length 1, and `pixel_angle` is in radians.
fn sparkle(position: vec3f, normal: vec3f, eye: vec3f, pixel_angle: f32, style: SparkleStyle) -> vec3f {
    let view = position - eye;
    let depth = max(length(view), 1e-6);
    let level = sparkle_level(depth, style);
    let cell_width = style.spacing * style.radius * pixel_angle * level;
    // From here on, lengths are in cells.
    let radius = min(select(style.fixed_depth, depth, style.keep_size != 0u) / (level * style.spacing), SPARKLE_REACH);

    var lookup = SPARKLE_TILT * (position / cell_width + style.shimmer * frame.time * vec3f(0.0, 1.0, 0.0));
    lookup += style.view_dependence * sparkle_view_shift(view, level);
    if style.jitter == SPARKLE_JITTER_LOOKUPS {
        lookup += sparkle_warp(lookup);
    }
    let cell = vec3i(floor(lookup));
    let seed = cell_seed(cell.xy, u32(cell.z));
    let chance = random4(vec2i(i32(seed), 0), 0u);
    let looks = random4(vec2i(i32(seed), 1), 0u);

    // A slanted surface is foreshortened along the view's projection onto it, which vanishes head-on.
    let facing = dot(view, normal) / depth;
    let along = view / depth - facing * normal;
    let major_axis = SPARKLE_TILT * along / max(length(along), 1e-4);
    let squash = select(1.0, max(abs(facing), radius / SPARKLE_REACH), style.anisotropy != 0u);
    let across = SPARKLE_TILT * normal;
    let thickness = min(style.thickness, SPARKLE_REACH / radius);

    var offset = fract(lookup) - 0.5;
    if style.jitter == SPARKLE_JITTER_CENTRES {
        // The whole sparkle stays inside its cell, so no neighbour needs looking at.
        let stretched = major_axis * major_axis * (1.0 / (squash * squash) - 1.0);
        let extent = radius * sqrt(1.0 + stretched + across * across * (thickness * thickness - 1.0));
        offset -= (2.0 * chance.xyz - 1.0) * (0.5 - extent);
    }
    offset -= (1.0 - squash) * dot(offset, major_axis) * major_axis;
    offset -= (1.0 - 1.0 / thickness) * dot(offset, across) * across;
    // Many are faint, and a few are bright.
    var brightness = sparkle_shape(offset / radius, style) * mix(0.1, 1.0, pow(looks.w, 5.0));

    if style.anisotropy != 0u {
        // Where the cell is too short for the full stretch, fade out what would be thinner than a pixel.
        brightness *= smoothstep(0.0, 0.55, abs(facing) / squash);
    }
    if style.grid_levels != SPARKLE_ONE_LEVEL {
        // Cells crowd together towards the far end of a level. Thinning them out hides the steps.
        let share = min(level / depth, 1.0);
        brightness *= saturate(8.0 * (1.5 * share * share * share - chance.w));
    }
    return brightness * mix(vec3f(1.0), 2.0 * looks.rgb, style.rainbow);
}
