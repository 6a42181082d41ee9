// A mesh as a vertex stage gets it, and as a storage buffer holds it.

struct MeshAttributes {
    @location(0) position: vec3f,
    @location(1) normal: vec3f,
    @location(2) uv: vec2f,
}

/// For `var<storage> NAME: array<MeshVertex>`, beside `var<storage> NAME_indices: array<u32>`.
struct MeshVertex {
    position: vec3f,
    normal: vec3f,
    uv: vec2f,
}

/// Centres a point of the pass's mesh and scales it, so that any model fits a sphere of radius 1.
fn fit_unit_sphere(position: vec3f) -> vec3f {
    return (position - mesh.center) / mesh.radius;
}
