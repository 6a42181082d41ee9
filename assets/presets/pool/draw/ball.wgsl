// The ball, where the camera sees it directly.

#include <mesh>
#include "../common/materials.wgsl"

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) point: vec3f,
}

@vertex
fn vertex(in: MeshAttributes) -> Varyings {
    let point = toy_to_world(BALL, in.position);
    return Varyings(camera.view_projection * vec4f(point, 1.0), point);
}

@fragment
fn main(in: Varyings) -> @location(0) vec4f {
    let light = shade_ball(in.point, normalize(in.point - camera.position), 0.4 * length(fwidth(in.point)));
    return as_seen(light, in.point);
}
