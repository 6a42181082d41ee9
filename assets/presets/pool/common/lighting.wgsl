// The light that reaches a point, in the air or under water, and how a surface answers it.

#include "placement.wgsl"

struct Lighting {
    /// How strongly the waves focus the sunlight.
    /// @range(0, 1.5) @default(1)
    caustics: f32,
    /// The shadows of the toys and the walls.
    /// @toggle @default(true)
    shadows: u32,
}
var<uniform> lighting: Lighting;
var caustic_map: texture_2d<f32>;
var caustic_map_sampler: sampler;
var model_shadow: texture_depth_2d;
var model_shadow_sampler: sampler_comparison;

fn caustic_at(crossing: vec2f) -> vec3f {
    return textureSampleLevel(caustic_map, caustic_map_sampler, 0.5 * crossing + 0.5, 0.0).rgb;
}

// The map is made for the floor. Nearer the surface the light has had less room to gather.
fn focused(point: vec3f) -> vec3f {
    let strength = lighting.caustics * sqrt(saturate(-point.y / DEPTH));
    return max(mix(vec3f(1.0), caustic_at(beam_crossing(point)), strength), vec3f(0.0));
}

// Each of the three shadows is 1 in the sun and 0 in the shade.
fn wall_shadow(point: vec3f) -> f32 {
    let sun = to_sun();
    let sunward = select(vec2f(-1.0), vec2f(1.0), sun.xz > vec2f(0.0));
    let at_rim = beam_crossing(point) + sun.xz * RIM / sun.y;
    let blur = 0.008 + 0.03 * abs(RIM - point.y);
    let blocked = smoothstep(vec2f(1.0 - blur), vec2f(1.0 + blur), at_rim * sunward);
    let walls = vec2f(standing(vec3f(sunward.x, 0.0, 0.0)), standing(vec3f(0.0, 0.0, sunward.y)));
    let inside = point.y < RIM && all(point.xz * sunward < vec2f(1.001));
    let open = 1.0 - blocked * walls * f32(inside);
    return open.x * open.y;
}

fn ball_shadow(point: vec3f) -> f32 {
    let center = toys.bodies[BALL].position;
    let radius = toy_radius(BALL);
    // Follows the point's beam to the height of the ball's centre, and sees how closely it passes.
    let beside = beam_crossing(point) - beam_crossing(center);
    let beam = normalize(mix(to_sun_in_water(), to_sun(), smoothstep(-radius, radius, center.y)));
    let miss = length(cross(vec3f(beside.x, 0.0, beside.y), beam));
    let blur = 0.01 + 0.05 * distance(point, center);
    let behind = smoothstep(0.0, 0.3 * radius, dot(center - point, to_sun_from(point)));
    return 1.0 - behind * smooth_fall(radius - blur, radius + blur, miss);
}

fn mapped_shadow(point: vec3f) -> f32 {
    let clip = shadow_clip(point);
    if any(abs(clip.xy) > vec2f(1.0)) {
        return 1.0;
    }
    let uv = vec2f(0.5, -0.5) * clip.xy + 0.5;
    let blur = 0.008 + 0.012 * saturate(clip.z - 0.7);
    var arm = vec2f(blur, 0.0);
    var sum = 0.0;
    for (var i = 0; i < 8; i++) {
        let tap = uv + arm * sqrt(f32(i) / 4.0 + 0.1);
        sum += textureSampleCompareLevel(model_shadow, model_shadow_sampler, tap, min(clip.z - 0.02, 0.99));
        // The golden angle spreads the taps evenly over a disc.
        arm = rotation(2.4) * arm;
    }
    return sum / 8.0;
}

fn unshadowed(point: vec3f) -> f32 {
    if lighting.shadows == 0u {
        return 1.0;
    }
    return wall_shadow(point) * ball_shadow(point) * mapped_shadow(point);
}

// How much of the sky the toys leave in view.
fn openness(point: vec3f, normal: vec3f) -> f32 {
    var open = 1.0;
    for (var toy = BALL; toy <= MODEL; toy++) {
        let to_toy = toys.bodies[toy].position - point;
        let radius = toy_radius(toy) * select(1.0, 0.7, toy == MODEL);
        let gap = max(length(to_toy), radius);
        open *= 1.0 - saturate(dot(normal, to_toy) / gap) * radius * radius / (gap * gap);
    }
    return open;
}

/// Lambert's diffuse shading, under a glaze as strong as `gloss`. `ray` is the direction it is seen along.
fn shade(point: vec3f, normal: vec3f, ray: vec3f, albedo: vec3f, gloss: f32) -> vec3f {
    let day = daylight();
    let sun = to_sun_from(point);
    let in_pool = max(max(abs(point.x), abs(point.z)), -point.y / DEPTH) < 1.001;
    let depth = max(-point.y, 0.0) * f32(in_pool);
    let facing = max(dot(normal, sun), 0.0);
    let caustic = select(vec3f(1.0), focused(point), in_pool);
    // Stepping off the surface keeps it from shadowing itself.
    let direct = day.sun * caustic * unshadowed(point + 0.012 * normal);

    // Sunlight comes back off the tiles and the clouds below, and fills the shade.
    let bounced = day.sun * (0.17 - 0.08 * normal.y) * transmittance(depth);
    let ambient = (day.ambient * (0.75 + 0.25 * normal.y) + bounced) * openness(point, normal);

    let sheen = day.horizon * schlick_fresnel(normal, -ray, 0.03) * 0.5;
    let highlight = 2.5 * direct * min(4.0 * facing, 1.0) * blinn_phong(normal, -ray, sun, 140.0);
    return (albedo * (direct * facing + ambient) + gloss * (sheen + highlight)) * transmittance(0.6 * depth);
}
