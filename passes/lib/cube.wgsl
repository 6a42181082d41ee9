// For passes that draw into a cube target.

/// The direction that a point of a face stands for: `cube_direction(frame.face, uv)`.
fn cube_direction(face: u32, uv: vec2f) -> vec3f {
    let s = 2.0 * uv.x - 1.0;
    let t = 2.0 * uv.y - 1.0;
    var rays = array(
        vec3f(1.0, -t, -s), vec3f(-1.0, -t, s),
        vec3f(s, 1.0, t), vec3f(s, -1.0, -t),
        vec3f(s, -t, 1.0), vec3f(-s, -t, -1.0),
    );
    return normalize(rays[face]);
}
