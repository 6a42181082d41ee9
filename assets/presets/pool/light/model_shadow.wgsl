// The model's depth as the sun sees it.

#include <mesh>
#include "../common/placement.wgsl"

@vertex
fn vertex(in: MeshAttributes) -> @builtin(position) vec4f {
    return vec4f(shadow_clip(toy_to_world(MODEL, fit_unit_sphere(in.position))), 1.0);
}
