// How the baked model lies in its textures. It is scaled to fit a sphere of radius 1.

/// The cube that is baked reaches a little past that sphere.
const BAKE_REACH = 1.06;
const VOXELS = 64;
const VOXEL_SIZE = 2.0 * BAKE_REACH / f32(VOXELS);
/// The field's slices lie in a square, this many across.
const SLICES_ACROSS = 8;
const VIEW_TILES = vec2f(3.0, 2.0);

/// The axes of one of six flat views: right, down, and towards the viewer.
fn view_axes(view: i32) -> mat3x3f {
    let toward = vec3f(vec3i(view % 3) == vec3i(0, 1, 2));
    return mat3x3f(toward.zxy, toward.yzx, select(toward, -toward, view >= 3));
}

/// Where a point of the model lies in the texture of views.
fn view_uv(view: i32, point: vec3f) -> vec2f {
    let within = clamp((point * view_axes(view)).xy / BAKE_REACH, vec2f(-0.99), vec2f(0.99));
    return (vec2f(vec2i(view % 3, view / 3)) + 0.5 + 0.5 * within) / VIEW_TILES;
}

fn slice_corner(slice: i32) -> vec2i {
    return VOXELS * vec2i(slice % SLICES_ACROSS, slice / SLICES_ACROSS);
}
