// Granite: every rock is the same sphere, placed and cut by its instance number.

#include "scenery.wgsl"
#include "terrain.wgsl"

/// Large rocks that stand in the water, or small ones strewn along the beach.
/// @choices(Boulders, Stones) @default(Boulders)
var<uniform> kind: u32;

struct Vertex {
    @location(0) position: vec3f,
    @builtin(instance_index) index: u32,
}

// Across, height of the centre, along, and radius. These make the composition; the rest are scattered.
const PLACED = 12u;
const BOULDERS = array<vec4f, PLACED>(
    vec4f(-1.3, -0.1, -1.6, 1.55), vec4f(0.55, -0.35, -0.5, 0.9), vec4f(-2.9, -0.1, -0.2, 0.8),
    vec4f(3.3, -0.25, 2.4, 0.9), vec4f(4.5, -0.2, 1.7, 0.55), vec4f(-3.3, -0.05, 4.6, 0.7),
    vec4f(5.2, -0.4, -9.0, 1.5), vec4f(7.1, -0.4, -8.4, 0.9), vec4f(-6.4, 0.0, -4.5, 1.5),
    vec4f(0.6, -0.85, 4.2, 0.55), vec4f(-4.6, -0.4, -13.0, 1.5), vec4f(1.9, -1.3, 0.4, 0.8),
);

fn placement(index: u32) -> vec4f {
    if kind == 0u && index < PLACED {
        var boulders = BOULDERS;
        return boulders[index];
    }
    let dice = random4(vec2i(i32(index), i32(kind)), 3u);
    var place = vec2f(-10.0, mix(-50.0, -3.0, dice.x));
    var radius = 0.5 + 1.1 * dice.z;
    var offshore = 3.0 * dice.y - 1.5;
    if kind == 1u {
        place.y = mix(-14.0, 12.0, dice.x);
        radius = 0.08 + 0.3 * dice.z * dice.z * dice.z;
        offshore = 11.0 * dice.y * dice.y - 2.5;
    }
    // Walk sideways to the water's edge.
    place.x += inland(place) + offshore;
    place.x += inland(place) + offshore;
    return vec4f(place.x, ground_height(place) + 0.25 * radius, place.y, radius);
}

// Random planes slice the sphere. A soft minimum of the cuts leaves their edges worn round.
fn weathered(direction: vec3f, index: u32) -> vec3f {
    var sum = 0.3;
    for (var cut = 0; cut < 14; cut++) {
        let dice = random4(vec2i(i32(index), cut), 5u);
        let reach = saturate(dot(direction, normalize(dice.xyz - 0.5))) / (0.7 + 0.25 * dice.w);
        sum += pow(reach, 22.0);
    }
    let dice = random4(vec2i(i32(index), 0), 6u);
    let point = direction * pow(sum, -1.0 / 22.0) * vec3f(1.0 + 0.25 * dice.x, 0.72 + 0.2 * dice.y, 0.95);
    let turned = rotation(TAU * dice.z) * point.xz;
    return vec3f(turned.x, point.y, turned.y);
}

fn shape(vertex: Vertex) -> Shape {
    let direction = normalize(vertex.position);
    let east = normalize(cross(vec3f(0.01, 1.0, 0.013), direction));
    let point = weathered(direction, vertex.index);
    let to_east = weathered(normalize(direction + 0.03 * east), vertex.index) - point;
    let to_north = weathered(normalize(direction + 0.03 * cross(direction, east)), vertex.index) - point;
    let rock = placement(vertex.index);
    let tone = random(vec2i(i32(vertex.index), 0), 8u);
    return Shape(rock.xyz + rock.w * point, normalize(cross(to_east, to_north)), tone);
}

// A rock has no texture coordinates, so the pattern is projected from three sides.
fn solid_pattern(p: vec3f, normal: vec3f) -> vec2f {
    let weight = normal * normal * normal * normal;
    let sum = pattern(p.yz).rg * weight.x + pattern(p.zx).rg * weight.y + pattern(p.xy).rg * weight.z;
    return sum / (weight.x + weight.y + weight.z);
}

// Tilts a normal by the slope of a height, which comes from the neighbouring pixels.
// Plain `dpdx` lets a GPU give one slope to each block of four.
fn bumped(normal: vec3f, point: vec3f, height: f32) -> vec3f {
    let across = cross(dpdyFine(point), normal);
    let down = cross(normal, dpdxFine(point));
    let area = dot(dpdxFine(point), across);
    let slope = dpdxFine(height) * across + dpdyFine(height) * down;
    return normalize((abs(area) + 1e-10) * normal - sign(area) * slope);
}

fn material(rock: Shape) -> Material {
    let height = rock.point.y;
    let broad = solid_pattern(0.13 * rock.point + rock.tone, rock.normal);
    let fine = solid_pattern(0.5 * rock.point, rock.normal);
    // Cracks follow a tilted grain, and only here and there.
    let strata = dot(rock.point, vec3f(0.6, 1.0, 0.3)) + 0.4 * broad.x + 0.04 * fine.x + rock.tone;
    let crack = smooth_fall(0.0, 0.02, abs(fract(strata) - 0.5)) * smoothstep(-0.15, 0.15, broad.y);

    var albedo = mix(vec3f(0.33, 0.25, 0.18), vec3f(0.25, 0.24, 0.23), saturate(rock.tone + broad.x));
    albedo *= max(1.0 + 0.6 * broad.y + 0.9 * fine.y, 0.2) * (1.0 - 0.6 * crack);
    let lichen = smoothstep(0.2, 0.35, 0.8 * broad.x + 0.7 * fine.y) * smoothstep(0.1, 0.6, height);
    albedo = mix(albedo, vec3f(0.09, 0.1, 0.04), 0.7 * lichen);
    // A dark, wet band at the waterline, and pale silt below it.
    let wet = smooth_fall(0.06, 0.13, height + 0.1 * broad.x);
    albedo *= mix(vec3f(1.0), mix(vec3f(1.1, 1.25, 1.0), vec3f(0.45), smoothstep(-0.25, 0.0, height)), wet);
    // Undersides see little of the sky.
    albedo *= 0.7 + 0.3 * rock.normal.y;
    return Material(albedo, bumped(rock.normal, rock.point, 0.09 * broad.x + 0.014 * fine.x));
}
