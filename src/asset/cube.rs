//! Cubemaps from six faces or from a panorama.

use std::f32::consts::{PI, TAU};

use glam::{Vec3, Vec4, vec3};

use super::{Image, Pixels};

const FACES: usize = 6;
/// A panorama's width goes around this many faces.
const FACES_AROUND: u32 = 4;
const MAX_SIDE_FROM_PANORAMA: u32 = 2048;

impl Image {
    /// `Err` holds the index of a face that is not the same square as the first.
    pub fn cube_from_faces(faces: &[Image]) -> Result<Image, usize> {
        let side = faces[0].size[0];
        if let Some(odd) = faces.iter().position(|face| face.size != [side, side]) {
            return Err(odd);
        }
        Ok(cube(side, faces, |face, x, y| faces[face].texel(x, y)))
    }

    /// From an equirectangular panorama whose centre lies towards -z.
    pub fn cube_from_panorama(&self) -> Image {
        let side = (self.size[0] / FACES_AROUND).clamp(1, MAX_SIDE_FROM_PANORAMA);
        let centre = |texel: u32| (texel as f32 + 0.5) / side as f32;
        cube(side, std::slice::from_ref(self), |face, x, y| {
            self.sample_panorama(direction(face, centre(x), centre(y)))
        })
    }

    /// Bilinear. It wraps around sideways, and stops at the poles.
    fn sample_panorama(&self, ray: Vec3) -> Vec4 {
        let u = 0.5 + ray.x.atan2(-ray.z) / TAU;
        let v = ray.y.clamp(-1.0, 1.0).acos() / PI;

        let [width, height] = self.size.map(|side| side as f32);
        let x = u * width - 0.5;
        let y = v * height - 0.5;
        let left = x.floor();
        let top = y.floor();

        let texel = |column: f32, row: f32| {
            let column = column.rem_euclid(width);
            let row = row.clamp(0.0, height - 1.0);
            self.texel(column as u32, row as u32)
        };
        let upper = texel(left, top).lerp(texel(left + 1.0, top), x - left);
        let lower = texel(left, top + 1.0).lerp(texel(left + 1.0, top + 1.0), x - left);
        upper.lerp(lower, y - top)
    }
}

/// The direction of a point of a face, as `cube_direction` in the WGSL library has it.
fn direction(face: usize, u: f32, v: f32) -> Vec3 {
    let s = 2.0 * u - 1.0;
    let t = 2.0 * v - 1.0;
    let ray = match face {
        0 => vec3(1.0, -t, -s),
        1 => vec3(-1.0, -t, s),
        2 => vec3(s, 1.0, t),
        3 => vec3(s, -1.0, -t),
        4 => vec3(s, -t, 1.0),
        _ => vec3(-s, -t, -1.0),
    };
    ray.normalize()
}

/// `texel` takes a face, x and y. Keeps eight bits a channel where every picture has eight.
fn cube(side: u32, pictures: &[Image], texel: impl Fn(usize, u32, u32) -> Vec4) -> Image {
    let channels = FACES * side as usize * side as usize * 4;
    let all_bytes = pictures
        .iter()
        .all(|picture| matches!(picture.pixels, Pixels::Bytes(_)));
    let mut pixels = if all_bytes {
        Pixels::Bytes(Vec::with_capacity(channels))
    } else {
        Pixels::Floats(Vec::with_capacity(channels))
    };

    for face in 0..FACES {
        for y in 0..side {
            for x in 0..side {
                pixels.push(texel(face, x, y));
            }
        }
    }
    Image::new([side, side], true, pixels)
}
