//! Indexed triangles, anticlockwise seen from outside.

use glam::Vec3;

/// Laid out so that a shader can also read it from a storage buffer, as `MeshVertex` in `<mesh>`.
#[repr(C)]
#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
pub(crate) struct Vertex {
    pub position: Vec3,
    padding_after_position: f32,
    pub normal: Vec3,
    padding_after_normal: f32,
    pub uv: [f32; 2],
    padding_after_uv: [f32; 2],
}

impl Vertex {
    pub fn new(position: Vec3, normal: Vec3, uv: [f32; 2]) -> Vertex {
        Vertex {
            position,
            normal,
            uv,
            ..bytemuck::Zeroable::zeroed()
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Bounds {
    pub min: Vec3,
    pub max: Vec3,
    /// Of the box, and of a sphere of `radius` that holds every vertex.
    pub center: Vec3,
    pub radius: f32,
}

#[derive(Debug)]
pub(crate) struct MeshData {
    pub id: u64,
    pub vertices: Vec<Vertex>,
    pub indices: Vec<u32>,
    pub bounds: Bounds,
}

impl MeshData {
    pub(super) fn new(vertices: Vec<Vertex>, indices: Vec<u32>) -> MeshData {
        let positions = || vertices.iter().map(|vertex| vertex.position);
        let (min, max) = (
            positions().fold(Vec3::MAX, Vec3::min),
            positions().fold(Vec3::MIN, Vec3::max),
        );
        let center = min.midpoint(max);
        let radius = positions()
            .map(|position| position.distance(center))
            .fold(0.0, f32::max);
        MeshData {
            id: super::next_id(),
            bounds: Bounds {
                min,
                max,
                center,
                radius,
            },
            vertices,
            indices,
        }
    }

    pub fn bytes(&self) -> u64 {
        (size_of_val(&self.vertices[..]) + size_of_val(&self.indices[..])) as u64
    }
}
