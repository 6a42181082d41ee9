// One triangle that covers the output, on the far plane, with uv running from the top left.

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
}

@vertex
fn main(@builtin(vertex_index) index: u32) -> Corner {
    let uv = 2.0 * vec2f(f32(index >> 1u), f32(index & 1u));
    return Corner(vec4f(2.0 * uv.x - 1.0, 1.0 - 2.0 * uv.y, 1.0, 1.0), uv);
}
