// The tiles and the ball, for meshes and traced rays alike. `blur` is the size of a pixel at the point.

#include <hash>
#include "lighting.wgsl"

const TILE = 1.0 / 14.0;

fn tile_color(cell: vec2i, on_floor: bool) -> vec3f {
    let luck = random4(cell, 3u);
    let pale = mix(vec3f(0.44, 0.62, 0.68), vec3f(0.28, 0.53, 0.66), luck.x * luck.x);
    let deep = mix(vec3f(0.02, 0.13, 0.36), vec3f(0.04, 0.3, 0.52), luck.x);
    // A band at the waterline, and a border around the floor.
    let from_middle = abs(vec2f(cell) + 0.5);
    let border = floor(max(from_middle.x, from_middle.y)) == 11.0;
    return select(pale, deep, select(cell.y == -1 || cell.y == 0, border, on_floor));
}

/// A point on the inside of the pool.
fn shade_tiles(point: vec3f, normal: vec3f, ray: vec3f, blur: f32) -> vec3f {
    let on_floor = normal.y > 0.5;
    let on_wall = vec2f(select(point.x, point.z + 4.0, abs(normal.x) > 0.5), point.y);
    let place = select(on_wall, point.xz, on_floor) / TILE;
    let width = blur / TILE + 0.02;
    let to_joint = 0.5 - abs(fract(place) - 0.5);
    // A joint thinner than a pixel is drawn wider and fainter.
    let joint = (1.0 - smoothstep(vec2f(0.0), vec2f(0.04 + width), to_joint)) * min(0.12 / width, 1.0);
    let glaze = tile_color(vec2i(floor(place)), on_floor);
    let albedo = mix(glaze, vec3f(0.2, 0.35, 0.43), max(max(joint.x, joint.y), smoothstep(0.5, 2.0, width)));

    // Less of the sky reaches into a corner.
    let to_side = vec3f(1.0 - abs(point.x), point.y + DEPTH, 1.0 - abs(point.z)) + abs(normal);
    let out = vec4f(sign(point), 0.0);
    let sides = vec3f(standing(out.xww), standing(-UP), standing(out.wwz));
    let corner = 1.0 - 0.3 * sides * exp(-7.0 * max(to_side, vec3f(0.0)));

    // The waves also throw light sideways and back up, so that it plays on walls that the sun only grazes.
    let stray = caustic_at(point.xz * 0.9 + normal.xz * (0.25 + 1.2 * abs(point.y))) - 1.0;
    let play = 0.09 * lighting.caustics * f32(!on_floor) * stray * daylight().sun * albedo;
    let light = shade(point, normal, ray, albedo, 0.15) + play * transmittance(max(-point.y, 0.0));
    return max(light, vec3f(0.0)) * corner.x * corner.y * corner.z;
}

/// A beach ball: six panels and two caps.
fn shade_ball(point: vec3f, ray: vec3f, blur: f32) -> vec3f {
    let own = normalize(world_to_toy(BALL, point));
    let width = blur / toy_radius(BALL) + 0.004;
    let around = 3.0 * (atan2(own.z, own.x + 1e-6) / TAU + 0.5);
    let from_pole = length(own.xz);
    var panels = array(vec3f(0.85, 0.07, 0.05), vec3f(0.02, 0.16, 0.62), vec3f(0.95, 0.28, 0.03));
    let into_panel = (0.25 - abs(fract(around) - 0.5)) * from_pole * TAU / 3.0;
    let colored = smoothstep(-width, width, min(into_panel, from_pole - 0.2));
    let albedo = mix(vec3f(0.82, 0.8, 0.76), panels[u32(around) % 3u], colored);
    return shade(point, toys.bodies[BALL].axes * own, ray, albedo, 1.0);
}
