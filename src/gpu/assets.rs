//! Uploads a plan's textures and meshes, each once for as long as some scene holds it.

use std::collections::HashMap;
use std::sync::Arc;

use wgpu::BufferUsages;
use wgpu::util::DeviceExt;

use super::cache::WeakCache;
use super::health::Refusal;
use super::image::texture_format;
use super::{Gpu, GpuImage};
use crate::files::Diagnostic;
use crate::frame::TextureUpload;
use crate::plan::{Plan, PlannedMesh, PlannedTexture, Resource, ResourceId};

pub(super) struct GpuMesh {
    pub vertices: wgpu::Buffer,
    pub indices: wgpu::Buffer,
}

#[derive(Clone)]
pub(super) enum Asset {
    Texture(Arc<GpuImage>),
    Mesh(Arc<GpuMesh>),
}

#[derive(PartialEq, Eq, Hash)]
struct TextureKey {
    image: u64,
    srgb: bool,
    mipmaps: bool,
}

#[derive(Default)]
pub(super) struct Assets {
    textures: WeakCache<TextureKey, GpuImage>,
    meshes: WeakCache<u64, GpuMesh>,
}

impl Assets {
    pub fn upload(
        &mut self,
        gpu: &Gpu,
        plan: &Plan,
    ) -> Result<HashMap<ResourceId, Asset>, Diagnostic> {
        let mut assets = HashMap::new();
        for (id, resource) in plan.resources.iter() {
            let uploaded = match resource {
                Resource::Texture(texture) => self.texture(gpu, texture).map(Asset::Texture),
                Resource::Mesh(mesh) => self.mesh(gpu, mesh).map(Asset::Mesh),
                Resource::Target(_) | Resource::Buffer(_) | Resource::Absent(_) => continue,
            };
            let asset = uploaded.map_err(|why| {
                Diagnostic::at(
                    &resource.name().span,
                    format!("the GPU refused this: {why}"),
                )
                .help("make it smaller")
            })?;
            assets.insert(id, asset);
        }
        Ok(assets)
    }

    fn texture(&mut self, gpu: &Gpu, texture: &PlannedTexture) -> Result<Arc<GpuImage>, Refusal> {
        let key = TextureKey {
            image: texture.image.id,
            srgb: texture.spec.srgb,
            mipmaps: texture.spec.mipmaps,
        };
        if let Some(known) = self.textures.get(&key) {
            return Ok(known);
        }
        let upload = TextureUpload::of(texture, &gpu.capabilities);
        let image = gpu.scoped(|| upload_texture(gpu, &upload))?;
        Ok(self.textures.insert(key, image))
    }

    fn mesh(&mut self, gpu: &Gpu, mesh: &PlannedMesh) -> Result<Arc<GpuMesh>, Refusal> {
        if let Some(known) = self.meshes.get(&mesh.data.id) {
            return Ok(known);
        }
        Ok(self.meshes.insert(mesh.data.id, upload_mesh(gpu, mesh)?))
    }
}

fn upload_texture(gpu: &Gpu, upload: &TextureUpload<'_>) -> GpuImage {
    let mut image = GpuImage::new(gpu, upload.label, upload.image);
    image.write(gpu, &upload.texels);
    if upload.is_volume {
        // Shaders get the volume. The flat copy is what the inspector shows.
        image.view = upload_volume(gpu, upload);
    }
    let mut encoder = gpu.encoder(upload.label);
    gpu.make_mipmaps(&mut encoder, &image);
    gpu.queue.submit([encoder.finish()]);
    image
}

fn upload_volume(gpu: &Gpu, upload: &TextureUpload<'_>) -> wgpu::TextureView {
    let label = format!("{}: volume", upload.label);
    let [side, rows] = upload.image.size;
    let descriptor = wgpu::TextureDescriptor {
        label: Some(&label),
        size: wgpu::Extent3d {
            width: side,
            height: side,
            depth_or_array_layers: rows / side,
        },
        mip_level_count: 1,
        sample_count: 1,
        dimension: wgpu::TextureDimension::D3,
        format: texture_format(upload.image.format),
        usage: wgpu::TextureUsages::TEXTURE_BINDING,
        view_formats: &[],
    };
    let order = wgpu::util::TextureDataOrder::LayerMajor;
    gpu.counted()
        .create_texture_with_data(&gpu.queue, &descriptor, order, &upload.texels)
        .create_view(&wgpu::TextureViewDescriptor {
            label: Some(&label),
            ..Default::default()
        })
}

fn upload_mesh(gpu: &Gpu, mesh: &PlannedMesh) -> Result<GpuMesh, Refusal> {
    let vertices: &[u8] = bytemuck::cast_slice(&mesh.data.vertices);
    let indices: &[u8] = bytemuck::cast_slice(&mesh.data.indices);
    if vertices.len() as u64 > gpu.device.limits().max_buffer_size {
        return Err(Refusal::Invalid(format!(
            "{} vertices do not fit one buffer",
            mesh.data.vertices.len()
        )));
    }
    gpu.scoped(|| GpuMesh {
        vertices: gpu.buffer_holding(
            &format!("{}: vertices", mesh.name),
            vertices,
            BufferUsages::VERTEX | BufferUsages::STORAGE,
        ),
        indices: gpu.buffer_holding(
            &format!("{}: indices", mesh.name),
            indices,
            BufferUsages::INDEX | BufferUsages::STORAGE,
        ),
    })
}
