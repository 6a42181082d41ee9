//! Textures and meshes, decoded here so that the player needs to know no file format but JPEG.

use std::collections::HashMap;

use image::RgbaImage;
use image::codecs::jpeg::JpegEncoder;
use serde::Serialize;

use super::Library;
use super::blobs::{Blobs, Packed};
use super::descriptors::format_name;
use crate::asset::{MeshData, Pixels, Vertex};
use crate::files::Diagnostic;
use crate::frame::{Capabilities, TextureUpload};
use crate::plan::{Plan, PlannedTexture, Resource, ResourceId};
use crate::preset::{Description, FileRef, Mesh, Name, Size, lookup};
use crate::project::Loader;

const PHOTO_QUALITY: u8 = 95;
/// The indices of two triangles, which is the step at which a grid's repeat.
const BYTES_OF_QUAD: usize = 6 * size_of::<u32>();

#[derive(Serialize)]
#[serde(
    tag = "kind",
    rename_all = "camelCase",
    rename_all_fields = "camelCase"
)]
pub(super) enum Asset {
    Texture {
        size: Size,
        format: &'static str,
        cube: bool,
        mipmaps: bool,
        is_volume: bool,
        texels: Texels,
    },
    Mesh {
        vertices: Packed,
        indices: Packed,
        min: [f32; 3],
        max: [f32; 3],
        center: [f32; 3],
        radius: f32,
    },
}

#[derive(Serialize)]
#[serde(tag = "kind", rename_all = "camelCase")]
pub(super) enum Texels {
    Exact {
        bytes: Packed,
    },
    /// A JPEG for each face. Exact texels would make a photo ten times as large.
    Photo {
        faces: Vec<usize>,
    },
}

#[derive(PartialEq, Eq, Hash)]
enum Key {
    Texture { id: u64, srgb: bool, mipmaps: bool },
    Mesh { id: u64 },
}

#[derive(Default)]
pub(super) struct Assets {
    pub list: Vec<Asset>,
    pub blobs: Blobs,
    places: HashMap<Key, usize>,
}

impl Assets {
    /// The place in the list of a texture or a mesh. `None` for any other resource.
    pub fn add(&mut self, resource: &Resource) -> Result<Option<usize>, Diagnostic> {
        let key = match resource {
            Resource::Texture(texture) => Key::Texture {
                id: texture.image.id,
                srgb: texture.spec.srgb,
                mipmaps: texture.spec.mipmaps,
            },
            Resource::Mesh(mesh) => Key::Mesh { id: mesh.data.id },
            Resource::Target(_) | Resource::Buffer(_) | Resource::Absent(_) => return Ok(None),
        };
        if let Some(&place) = self.places.get(&key) {
            return Ok(Some(place));
        }

        let place = self.list.len();
        match resource {
            Resource::Texture(texture) => self.add_texture(texture)?,
            Resource::Mesh(mesh) => self.add_mesh(&mesh.data),
            Resource::Target(_) | Resource::Buffer(_) | Resource::Absent(_) => {}
        }
        self.places.insert(key, place);
        Ok(Some(place))
    }

    fn add_texture(&mut self, texture: &PlannedTexture) -> Result<(), Diagnostic> {
        // The player narrows floats itself, where it has to.
        let capabilities = Capabilities {
            filters_float32: true,
            ..Capabilities::BASELINE
        };
        let upload = TextureUpload::of(texture, &capabilities);
        let image = upload.image;

        let texels = if is_photo(texture) && !upload.is_volume {
            let faces = self.add_jpegs(&upload).map_err(|error| {
                let message = format!("cannot store this picture in a page: {error}");
                Diagnostic::at(&texture.name.span, message).help("save it as a PNG")
            })?;
            Texels::Photo { faces }
        } else {
            let stride = image.format.bytes_per_texel() as usize;
            let bytes = self.blobs.pack(&upload.texels, stride);
            Texels::Exact { bytes }
        };
        self.list.push(Asset::Texture {
            size: image.size,
            format: format_name(image.format),
            cube: image.cube,
            mipmaps: image.mipmaps,
            is_volume: upload.is_volume,
            texels,
        });
        Ok(())
    }

    /// Encoded anew, and so upright and with none of the camera's notes, such as the place.
    fn add_jpegs(&mut self, upload: &TextureUpload<'_>) -> image::ImageResult<Vec<usize>> {
        let [width, height] = upload.image.size;
        let face_bytes = upload.texels.len() / upload.image.faces() as usize;
        let mut faces = Vec::new();
        for texels in upload.texels.chunks(face_bytes) {
            let face = RgbaImage::from_raw(width, height, texels.to_vec()).unwrap_or_default();
            let mut jpeg = Vec::new();
            JpegEncoder::new_with_quality(&mut jpeg, PHOTO_QUALITY).encode_image(&face)?;
            faces.push(self.blobs.add(jpeg));
        }
        Ok(faces)
    }

    fn add_mesh(&mut self, mesh: &MeshData) {
        let vertices = bytemuck::cast_slice(&mesh.vertices);
        let indices = bytemuck::cast_slice(&mesh.indices);
        self.list.push(Asset::Mesh {
            vertices: self.blobs.pack(vertices, size_of::<Vertex>()),
            indices: self.blobs.pack(indices, BYTES_OF_QUAD),
            min: mesh.bounds.min.into(),
            max: mesh.bounds.max.into(),
            center: mesh.bounds.center.into(),
            radius: mesh.bounds.radius,
        });
    }
}

fn is_photo(texture: &PlannedTexture) -> bool {
    let is_jpeg = |file: &FileRef| matches!(file.resolve().extension().as_str(), "jpg" | "jpeg");
    matches!(texture.image.pixels, Pixels::Bytes(_)) && texture.spec.files.iter().all(is_jpeg)
}

/// A texture or a mesh that has `choices`.
#[derive(Serialize)]
pub(super) struct FileSwitch {
    resource: String,
    /// The one that the page opens with comes first.
    choices: Vec<Choice>,
}

#[derive(Serialize)]
struct Choice {
    name: String,
    asset: usize,
}

pub(super) fn file_switches(
    loader: &mut Loader,
    plan: &Plan,
    library: &mut Library,
) -> Result<Vec<FileSwitch>, Diagnostic> {
    let mut switches = Vec::new();
    for (row, resource) in plan.resources.iter() {
        let name = resource.name();
        let files = files_to_choose_from(&plan.description, name);
        if files.len() < 2 || !is_used(plan, row) {
            continue;
        }

        let mut choices = Vec::new();
        for &file in &files {
            let (chosen, faults) = loader.plan_changed(|description| {
                description.look = plan.description.look.clone();
                choose(description, name, file);
            });
            let Some(chosen) = chosen else {
                library.warn_of_omission(&format!("the choice `{}`", file.0), faults);
                continue;
            };
            for (_, other) in chosen.resources.iter() {
                if other.name() == name
                    && let Some(asset) = library.assets.add(other)?
                {
                    let name = short_name(file, &files);
                    choices.push(Choice { name, asset });
                }
            }
        }
        switches.push(FileSwitch {
            resource: name.value.clone(),
            choices,
        });
    }
    Ok(switches)
}

/// Without its folder and its extension, if that still tells it from the others.
fn short_name(file: &FileRef, all: &[&FileRef]) -> String {
    let stem = file.resolve().stem();
    let namesakes = all.iter().filter(|other| other.resolve().stem() == stem);
    if namesakes.count() > 1 {
        return file.0.value.clone();
    }
    stem
}

pub(super) fn is_used(plan: &Plan, row: ResourceId) -> bool {
    let mut passes = plan.active.iter();
    plan.display.resource() == Some(row) || passes.any(|pass| pass.resources_used().contains(&row))
}

/// The one in use, and then the others.
fn files_to_choose_from<'a>(description: &'a Description, name: &str) -> Vec<&'a FileRef> {
    let of_mesh = lookup(&description.meshes, name).and_then(Mesh::files);
    let of_texture = lookup(&description.textures, name).and_then(|texture| {
        let [file] = &texture.files[..] else {
            return None;
        };
        Some((file, &texture.choices[..]))
    });
    let Some((file, choices)) = of_mesh.or(of_texture) else {
        return Vec::new();
    };

    let mut files = vec![file];
    files.extend(choices.iter().filter(|&choice| choice != file));
    files
}

fn choose(description: &mut Description, resource: &Name, chosen: &FileRef) {
    for (name, mesh) in &mut description.meshes {
        if name == resource
            && let Mesh::File { file, .. } = mesh
        {
            *file = chosen.clone();
        }
    }
    for (name, texture) in &mut description.textures {
        if name == resource {
            texture.files = vec![chosen.clone()];
        }
    }
}
