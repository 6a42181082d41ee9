// The sea as a height field: each pixel's ray steps forward until it touches the water.

#include <view>
#include "water.wgsl"
#include "waves.wgsl"

const MARCH_STEPS = 80;
const REACH = 150.0;
const TOUCHING = 0.01;
const NORMAL_STEP = 0.02;

fn height_field_point(position: vec3f, height: f32) -> SeaPoint {
    let place = position.xz;
    let ahead = vec2f(sea_height(place + vec2f(NORMAL_STEP, 0.0)), sea_height(place + vec2f(0.0, NORMAL_STEP)));
    let normal = normalize(vec3f(height - ahead.x, NORMAL_STEP, height - ahead.y));
    return SeaPoint(place, height, normal, smoothstep(0.35, 0.85, height), position.y - height);
}

fn march(eye: vec3f, ray: vec3f) -> vec3f {
    var distance = 0.1;
    var height = 0.0;
    var touched = false;
    for (var i = 0; i < MARCH_STEPS && distance <= REACH; i++) {
        let position = eye + ray * distance;
        height = sea_height(position.xz);
        touched = position.y - height < TOUCHING;
        if touched {
            break;
        }
        // The gap is measured straight down. A slope ahead may be nearer, so go only part of it.
        distance += max(0.6 * (position.y - height), 0.05);
    }
    if !touched {
        return sky(ray);
    }
    return shade_water(height_field_point(eye + ray * distance, height), ray, distance);
}

// A rectangle from the foot of the picture up to the horizon, since a rising ray meets no water.
// It has no height while the mesh is in use, so that no pixel pays for the march.
@vertex
fn below_horizon(@builtin(vertex_index) corner: u32) -> @builtin(position) vec4f {
    let backward = camera.inverse_view[2].xyz;
    let horizon = min(camera.projection[1][1] * backward.y / length(backward.xz), 1.0);
    let top = select(-1.0, horizon, sea.surface == MARCH);
    return vec4f(select(-1.0, 1.0, corner % 2u == 1u), select(-1.0, top, corner >= 2u), 0.0, 1.0);
}

@fragment
fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    return vec4f(march(camera.position + voyage(), camera_ray(pos.xy / frame.resolution)), 1.0);
}
