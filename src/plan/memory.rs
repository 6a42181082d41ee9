//! The GPU memory that a plan takes.

use super::{Plan, Resource};
use crate::asset::Pixels;
use crate::files::Diagnostic;
use crate::preset::Size;

const KIB: u64 = 1 << 10;
const MIB: u64 = 1 << 20;
const MAX_MEMORY_BYTES: u64 = 4 << 30;

pub(crate) fn human_bytes(bytes: u64) -> String {
    match bytes {
        0..KIB => format!("{bytes} B"),
        KIB..MIB => format!("{:.1} KiB", bytes as f64 / KIB as f64),
        _ => format!("{:.1} MiB", bytes as f64 / MIB as f64),
    }
}

impl Resource {
    pub(super) fn bytes(&self, picture: Size) -> u64 {
        match self {
            Resource::Target(target) => {
                let spec = target.spec;
                let sides = if spec.pair { 2 } else { 1 };
                let extra_samples = if spec.samples > 1 {
                    u64::from(spec.samples)
                } else {
                    0
                };
                let face = texels(spec.size.resolve(picture)) * spec.format.bytes_per_texel();
                (sides + extra_samples) * with_faces_and_levels(face, spec.cube, spec.mipmaps)
            }
            Resource::Texture(texture) => {
                let texel_bytes = match texture.image.pixels {
                    Pixels::Bytes(_) => 4,
                    Pixels::Floats(_) => 16,
                };
                let face = texels(texture.image.size) * texel_bytes;
                with_faces_and_levels(face, texture.image.cube, texture.spec.mipmaps)
            }
            Resource::Mesh(mesh) => mesh.data.bytes(),
            Resource::Buffer(buffer) => buffer.bytes,
            Resource::Absent(_) => 0,
        }
    }
}

fn texels([width, height]: Size) -> u64 {
    u64::from(width) * u64::from(height)
}

fn with_faces_and_levels(face_bytes: u64, cube: bool, mipmaps: bool) -> u64 {
    let bytes = if cube { 6 * face_bytes } else { face_bytes };
    if mipmaps { bytes * 4 / 3 } else { bytes }
}

impl Plan {
    pub fn memory_bytes(&self, picture: Size) -> u64 {
        self.resources
            .iter()
            .map(|(_, resource)| resource.bytes(picture))
            .sum()
    }

    pub fn check_memory(&self, picture: Size) -> Result<(), Diagnostic> {
        let total = self.memory_bytes(picture);
        if total <= MAX_MEMORY_BYTES {
            return Ok(());
        }
        let resources = self.resources.iter().map(|(_, resource)| resource);
        let Some(largest) = resources.max_by_key(|resource| resource.bytes(picture)) else {
            return Ok(());
        };

        let name = largest.name();
        let message = format!(
            "this pipeline needs {} of GPU memory, over the limit of {}",
            human_bytes(total),
            human_bytes(MAX_MEMORY_BYTES)
        );
        let help = format!(
            "`{name}` is the largest, at {}: use a smaller size or format",
            human_bytes(largest.bytes(picture))
        );
        Err(Diagnostic::at(&name.span, message).help(help))
    }
}
