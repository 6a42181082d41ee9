// Photographs the model from six sides, one for each instance: its normal, its height towards the viewer,
// and its paint. The cost of tracing these does not depend on how many triangles it has.

#include <mesh>
#include "../common/atlas.wgsl"
#include "../common/paint.wgsl"

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) shape: vec4f,
    @location(1) color: vec3f,
}

struct Views {
    @location(0) shape: vec4f,
    @location(1) color: vec4f,
}

@vertex
fn vertex(in: MeshAttributes, @builtin(instance_index) instance: u32) -> Varyings {
    let view = i32(instance);
    let point = fit_unit_sphere(in.position);
    let height = dot(point, view_axes(view)[2]);
    let uv = view_uv(view, point);
    let clip = vec4f(2.0 * uv.x - 1.0, 1.0 - 2.0 * uv.y, 0.5 - 0.4 * height, 1.0);
    return Varyings(clip, vec4f(in.normal, height), paint(in.uv));
}

@fragment
fn main(in: Varyings) -> Views {
    return Views(in.shape, vec4f(in.color, 1.0));
}
