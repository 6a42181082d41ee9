// Pines from a bare vertex count: one triangle for the trunk, and four for each of a hundred boughs.

#include "scenery.wgsl"
#include "terrain.wgsl"

const BOUGHS = 100.0;
// Turning by this much never puts two things in line, which is how plants space their leaves.
const GOLDEN_ANGLE = 2.39996;
const BARK = -1.0;

struct Vertex {
    @builtin(vertex_index) corner: u32,
    @builtin(instance_index) index: u32,
}

// One corner of a spray of needles, on a tree of height 1.
fn foliage(triangle: u32, corner: u32, tree: u32) -> Shape {
    let bough = triangle / 4u;
    let dice = random4(vec2i(i32(bough), i32(tree)), 1u);
    let down = pow((f32(bough) + 0.5) / BOUGHS, 0.8);
    let heading = GOLDEN_ANGLE * f32(bough) + dice.x;
    let outward = vec3f(cos(heading), 0.0, sin(heading));
    let sideways = vec3f(-outward.z, 0.0, outward.x);
    let span = (0.012 + 0.19 * down) * (0.6 + 0.55 * dice.y);

    // Sprays hang along the bough, each from a stretch of it.
    let spray = random4(vec2i(i32(triangle), i32(tree)), 2u);
    let start = 0.2 * f32(triangle % 4u);
    var stations = array(start, start + 0.4, start + 0.35 * spray.x);
    let along = stations[corner];
    let sag = along * (0.45 - 1.1 * down) + 0.25 * along * along;
    var point = vec3f(0.0, 0.98 - 0.84 * down, 0.0) + span * (along * outward + vec3f(0.0, sag, 0.0));
    if corner == 2u {
        point += (0.35 * span + 0.008) * (1.1 - start) * (sideways * (2.0 * spray.y - 1.0) - vec3f(0.0, 0.8, 0.0));
    }
    return Shape(point, normalize(outward + 0.8 * spray.zwx - vec3f(0.4, 0.0, 0.4)), along * (0.4 + 0.6 * dice.z));
}

fn shape(vertex: Vertex) -> Shape {
    let dice = random4(vec2i(i32(vertex.index), 0), 4u);
    // The centre and radius of a grove: on the neck, two on the point, and behind the beach.
    var groves = array(vec3f(-41, -12, 13), vec3f(-32, -36, 13.5), vec3f(-29, -36, 10), vec3f(-27, 6, 8));
    let grove = groves[vertex.index % 4u];
    let place = grove.xy + rotation(GOLDEN_ANGLE * f32(vertex.index)) * vec2f(grove.z * sqrt(dice.x), 0.0);
    let tall = (5.0 + 6.0 * dice.y) * (1.15 - 0.4 * dice.x);

    let side = f32(vertex.corner) - 1.0;
    var part = Shape(vec3f(0.016 * side, 1.0 - 1.05 * abs(side), 0.007 * side), vec3f(side, 0.1, 1.0), BARK);
    if vertex.corner >= 3u {
        part = foliage(vertex.corner / 3u - 1u, vertex.corner % 3u, vertex.index);
    }
    return Shape(vec3f(place.x, ground_height(place), place.y) + tall * part.point, part.normal, part.tone);
}

fn material(pine: Shape) -> Material {
    // Needles are dark near the trunk and fresh at the tips.
    let needles = mix(vec3f(0.012, 0.028, 0.012), vec3f(0.075, 0.11, 0.032), saturate(pine.tone));
    return Material(select(needles, vec3f(0.07, 0.045, 0.03), pine.tone < 0.5 * BARK), pine.normal);
}
