//! The built-in meshes. Each spans -1 to 1.

use std::f32::consts::{PI, TAU};

use glam::Vec3;

use super::{MeshData, Vertex};
use crate::preset::Shape;

const BOX_NORMALS: [Vec3; 6] = [
    Vec3::X,
    Vec3::NEG_X,
    Vec3::Y,
    Vec3::NEG_Y,
    Vec3::Z,
    Vec3::NEG_Z,
];

impl MeshData {
    pub fn from_shape(shape: Shape) -> MeshData {
        let mut patches = Patches::default();
        match shape {
            Shape::Grid(columns, rows) => patches.add(columns, rows, grid_vertex),
            Shape::Sphere(segments) => patches.add(segments, segments / 2, sphere_vertex),
            Shape::Box => {
                for normal in BOX_NORMALS {
                    patches.add(1, 1, |u, v| box_vertex(normal, u, v));
                }
            }
        }
        MeshData::new(patches.vertices, patches.indices)
    }
}

/// A mesh that is put together from grids of cells.
#[derive(Default)]
struct Patches {
    vertices: Vec<Vertex>,
    indices: Vec<u32>,
}

impl Patches {
    /// `vertex_at` takes `u` and `v`, from 0 to 1. Seen from outside, `u` runs to the right and `v` down.
    fn add(&mut self, columns: u32, rows: u32, vertex_at: impl Fn(f32, f32) -> Vertex) {
        let first = self.vertices.len() as u32;
        for row in 0..=rows {
            for column in 0..=columns {
                let u = column as f32 / columns as f32;
                let v = row as f32 / rows as f32;
                self.vertices.push(vertex_at(u, v));
            }
        }

        let vertices_in_row = columns + 1;
        for row in 0..rows {
            for column in 0..columns {
                let here = first + row * vertices_in_row + column;
                let below = here + vertices_in_row;
                self.indices.extend([here, below, here + 1]);
                self.indices.extend([here + 1, below, below + 1]);
            }
        }
    }
}

/// From 0 to 1, into -1 to 1.
fn signed(fraction: f32) -> f32 {
    2.0 * fraction - 1.0
}

fn grid_vertex(u: f32, v: f32) -> Vertex {
    let position = Vec3::new(signed(u), 0.0, signed(v));
    Vertex::new(position, Vec3::Y, [u, v])
}

fn box_vertex(normal: Vec3, u: f32, v: f32) -> Vertex {
    let is_upright = normal.y == 0.0;
    let down = if is_upright {
        Vec3::NEG_Y
    } else {
        Vec3::Z * normal.y
    };
    let right = normal.cross(down);
    let position = normal + right * signed(u) + down * signed(v);
    Vertex::new(position, normal, [u, v])
}

fn sphere_vertex(u: f32, v: f32) -> Vertex {
    let around = u * TAU;
    let from_top = v * PI;
    let ring = from_top.sin();
    let point = Vec3::new(ring * around.sin(), from_top.cos(), ring * around.cos());
    Vertex::new(point, point, [u, v])
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn closed_shapes_face_outwards_and_enclose_their_volume() {
        for (shape, expected) in [(Shape::Box, 8.0), (Shape::Sphere(128), 4.0 / 3.0 * PI)] {
            let mesh = MeshData::from_shape(shape);
            let volume: f32 = mesh
                .triangles()
                .map(|[a, b, c]| a.dot(b.cross(c)) / 6.0)
                .sum();
            assert!((volume - expected).abs() < 0.01, "{shape:?}: {volume}");
        }
    }
}
