//! The table of resources on the GPU. Its rows are the plan's, so the plan's handles index it.

use std::ops::{Index, IndexMut};

use wgpu::{BufferUsages, CommandEncoder};

use super::assets::{Asset, GpuMesh};
use super::{Gpu, GpuImage, Scene};
use crate::frame::{Provision, TargetSpec, Upload};
use crate::plan::{BufferId, MeshId, ResourceId, TargetId, TextureId};

/// Each can take 90 passes, and Metal loses a device that holds 2,048 unsubmitted.
const PROVISIONS_PER_SUBMISSION: usize = 8;

pub(super) struct GpuTarget {
    /// One image, or a pair's two.
    sides: Vec<GpuImage>,
    /// The side that was written last.
    pub front: usize,
    /// Drawn into in place of the side, and then resolved to it.
    pub multisampled: Option<GpuImage>,
}

impl GpuTarget {
    fn new(gpu: &Gpu, encoder: &mut CommandEncoder, label: &str, spec: &TargetSpec) -> GpuTarget {
        let mut blank =
            |suffix: &str, image| GpuImage::blank(gpu, encoder, &format!("{label}{suffix}"), image);
        let sides = if spec.pair {
            vec![blank(" (ping)", spec.image), blank(" (pong)", spec.image)]
        } else {
            vec![blank("", spec.image)]
        };
        let mut target = GpuTarget {
            sides,
            front: 0,
            multisampled: None,
        };
        if let Some(image) = spec.multisampled {
            target.multisampled = Some(blank(" (multisampled)", image));
        }
        target
    }

    pub fn latest(&self) -> &GpuImage {
        &self.sides[self.front]
    }

    /// The side that the next write goes to.
    pub fn next(&self) -> &GpuImage {
        &self.sides[(self.front + 1) % self.sides.len()]
    }

    pub fn swap(&mut self) {
        self.front = (self.front + 1) % self.sides.len();
    }
}

#[derive(Default)]
enum Row {
    Target(Box<GpuTarget>),
    Buffer(wgpu::Buffer),
    Asset(Asset),
    #[default]
    Nothing,
}

#[derive(Default)]
pub(super) struct Store {
    rows: Vec<Row>,
}

impl Store {
    pub fn provide(&mut self, gpu: &Gpu, scene: &Scene, provisions: &[Provision]) {
        let mut encoder = gpu.encoder("make resources");
        let mut old = std::mem::take(&mut self.rows);
        for (row, provision) in provisions.iter().enumerate() {
            if row % PROVISIONS_PER_SUBMISSION == PROVISIONS_PER_SUBMISSION - 1 {
                gpu.queue.submit([encoder.finish()]);
                encoder = gpu.encoder("make resources");
            }
            self.rows.push(match provision {
                Provision::Keep(kept) => std::mem::take(&mut old[kept.row()]),
                Provision::NewTarget {
                    label,
                    spec,
                    fill_from,
                } => {
                    let target = GpuTarget::new(gpu, &mut encoder, label, spec);
                    if let Some(from) = fill_from
                        && let Row::Target(outgrown) = &old[from.row()]
                    {
                        gpu.carry_over(&mut encoder, outgrown.latest(), target.latest());
                    }
                    Row::Target(Box::new(target))
                }
                Provision::NewBuffer {
                    label,
                    bytes,
                    fill_from,
                } => {
                    let usage =
                        BufferUsages::STORAGE | BufferUsages::COPY_SRC | BufferUsages::COPY_DST;
                    let buffer = gpu.buffer(label, *bytes, usage);
                    if let Some(from) = fill_from
                        && let Row::Buffer(outgrown) = &old[from.row()]
                    {
                        let kept = outgrown.size().min(*bytes);
                        encoder.copy_buffer_to_buffer(outgrown, 0, &buffer, 0, kept);
                    }
                    Row::Buffer(buffer)
                }
                Provision::Asset => Row::Asset(scene.assets[&ResourceId::of_row(row)].clone()),
                Provision::Nothing => Row::Nothing,
            });
        }
        gpu.queue.submit([encoder.finish()]);
    }

    pub fn upload(&self, gpu: &Gpu, encoder: &mut CommandEncoder, upload: &Upload) {
        match self.row(upload.resource) {
            Row::Asset(Asset::Texture(image)) => {
                image.write(gpu, &upload.bytes);
                gpu.make_mipmaps(encoder, image);
            }
            Row::Buffer(buffer) => gpu.queue.write_buffer(buffer, 0, &upload.bytes),
            Row::Target(_) | Row::Asset(Asset::Mesh(_)) | Row::Nothing => mismatch(),
        }
    }

    fn row(&self, id: impl Into<ResourceId>) -> &Row {
        &self.rows[id.into().row()]
    }
}

fn mismatch() -> ! {
    unreachable!("the store's rows are not those of the frame's plan")
}

impl Index<TargetId> for Store {
    type Output = GpuTarget;

    fn index(&self, id: TargetId) -> &GpuTarget {
        match self.row(id) {
            Row::Target(target) => target,
            _ => mismatch(),
        }
    }
}

impl IndexMut<TargetId> for Store {
    fn index_mut(&mut self, id: TargetId) -> &mut GpuTarget {
        match &mut self.rows[ResourceId::from(id).row()] {
            Row::Target(target) => target,
            _ => mismatch(),
        }
    }
}

impl Index<TextureId> for Store {
    type Output = GpuImage;

    fn index(&self, id: TextureId) -> &GpuImage {
        match self.row(id) {
            Row::Asset(Asset::Texture(image)) => image,
            _ => mismatch(),
        }
    }
}

impl Index<MeshId> for Store {
    type Output = GpuMesh;

    fn index(&self, id: MeshId) -> &GpuMesh {
        match self.row(id) {
            Row::Asset(Asset::Mesh(mesh)) => mesh,
            _ => mismatch(),
        }
    }
}

impl Index<BufferId> for Store {
    type Output = wgpu::Buffer;

    fn index(&self, id: BufferId) -> &wgpu::Buffer {
        match self.row(id) {
            Row::Buffer(buffer) => buffer,
            _ => mismatch(),
        }
    }
}
