// The snow: warm where the sun grazes it, blue in shadow, and sparkling in both.

#include <light>
#include <mesh>
#include <sparkle>
#include "air.wgsl"
#include "land_map.wgsl"
#include "walk.wgsl"

struct Params {
    /// Off shows the plain grid that the talk starts from, whatever the switches below say.
    /// @toggle @default(true)
    improvements: u32,
    /// How bright the sparkles are.
    /// @range(0, 30) @default(12)
    sparkles: f32,
    /// The share of that brightness that is left in shadow.
    /// @range(0, 1) @default(0.3)
    in_shadow: f32,
    /// How deeply the wind has carved the surface.
    /// @range(0, 3) @default(1)
    ripples: f32,
}
var<uniform> params: Params;
var<uniform> style: SparkleStyle;

var heights: texture_2d<f32>;
var normals: texture_2d<f32>;
var normals_sampler: sampler;
var horizons: texture_2d<f32>;
var horizons_sampler: sampler;
var patterns: texture_2d<f32>;
var patterns_sampler: sampler;
var tree_shadows: texture_2d<f32>;
var tree_shadows_sampler: sampler;

const SNOW = vec3f(0.9, 0.92, 0.95);
const ROCK = vec3f(0.12, 0.13, 0.16);

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) position: vec3f,
    @location(1) map: vec2f,
}

// Rolls the grid into a disc, and lifts it onto the land.
@vertex
fn lift(vertex: MeshAttributes) -> Varyings {
    let map = 0.5 + 0.5 * vertex.position.xz;
    // Both edges of the grid must meet exactly, and its first row is a single point.
    let closed = vec2f(select(fract(map.x), 0.0, map.y == 0.0), map.y);
    let place = map_to_place(closed);
    let position = vec3f(place.x, load_bilinear(heights, closed).r, place.y);
    return Varyings(to_clip(position), position, map);
}

fn carve(normal: vec3f, place: vec2f) -> vec3f {
    let wind = rotation(-0.5);
    let fine = textureSampleBias(patterns, patterns_sampler, wind * place / 4.5, -1.0).rg;
    let broad = textureSampleBias(patterns, patterns_sampler, wind * place / 19.0, -1.0).rg;
    let crags = textureSample(patterns, patterns_sampler, place / 2600.0).rg * smooth_fall(0.7, 0.97, normal.y);
    let ripples = params.ripples * (0.1 * fine + 0.03 * broad) * wind;
    let slope = mix(ripples, 0.6 * crags, smoothstep(300.0, 1200.0, length(place)));
    return normalize(normal - vec3f(slope.x, 0.0, slope.y));
}

// From 0 in shadow to 1 in full sun.
fn sunshine(position: vec3f, map: vec2f) -> f32 {
    let land = above_horizon(textureSample(horizons, horizons_sampler, map).r);
    let at = sun_view(position);
    let blur = 0.8 / vec2f(textureDimensions(tree_shadows));
    let trees = 0.5 * textureSample(tree_shadows, tree_shadows_sampler, at + blur).rg
        + 0.5 * textureSample(tree_shadows, tree_shadows_sampler, at - blur).rg;
    let behind_tree = smoothstep(-3.0, -1.0, trees.g / max(trees.r, 1e-3) - sunwards(position));
    return land * (1.0 - trees.r * behind_tree * smooth_fall(70.0, 130.0, length(position)));
}

fn chosen_style() -> SparkleStyle {
    var chosen = style;
    // A larger picture gets sparkles that are both finer and more. A smaller one has no pixels to spare.
    chosen.radius *= sqrt(max(frame.scale, 1.0));
    if params.improvements == 0u {
        chosen.round_shape = 0u;
        chosen.keep_size = 0u;
        chosen.grid_levels = SPARKLE_ONE_LEVEL;
        chosen.jitter = SPARKLE_JITTER_LOOKUPS;
        chosen.anisotropy = 0u;
    }
    return chosen;
}

@fragment
fn main(in: Varyings) -> @location(0) vec4f {
    let eye = eye_position();
    let to_eye = normalize(eye - in.position);
    let map = inside_map(in.map);
    let smooth_normal = normalize(textureSample(normals, normals_sampler, map).xyz);
    let normal = carve(smooth_normal, in.position.xz);
    let lit = sunshine(in.position, map);

    // Levelling off keeps the slopes that face the sun from burning out.
    let facing = max(dot(normal, to_sun()), 0.0);
    let direct = 4.4 * facing / (1.0 + 1.6 * facing);
    // Ice scatters light onwards, so snow shines when it is seen against the sun.
    let sheen = 0.45 * blinn_phong(normal, to_eye, to_sun(), 14.0) * saturate(direct);
    // The sky is brightest on the sun's side, and a little sunlight seeps through the snow into every shadow.
    let sunward = max(1.0 + 1.5 * dot(normal, to_sun()), 0.0);
    let ambient = skylight() * (0.55 + 0.35 * sunward + 0.25 * normal.x) + 0.03 * sunlight() * sunward * sunward;
    let bare = 0.9 * smooth_fall(0.58, 0.68, normal.y) * smoothstep(20.0, 150.0, in.position.y);
    var light = mix(SNOW, ROCK, bare) * (ambient + sunlight() * lit * (direct + sheen));

    let glints = params.sparkles * sparkle(in.position, smooth_normal, eye, sparkle_pixel_angle(), chosen_style())
        * mix(params.in_shadow * vec3f(0.75, 0.88, 1.0), vec3f(1.0, 0.88, 0.7), lit * saturate(2.0 * direct))
        * smooth_fall(60.0, 400.0, distance(eye, in.position));
    return vec4f(through_air(light + glints, in.position, eye), 1.0);
}
