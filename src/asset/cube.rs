//! Cubemaps from six faces or from a panorama.

use std::f32::consts::{PI, TAU};

use glam::{Vec3, Vec4};

use super::{Image, Pixels};

/// The direction of a point of a face, as `cube_direction` in the WGSL library has it.
fn direction(face: u32, u: f32, v: f32) -> Vec3 {
    let (s, t) = (2.0 * u - 1.0, 2.0 * v - 1.0);
    let ray = [
        [1.0, -t, -s],
        [-1.0, -t, s],
        [s, 1.0, t],
        [s, -1.0, -t],
        [s, -t, 1.0],
        [-s, -t, -1.0],
    ];
    Vec3::from(ray[face as usize]).normalize()
}

impl Image {
    /// `Err` holds the index of a face that is not the same square as the first.
    pub fn cube_from_faces(faces: &[Image]) -> Result<Image, usize> {
        let side = faces[0].size[0];
        match faces.iter().position(|face| face.size != [side, side]) {
            Some(odd) => Err(odd),
            None => Ok(cube(side, faces, |face, x, y| {
                faces[face as usize].texel(x, y)
            })),
        }
    }

    /// From an equirectangular panorama whose centre lies towards -z.
    pub fn cube_from_panorama(&self) -> Image {
        let side = (self.size[0] / 4).clamp(1, 2048);
        cube(side, std::slice::from_ref(self), |face, x, y| {
            let ray = direction(
                face,
                (x as f32 + 0.5) / side as f32,
                (y as f32 + 0.5) / side as f32,
            );
            self.sample_wrapping(
                0.5 + ray.x.atan2(-ray.z) / TAU,
                ray.y.clamp(-1.0, 1.0).acos() / PI,
            )
        })
    }

    fn sample_wrapping(&self, u: f32, v: f32) -> Vec4 {
        let [width, height] = self.size.map(|side| side as f32);
        let (x, y) = (u * width - 0.5, v * height - 0.5);
        let at = |dx: f32, dy: f32| {
            self.texel(
                (x.floor() + dx).rem_euclid(width) as u32,
                (y.floor() + dy).clamp(0.0, height - 1.0) as u32,
            )
        };
        let row = |dy: f32| at(0.0, dy).lerp(at(1.0, dy), x - x.floor());
        row(0.0).lerp(row(1.0), y - y.floor())
    }
}

/// Keeps eight bits a channel where every source has eight.
fn cube(side: u32, sources: &[Image], texel: impl Fn(u32, u32, u32) -> Vec4) -> Image {
    let channels = (0..6 * side * side)
        .flat_map(|at| texel(at / (side * side), at % side, at / side % side).to_array());
    let pixels = match sources
        .iter()
        .all(|source| matches!(source.pixels, Pixels::Bytes(_)))
    {
        true => Pixels::Bytes(
            channels
                .map(|channel| (channel * 255.0).round() as u8)
                .collect(),
        ),
        false => Pixels::Floats(channels.collect()),
    };
    Image::new([side, side], true, pixels)
}
