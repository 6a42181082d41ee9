// Turns the six views into a distance field by jump flooding. Each voxel holds the nearest point of the model
// that it knows of, and the distance to it, which is negative inside. Then it asks ever closer neighbours.

#include "../common/atlas.wgsl"

struct Params {
    /// How many voxels away the neighbours are. 0 starts afresh from the views.
    /// @range(0, 32)
    stride: i32,
}
var<uniform> params: Params;
var model_shape: texture_2d<f32>;
var model_field: texture_2d<f32>;

const UNKNOWN = vec3f(9.0);

fn nearer(point: vec3f, a: vec3f, b: vec3f) -> vec3f {
    return select(a, b, distance(point, b) < distance(point, a));
}

fn from_views(point: vec3f) -> vec4f {
    var nearest = UNKNOWN;
    var inside = true;
    for (var view = 0; view < 6; view++) {
        let shape = textureLoad(model_shape, vec2i(view_uv(view, point) * vec2f(textureDimensions(model_shape))), 0);
        let covered = any(shape.xyz != vec3f(0.0));
        let toward = view_axes(view)[2];
        let clearance = dot(point, toward) - shape.w;
        nearest = nearer(point, nearest, select(UNKNOWN, point - toward * clearance, covered));
        // Inside is what no view can see.
        inside = inside && covered && clearance < 0.0;
    }
    return vec4f(nearest, select(1.0, -1.0, inside) * distance(point, nearest));
}

fn stored(voxel: vec3i) -> vec4f {
    let within = clamp(voxel, vec3i(0), vec3i(VOXELS - 1));
    return textureLoad(model_field, slice_corner(within.z) + within.xy, 0);
}

fn from_neighbours(point: vec3f, voxel: vec3i) -> vec4f {
    let own = stored(voxel);
    var nearest = own.xyz;
    for (var side = 0; side < 6; side++) {
        nearest = nearer(point, nearest, stored(voxel + params.stride * vec3i(view_axes(side)[2])).xyz);
    }
    return vec4f(nearest, sign(own.w) * distance(point, nearest));
}

@fragment
fn main(@builtin(position) pos: vec4f) -> @location(0) vec4f {
    let tile = vec2i(pos.xy) / VOXELS;
    let voxel = vec3i(vec2i(pos.xy) % VOXELS, tile.x + SLICES_ACROSS * tile.y);
    let point = (vec3f(voxel) + 0.5) * VOXEL_SIZE - BAKE_REACH;
    if params.stride == 0 {
        return from_views(point);
    }
    return from_neighbours(point, voxel);
}
