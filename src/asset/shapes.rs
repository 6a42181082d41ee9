//! The built-in meshes. Each spans -1 to 1.

use std::f32::consts::{PI, TAU};

use glam::Vec3;

use super::{MeshData, Vertex};
use crate::preset::Shape;

#[derive(Default)]
struct Patches {
    vertices: Vec<Vertex>,
    indices: Vec<u32>,
}

impl Patches {
    /// Seen from outside, `u` runs to the right and `v` down. `surface` gives position and normal.
    fn add(&mut self, columns: u32, rows: u32, surface: impl Fn(f32, f32) -> (Vec3, Vec3)) {
        let first = self.vertices.len() as u32;
        for row in 0..=rows {
            for column in 0..=columns {
                let uv = [column as f32 / columns as f32, row as f32 / rows as f32];
                let (position, normal) = surface(uv[0], uv[1]);
                self.vertices.push(Vertex::new(position, normal, uv));
                if row < rows && column < columns {
                    let here = first + row * (columns + 1) + column;
                    let below = here + columns + 1;
                    self.indices
                        .extend([here, below, here + 1, here + 1, below, below + 1]);
                }
            }
        }
    }
}

impl MeshData {
    pub fn from_shape(shape: Shape) -> MeshData {
        let mut patches = Patches::default();
        match shape {
            Shape::Grid(columns, rows) => patches.add(columns, rows, |u, v| {
                (Vec3::new(2.0 * u - 1.0, 0.0, 2.0 * v - 1.0), Vec3::Y)
            }),
            Shape::Box => {
                for normal in [
                    Vec3::X,
                    Vec3::NEG_X,
                    Vec3::Y,
                    Vec3::NEG_Y,
                    Vec3::Z,
                    Vec3::NEG_Z,
                ] {
                    let down = if normal.y == 0.0 {
                        Vec3::NEG_Y
                    } else {
                        Vec3::Z * normal.y
                    };
                    patches.add(1, 1, |u, v| {
                        (
                            normal + normal.cross(down) * (2.0 * u - 1.0) + down * (2.0 * v - 1.0),
                            normal,
                        )
                    });
                }
            }
            Shape::Sphere(segments) => patches.add(segments, segments / 2, |u, v| {
                let ring = (v * PI).sin();
                let point = Vec3::new(
                    ring * (u * TAU).sin(),
                    (v * PI).cos(),
                    ring * (u * TAU).cos(),
                );
                (point, point)
            }),
        }
        MeshData::new(patches.vertices, patches.indices)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn closed_shapes_face_outwards_and_enclose_their_volume() {
        for (shape, expected) in [(Shape::Box, 8.0), (Shape::Sphere(128), 4.0 / 3.0 * PI)] {
            let mesh = MeshData::from_shape(shape);
            let at = |index: u32| mesh.vertices[index as usize].position;
            let volume: f32 = mesh
                .indices
                .chunks(3)
                .map(|t| at(t[0]).dot(at(t[1]).cross(at(t[2]))) / 6.0)
                .sum();
            assert!((volume - expected).abs() < 0.01, "{shape:?}: {volume}");
        }
    }
}
