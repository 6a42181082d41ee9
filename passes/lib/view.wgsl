// Between the world and the picture, through the pipeline's camera.

/// The direction from the camera through a point of the picture.
fn camera_ray(uv: vec2f) -> vec3f {
    let lens = vec2f(camera.projection[0][0], camera.projection[1][1]);
    return normalize((camera.inverse_view * vec4f(vec2f(2.0 * uv.x - 1.0, 1.0 - 2.0 * uv.y) / lens, -1.0, 0.0)).xyz);
}

/// Where a clip-space position lands in a texture. Clip space has y up, and textures have it down.
fn clip_to_uv(clip: vec4f) -> vec2f {
    return vec2f(0.5, -0.5) * clip.xy / clip.w + 0.5;
}

/// A depth target's value as distance along the view, from two elements of the projection.
fn linear_depth(depth: f32) -> f32 {
    return camera.projection[3][2] / (depth + camera.projection[2][2]);
}

/// The point of the world that a depth target holds at `uv`.
fn world_position(uv: vec2f, depth: f32) -> vec3f {
    let point = camera.inverse_view_projection * vec4f(2.0 * uv.x - 1.0, 1.0 - 2.0 * uv.y, depth, 1.0);
    return point.xyz / point.w;
}
