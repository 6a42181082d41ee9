// Where the trees stand. Each is a flat picture of a spruce, turned towards whoever looks at it.

#include <noise>
#include "land_map.wgsl"

var heights: texture_2d<f32>;
var spruces: texture_2d<f32>;
var spruces_sampler: sampler;

// As in pipeline.ron.
const TREES = 9000u;
const PLANTED = 12u;

// The place in x and z, and the height. Tree 0 is the nearest to the centre, and they go outwards from there.
fn plant(index: u32) -> vec3f {
    var planted = array(
        vec3f(-9.5, -15.0, 3.0), vec3f(-12.5, -17.5, 9.5), vec3f(11.0, -19.0, 2.6), vec3f(16.2, -20.0, 9.0),
        vec3f(6.6, -21.0, 5.2), vec3f(4.9, -22.5, 3.2), vec3f(-11.5, -24.0, 6.5), vec3f(17.5, -27.0, 6.0),
        vec3f(-18.5, -25.0, 11.5), vec3f(21.5, -26.0, 10.5), vec3f(-11.0, -35.0, 4.0), vec3f(-19.0, -36.0, 8.0),
    );
    if index < PLANTED {
        return planted[index];
    }
    let luck = random4(vec2i(i32(index), 0), 3u);
    let radius = 42.0 + 1150.0 * pow(f32(index) / f32(TREES), 0.9);
    let place = radius * direction_from_angles(TAU * random(vec2i(i32(index), 0), 4u), 0.0).xz;
    // Trees gather in groves, and leave the view down the valley open.
    let grove = value_noise(place / 110.0 + 3.0) + 0.4 * value_noise(place / 30.0) > 0.68 + 0.1 * luck.x;
    let in_the_way = place.y < 0.0 && radius < 150.0 && abs(place.x / radius - 0.08) < 0.42;
    return vec3f(place, select(0.0, (5.0 + 7.0 * luck.y) * (1.0 + radius / 900.0), grove && !in_the_way));
}

struct TreeCorner {
    position: vec3f,
    uv: vec2f,
}

fn tree_corner(index: u32, corner: u32, to_viewer: vec3f) -> TreeCorner {
    let tree = plant(index);
    let foot = vec3f(tree.x, load_bilinear(heights, place_to_map(tree.xy)).r, tree.y);
    let right = normalize(vec3f(to_viewer.z, 0.0, -to_viewer.x));
    let within = vec2f(vec2u(corner % 2u, corner / 2u));
    // The lowest boughs are buried.
    let position = foot + tree.z * (0.5 * (within.x - 0.5) * right + vec3f(0.0, within.y - 0.07, 0.0));
    return TreeCorner(position, vec2f((f32(index % 3u) + within.x) / 3.0, 1.0 - within.y));
}
