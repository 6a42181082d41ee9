// The sea as a game would draw it: a grid whose vertices ride the waves.

#include <mesh>
#include "water.wgsl"
#include "waves.wgsl"

// The grid reaches this many metres past the edges of the view, since the waves pull it inwards.
const MARGIN = 3.5;
// The last row is this many times as far from the grid's apex as the first.
const SPREAD = 500.0;
// As in pipeline.ron.
const ROWS = 280.0;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) rest: vec2f,
    @location(1) position: vec3f,
}

struct GridPoint {
    place: vec2f,
    spacing: f32,
}

// Lays the square grid out as a fan under the view, with rows that spread out as they recede.
fn fan_out(grid: vec2f) -> GridPoint {
    let eye = camera.position;
    let forward = -camera.inverse_view[2].xyz;
    let ahead = normalize(forward.xz);
    let lowest_ray = forward - camera.inverse_view[1].xyz / camera.projection[1][1];
    let first_row = min(dot(lowest_ray.xz, ahead) * eye.y / -lowest_ray.y, 0.0) - MARGIN;

    let from_apex = MARGIN * pow(SPREAD, 0.5 + 0.5 * grid.y);
    let middle = ahead * (first_row + from_apex - MARGIN);
    let depth = dot(vec3f(middle.x, -eye.y, middle.y), forward);
    let half_width = (max(depth, 0.0) + MARGIN) / camera.projection[0][0] + 0.5 * MARGIN;
    let place = eye.xz + middle + camera.inverse_view[0].xz * half_width * grid.x;
    return GridPoint(place, from_apex * log(SPREAD) / ROWS);
}

@vertex
fn ride(vertex: MeshAttributes) -> Varyings {
    if sea.surface != MESH {
        // Behind the far plane, so that nothing is drawn.
        return Varyings(vec4f(0.0, 0.0, 2.0, 1.0), vec2f(0.0), vec3f(0.0));
    }
    let point = fan_out(vertex.position.xz);
    let rest = point.place + voyage().xz;
    var position = displace(rest, point.spacing).position;
    position.y += mix(detail_height(rest), 0.5 * sea.detail, smoothstep(0.2, 0.8, point.spacing));
    return Varyings(camera.view_projection * vec4f(position - voyage(), 1.0), rest, position);
}

// The slope of the chop, over a step no smaller than the pixel. It does the job of a detail normal map.
fn detail_slope(rest: vec2f, pixel: f32) -> vec2f {
    let step = max(0.5 * pixel, 0.02);
    let ahead = vec2f(detail_height(rest + vec2f(step, 0.0)), detail_height(rest + vec2f(0.0, step)));
    return (ahead - detail_height(rest)) / step;
}

@fragment
fn main(in: Varyings) -> @location(0) vec4f {
    // Tangents for each pixel keep the ripples that fall between distant vertices.
    let pixel = sqrt(length(dpdx(in.rest)) * length(dpdy(in.rest)));
    let drop = displace(in.rest, pixel);
    let slope = detail_slope(in.rest, pixel);
    let area = cross(drop.along_z + vec3f(0.0, slope.y, 0.0), drop.along_x + vec3f(0.0, slope.x, 0.0));

    // The area seen from above is the Jacobian: under 1 where water is squeezed together, and 0 where it folds over.
    let breaking = smooth_fall(0.35, 0.7, area.y);
    let point = SeaPoint(in.rest, in.position.y, normalize(area), breaking, 0.0);
    let view = in.position - camera.position - voyage();
    return vec4f(shade_water(point, normalize(view), length(view)), 1.0);
}
