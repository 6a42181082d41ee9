// What the surface shows, from either side. Every pixel traces one ray through the air and one through the water.
// From above the first is reflected and the second refracted, and from below it is the other way round.

#include "../common/trace.wgsl"

struct Params {
    /// The share of light that is reflected head-on. Real water's is 0.02, but more shows the sky better.
    /// @range(0, 1) @default(0.1)
    reflectance: f32,
    /// Strengthens the toys' reflections, which bright tiles would wash out. 0 is true to life.
    /// @range(0, 4) @default(1.6)
    toy_reflection: f32,
    /// The bright line where the surface ends.
    /// @range(0, 2) @default(0.7)
    meniscus: f32,
}
var<uniform> params: Params;
/// A point of the surface, and 1 if it is seen from above.
var surface_points: texture_2d<f32>;

// Neighbouring pixels' rays show how quickly this one widens.
fn ray_from(point: vec3f, direction: vec3f) -> Ray {
    let pixel = 2.0 * distance(point, camera.position) / (camera.projection[1][1] * frame.resolution.y);
    let spread = 0.5 * (length(dpdx(direction)) + length(dpdy(direction)));
    return Ray(point, direction, pixel, min(spread, 0.06));
}

@fragment
fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    let located = textureLoad(surface_points, vec2i(pos.xy), 0);
    let point = clamp(located.xyz, vec3f(-0.9999), vec3f(0.9999));
    let from_above = located.w > 0.0;
    let view = normalize(point - camera.position);
    let state = water_at(point.xz);
    let normal = water_normal(state) * select(-1.0, 1.0, from_above);
    let reflected = reflect(view, normal);
    let bent = refract(view, normal, select(optics.refractive_index, 1.0 / optics.refractive_index, from_above));
    // From below, past 49°, nothing gets out: the surface is a perfect mirror.
    let trapped = all(bent == vec3f(0.0));
    let refracted = select(bent, normalize(view - 0.999 * normal * dot(view, normal)), trapped);

    let in_air = ray_from(point, select(refracted, reflected, from_above));
    let in_water = ray_from(point, select(reflected, refracted, from_above));
    // Fresnel's term depends on the angle on the air's side, whichever way the light goes.
    let fresnel = schlick_fresnel(water_normal(state), in_air.direction, params.reflectance);
    let above = trace(in_air, false);
    let below = trace(in_water, true);
    let boost = 1.0 + params.toy_reflection * above.a * f32(from_above);
    let mirrored = select(min(fresnel * boost, max(fresnel, 0.6)), 1.0, trapped);
    var light = mix(below.rgb, above.rgb, select(1.0 - mirrored, mirrored, from_above));

    let to_edge = 1.0 - max(abs(point.x), abs(point.z));
    let day = daylight();
    light += params.meniscus * (day.ambient + 0.3 * day.sun) * smooth_fall(0.0, 0.008 + in_air.width, to_edge);
    return vec4f(light, 1.0);
}
