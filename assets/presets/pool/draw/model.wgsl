// The model, where the camera sees it directly.

#include <mesh>
#include "../common/lighting.wgsl"
#include "../common/paint.wgsl"

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) point: vec3f,
    @location(1) normal: vec3f,
    @location(2) color: vec3f,
}

@vertex
fn vertex(in: MeshAttributes) -> Varyings {
    let point = toy_to_world(MODEL, fit_unit_sphere(in.position));
    let normal = toys.bodies[MODEL].axes * in.normal;
    return Varyings(camera.view_projection * vec4f(point, 1.0), point, normal, paint(in.uv));
}

@fragment
fn main(in: Varyings) -> @location(0) vec4f {
    let light = shade(in.point, normalize(in.normal), normalize(in.point - camera.position), in.color, 0.6);
    return as_seen(light, in.point);
}
