//! What passes write: targets, pairs and buffers. They are kept by name, so contents outlive a plan.

use std::collections::HashMap;

use super::image::{ImageSpec, cleared_depth_pass};
use super::{Gpu, GpuImage};
use crate::plan::{Plan, PlannedTarget};
use crate::preset::Size;

pub(super) struct GpuTarget {
    name: String,
    written: bool,
    /// One image, or a pair's two.
    sides: Vec<GpuImage>,
    /// The side that was written last.
    pub front: usize,
    /// Drawn into in place of the side, and then resolved to it.
    pub multisampled: Option<GpuImage>,
}

impl GpuTarget {
    fn specs(gpu: &Gpu, target: &PlannedTarget, picture: Size) -> (ImageSpec, usize, u32) {
        let spec = target.spec;
        let size = spec
            .size
            .resolve(picture)
            .map(|side| side.min(gpu.max_side()));
        let image = ImageSpec {
            size,
            format: spec.format,
            cube: spec.cube,
            mipmaps: spec.mipmaps,
            samples: 1,
            storage: target.storage,
        };
        (image, 1 + usize::from(spec.pair), spec.samples)
    }

    fn fits(&self, gpu: &Gpu, target: &PlannedTarget, picture: Size) -> bool {
        let samples = self
            .multisampled
            .as_ref()
            .map_or(1, |image| image.spec.samples);
        (self.latest().spec, self.sides.len(), samples) == GpuTarget::specs(gpu, target, picture)
    }

    fn new(
        gpu: &Gpu,
        encoder: &mut wgpu::CommandEncoder,
        target: &PlannedTarget,
        picture: Size,
    ) -> GpuTarget {
        let (spec, sides, samples) = GpuTarget::specs(gpu, target, picture);
        GpuTarget {
            name: target.name.value.clone(),
            written: target.written,
            sides: (0..sides).map(|_| blank(gpu, encoder, spec)).collect(),
            front: 0,
            multisampled: (samples > 1).then(|| {
                blank(
                    gpu,
                    encoder,
                    ImageSpec {
                        samples,
                        mipmaps: false,
                        ..spec
                    },
                )
            }),
        }
    }

    pub fn latest(&self) -> &GpuImage {
        &self.sides[self.front]
    }

    /// The side that the next write goes to.
    pub fn next(&self) -> &GpuImage {
        &self.sides[(self.front + 1) % self.sides.len()]
    }

    pub fn is_pair(&self) -> bool {
        self.sides.len() > 1
    }

    pub fn swap(&mut self) {
        self.front = (self.front + 1) % self.sides.len();
    }
}

/// Zeros, or for depth the far plane.
pub(super) fn blank(gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, spec: ImageSpec) -> GpuImage {
    let image = GpuImage::new(gpu, spec);
    for face in (0..spec.faces()).filter(|_| spec.format.is_depth()) {
        cleared_depth_pass(encoder, &image.plane(face, 0).view);
    }
    image
}

#[derive(Default)]
pub(super) struct Store {
    /// In the plan's order.
    pub targets: Vec<GpuTarget>,
    pub buffers: Vec<(String, wgpu::Buffer)>,
    /// Targets whose writers are all switched off. Readers get zeros; the contents wait here.
    parked: Vec<GpuTarget>,
}

impl Store {
    pub fn fit(&mut self, gpu: &Gpu, plan: &Plan, picture: Size) {
        let mut encoder = gpu.encoder();
        let held = self.targets.drain(..).chain(self.parked.drain(..));
        let mut old: HashMap<(String, bool), GpuTarget> = held
            .map(|target| ((target.name.clone(), target.written), target))
            .collect();
        for target in &plan.targets {
            let name = &target.name.value;
            self.targets
                .push(match old.remove(&(name.clone(), target.written)) {
                    Some(kept) if kept.fits(gpu, target, picture) => kept,
                    outgrown => {
                        let fresh = GpuTarget::new(gpu, &mut encoder, target, picture);
                        outgrown.inspect(|outgrown| {
                            gpu.carry_over(&mut encoder, outgrown.latest(), fresh.latest())
                        });
                        fresh
                    }
                });
            self.parked.extend(old.remove(&(name.clone(), true)));
        }
        self.fit_buffers(gpu, &mut encoder, plan);
        gpu.queue.submit([encoder.finish()]);
    }

    fn fit_buffers(&mut self, gpu: &Gpu, encoder: &mut wgpu::CommandEncoder, plan: &Plan) {
        let mut old: HashMap<String, wgpu::Buffer> = self.buffers.drain(..).collect();
        for (name, bytes) in &plan.buffers {
            let buffer = match old.remove(&name.value) {
                // A buffer that no running pass uses has no size of its own.
                Some(kept) if kept.size() == *bytes || *bytes == 0 => kept,
                outgrown => {
                    let fresh = gpu.buffer(
                        *bytes,
                        wgpu::BufferUsages::STORAGE
                            | wgpu::BufferUsages::COPY_SRC
                            | wgpu::BufferUsages::COPY_DST,
                    );
                    outgrown.inspect(|outgrown| {
                        encoder.copy_buffer_to_buffer(
                            outgrown,
                            0,
                            &fresh,
                            0,
                            outgrown.size().min(*bytes),
                        )
                    });
                    fresh
                }
            };
            self.buffers.push((name.value.clone(), buffer));
        }
    }
}
