// The water's surface: a grid that takes its heights from the simulation.
// Its triangles are as small as pixels, and a GPU shades at least four pixels for each. So it is drawn twice:
// `locate` only notes where it is, surface_light.wgsl traces each pixel once, and `main` puts that in the scene.

#include <mesh>
#include "../common/optics.wgsl"

var surface_light: texture_2d<f32>;

struct Varyings {
    @builtin(position) clip: vec4f,
    @location(0) point: vec3f,
}

@vertex
fn vertex(in: MeshAttributes) -> Varyings {
    let point = in.position + UP * water_at(in.position.xz).x;
    return Varyings(camera.view_projection * vec4f(point, 1.0), point);
}

@fragment
fn locate(in: Varyings, @builtin(front_facing) from_above: bool) -> @location(0) vec4f {
    return vec4f(in.point, select(-1.0, 1.0, from_above));
}

@fragment
fn main(in: Varyings, @builtin(front_facing) from_above: bool) -> @location(0) vec4f {
    let at = vec2i(in.clip.xy);
    var traced = textureLoad(surface_light, at, 0);
    // Multisampling also draws pixels whose centre misses the surface. They borrow from their neighbours.
    for (var i = 0; i < 9 && traced.a == 0.0; i++) {
        traced = load_clamped(surface_light, at + vec2i(i % 3 - 1, i / 3 - 1));
    }
    let light = select(daylight().horizon, traced.rgb, traced.a > 0.0);
    return select(through_cut(light, in.point), vec4f(light, 0.0), from_above);
}
