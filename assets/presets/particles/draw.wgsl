// Draws each star as a soft spot. There is no mesh: the instance picks the star, and the vertex its corner.

#include <hash>
#include "star.wgsl"

// A vertex stage may read a buffer, but not write it.
var<storage, read> stars: array<Star>;

struct Spot {
    @builtin(position) clip: vec4f,
    @location(0) corner: vec2f,
    @location(1) light: vec3f,
}

@vertex
fn place(@builtin(vertex_index) vertex: u32, @builtin(instance_index) index: u32) -> Spot {
    let star = stars[index];
    let dice = random4(vec2i(i32(index), 1), 0u);
    var color = mix(vec3f(1.0, 0.52, 0.2), vec3f(0.16, 0.4, 1.0), smoothstep(0.05, 0.55, star.orbit));
    if dice.x < 0.3 * star.orbit { color = mix(color, vec3f(1.0, 0.2, 0.45), dice.w); }
    // Most are faint and a few are brilliant. One in eight is a wide, dim cloud of gas.
    var radius = 0.0022 + 0.004 * pow(dice.y, 200.0);
    var light = color * (0.1 + star.orbit) * (0.7 + 8.0 * pow(dice.y, 30.0));
    if index % 8u == 0u {
        radius = 0.03 + 0.14 * dice.z * star.orbit + 0.05 * dice.z;
        light = color * 0.011;
    }
    let fade = smoothstep(0.0, 0.1, min(star.age, 1.0 - star.age));

    let corner = vec2f(vec2u(vertex % 2u, vertex / 2u)) * 2.0 - 1.0;
    let center = camera.view * vec4f(star.position, 1.0);
    // A spot smaller than a pixel would flicker, so spread the same light more widely.
    let drawn = max(radius, -center.z * 3.0 / (camera.projection[1][1] * frame.resolution.y));
    let clip = camera.projection * (center + vec4f(corner * drawn, 0.0, 0.0));
    return Spot(clip, corner, light * fade * radius * radius / (drawn * drawn));
}

@fragment
fn shine(spot: Spot) -> @location(0) vec4f {
    let falloff = saturate(1.0 - dot(spot.corner, spot.corner));
    return vec4f(spot.light * falloff * falloff * falloff, 0.0);
}
