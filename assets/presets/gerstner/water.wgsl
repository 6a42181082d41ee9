// The colour of a point of the sea, however it was found.

#include <light>
#include "sine_noise.wgsl"
#include "sky.wgsl"

struct Water {
    /// Troughs are dark and crests are light. Off, the height is subtracted from itself, and the tint hardly varies.
    /// @toggle @default(false)
    true_depth_tint: u32,
    /// In linear light.
    /// @color @default(0.01, 0.06, 0.14)
    deep_color: vec3f,
    /// In linear light.
    /// @color @default(0, 0.22, 0.38)
    shallow_color: vec3f,
    /// Scales the Fresnel share of mirrored sky.
    /// @range(0, 1) @default(1)
    reflection: f32,
    /// How much crests glow when the sun is behind them.
    /// @range(0, 3) @default(0.6)
    subsurface: f32,
    /// In linear light.
    /// @color @default(0.08, 0.6, 0.45)
    subsurface_color: vec3f,
    /// Foam on the crests.
    /// @range(0, 2) @default(1)
    crest_foam: f32,
    /// Lines of foam along the wind.
    /// @range(0, 1) @default(0.25)
    streak_foam: f32,
    /// The sun's tight highlight.
    /// @range(0, 8) @default(1.8)
    glint: f32,
    /// The broad path of light under the sun.
    /// @range(0, 1) @default(0.08)
    sheen: f32,
    /// The share of light that each metre of air replaces with sky.
    /// @range(0, 0.05) @default(0.012)
    fog: f32,
}
var<uniform> water: Water;

const FOAM_COLOR = vec3f(0.95, 0.98, 1.0);

struct SeaPoint {
    // Where the foam's pattern is looked up.
    place: vec2f,
    height: f32,
    normal: vec3f,
    // From 0 to 1: how near the wave is to breaking.
    breaking: f32,
    // How far above the surface the ray stopped.
    gap: f32,
}

// The light that comes up out of the water.
fn body_color(point: SeaPoint, ray: vec3f) -> vec3f {
    let level = select(point.gap, point.height, water.true_depth_tint != 0u);
    let tint = mix(water.deep_color, water.shallow_color, saturate(0.4 * (level + 1.5)));
    // Only a crest is thin enough for the sun to shine through.
    let glow = pow(sunward(ray), 4.0) * smoothstep(0.0, 0.6, point.height);
    return tint + water.subsurface * glow * water.subsurface_color;
}

fn foam(point: SeaPoint) -> f32 {
    // Noise tears the foam into patches, or it would lie along each crest like paint.
    let patches = smoothstep(0.35, 0.6, sine_fbm(3.0 * point.place + 0.4 * frame.time));
    let streaks = smoothstep(0.62, 0.68, sine_noise(point.place * vec2f(1.5, 8.0) + vec2f(0.2 * frame.time, 0.0)));
    return saturate(water.crest_foam * point.breaking * patches + water.streak_foam * streaks);
}

fn shade_water(point: SeaPoint, ray: vec3f, distance: f32) -> vec3f {
    let mirrored = water.reflection * schlick_fresnel(point.normal, -ray, WATER_REFLECTANCE);
    var light = mix(body_color(point, ray), sky(reflect(ray, point.normal)), mirrored);
    light += SUNLIGHT * water.glint * blinn_phong(point.normal, -ray, to_sun(), 256.0);
    light += SUNLIGHT * water.sheen * blinn_phong(point.normal, -ray, to_sun(), 16.0);
    light = mix(light, FOAM_COLOR, 0.7 * foam(point));
    return mix(sky(ray), light, exp(-water.fog * distance));
}
