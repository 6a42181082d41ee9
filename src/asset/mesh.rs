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

impl Bounds {
    fn of(vertices: &[Vertex]) -> Bounds {
        let mut min = Vec3::MAX;
        let mut max = Vec3::MIN;
        for vertex in vertices {
            min = min.min(vertex.position);
            max = max.max(vertex.position);
        }

        let center = min.midpoint(max);
        let mut radius: f32 = 0.0;
        for vertex in vertices {
            radius = radius.max(vertex.position.distance(center));
        }
        Bounds {
            min,
            max,
            center,
            radius,
        }
    }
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
        MeshData {
            id: super::next_id(),
            bounds: Bounds::of(&vertices),
            vertices,
            indices,
        }
    }

    pub fn bytes(&self) -> u64 {
        let vertex_bytes = size_of_val(self.vertices.as_slice());
        let index_bytes = size_of_val(self.indices.as_slice());
        (vertex_bytes + index_bytes) as u64
    }

    /// The positions of each triangle's corners.
    #[cfg(test)]
    pub(super) fn triangles(&self) -> impl Iterator<Item = [Vec3; 3]> {
        let (triangles, _) = self.indices.as_chunks::<3>();
        triangles
            .iter()
            .map(|triangle| triangle.map(|index| self.vertices[index as usize].position))
    }
}
