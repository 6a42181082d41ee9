// What glisten supplies to every WGSL shader. These need no declaration, and one of your own wins.

/// The time, the picture's size and the user's input, for this frame.
var<uniform> frame: Frame;
/// The pipeline's orbit camera: right-handed, looking down -z, with depth from 0 to 1.
var<uniform> camera: Camera;
/// The bounds of the pass's mesh, or of the one in `inputs: { "mesh": "name" }`.
var<uniform> mesh: Mesh;

struct Frame {
    /// In seconds. For a piece that runs for many hours, use `<time>`.
    time: f32,
    /// The size of this pass's output, in pixels.
    resolution: vec2f,
    /// The pointer, from 0 to 1 over the picture. The centre until it moves.
    mouse: vec2f,
    /// Seconds since the last frame. 0 in a paused picture that is redrawn.
    delta: f32,
    /// Frames since the start or the last reset.
    index: u32,
    /// The picture's height over the pipeline's `size`, else the display's scale. Multiply pixel sizes by it.
    scale: f32,
    /// Where the left button last went down.
    press: vec2f,
    /// Where the pointer last was with the left button held. (-1, -1) before the first click.
    grip: vec2f,
    /// The sum of all movement with the left button held.
    drag: vec2f,
    /// The buttons that are held: 1 left, 2 right, 4 middle.
    buttons: u32,
    /// The buttons that were pressed since the last frame: 1 left, 2 right, 4 middle.
    clicks: u32,
    /// The sum of all notches of the wheel.
    wheel: f32,
    /// A bit for each held key, by its code in browsers. Use `key_held` from `<input>`.
    keys: array<vec4u, 2>,
    /// Which run of a `repeat` or `sweep` this is, from 0.
    run: u32,
    /// How many runs a `repeat` or `sweep` makes.
    runs: u32,
    /// The face of a cube target that is being drawn.
    face: u32,
    /// The year, the month from 0, the day, and seconds since midnight.
    date: vec4f,
    /// The time rounded down, which stays exact for years.
    seconds: i32,
    /// The time less `seconds`, from 0 up to 1.
    fraction: f32,
}

struct Camera {
    /// Where the camera is.
    position: vec3f,
    /// The `target` that it turns around.
    focus: vec3f,
    /// From the world to the camera's own space.
    view: mat4x4f,
    /// From the camera's own space to clip space.
    projection: mat4x4f,
    /// From the world to clip space.
    view_projection: mat4x4f,
    /// From the camera's own space to the world.
    inverse_view: mat4x4f,
    /// From clip space to the camera's own space.
    inverse_projection: mat4x4f,
    /// From clip space to the world.
    inverse_view_projection: mat4x4f,
    /// The distance at which depth is 0.
    near: f32,
    /// The distance at which depth is 1.
    far: f32,
    /// The direction from `position` through the pointer.
    pointer_ray: vec3f,
}

struct Mesh {
    /// The lowest corner of the box around the mesh.
    min: vec3f,
    /// The highest corner of the box around the mesh.
    max: vec3f,
    /// The centre of a sphere around the mesh.
    center: vec3f,
    /// The radius of that sphere.
    radius: f32,
}
