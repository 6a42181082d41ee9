// The nearer trees as the sun sees them: their cover in red, and in green that times how far sunwards they stand.

#include "forest.wgsl"
#include "sun.wgsl"

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) uv: vec2f,
    @location(1) sunwards: f32,
}

@vertex
fn from_sun(@builtin(vertex_index) corner: u32, @builtin(instance_index) index: u32) -> Varyings {
    let point = tree_corner(index, corner, to_sun());
    let clip = vec4f((sun_view(point.position) - 0.5) * vec2f(2.0, -2.0), 0.5, 1.0);
    return Varyings(clip, point.uv, sunwards(point.position));
}

@fragment
fn main(in: Varyings) -> @location(0) vec4f {
    return textureSample(spruces, spruces_sampler, in.uv).a * vec4f(1.0, in.sunwards, 0.0, 1.0);
}
