// What water does to light: it bends it, absorbs the red, and scatters a little of the rest.

#include <color>
#include <light>
#include "daylight.wgsl"
#include "pool.wgsl"

struct Optics {
    /// 1 bends nothing, and water is 1.333.
    /// @range(1, 1.8) @default(1.333)
    refractive_index: f32,
    /// What is left of white light after one unit of water.
    /// @color @default(#66cde6)
    water_color: vec3f,
    /// How much light the water scatters.
    /// @range(0, 1.5) @default(0.2)
    murk: f32,
}
var<uniform> optics: Optics;

/// Where the sun seems to be from under still water.
fn to_sun_in_water() -> vec3f {
    return -refract(-to_sun(), UP, 1.0 / optics.refractive_index);
}

fn to_sun_from(point: vec3f) -> vec3f {
    return select(to_sun(), to_sun_in_water(), point.y < 0.0);
}

/// Where the sunbeam through a point crosses still water. All points of one bent beam share it, so it is
/// the coordinate of both the caustics and the shadow map.
fn beam_crossing(point: vec3f) -> vec2f {
    let beam = to_sun_from(point);
    return point.xz - beam.xz * point.y / beam.y;
}

/// The share of each colour that gets through, by the Beer-Lambert law.
fn transmittance(distance: f32) -> vec3f {
    return pow(max(optics.water_color, vec3f(0.01)), vec3f(distance));
}

/// Light after `distance` of water.
fn through_water(light: vec3f, distance: f32) -> vec3f {
    let day = daylight();
    let glow = (0.5 * day.ambient + 0.2 * day.sun) * transmittance(4.5);
    return mix(glow, light * transmittance(distance), exp(-optics.murk * distance));
}

// Where two cut faces meet they catch the light, as glass does. It lets the eye read the water as a block.
fn edge_glow(on_cut: vec3f) -> vec3f {
    let inset = abs(vec3f(1.0 - abs(on_cut.x), on_cut.y + DEPTH, 1.0 - abs(on_cut.z)));
    let to_edge = min(inset.x + inset.z, inset.y + min(inset.x, inset.z));
    let day = daylight();
    return (day.ambient + 0.3 * day.sun) * (0.25 * exp(-130.0 * to_edge) + 0.05 * exp(-12.0 * to_edge));
}

/// The light from a point under water, as the camera gets it through a side that is cut away.
/// Alpha is how much water is in the way, for the god rays.
fn through_cut(light: vec3f, point: vec3f) -> vec4f {
    let ray = normalize(point - camera.position);
    let entry = pool_entry(camera.position, ray);
    let depth = max(distance(point, camera.position) - entry, 0.0);
    return vec4f(through_water(light, depth) + edge_glow(camera.position + ray * entry), 1.0 - exp(-1.5 * depth));
}

/// The same for a point that may be dry.
fn as_seen(light: vec3f, point: vec3f) -> vec4f {
    let wet = point.y < water_at(point.xz).x && max(max(abs(point.x), abs(point.z)), -point.y / DEPTH) < 1.001;
    return select(vec4f(light, 0.0), through_cut(light, point), wet);
}
