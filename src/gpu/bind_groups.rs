//! Bind groups, made once for each state that a pass finds its pairs in.

use std::collections::HashMap;

use wgpu::BindingResource;

use super::image::ImageSpec;
use super::store::{Store, blank};
use super::{Gpu, GpuImage, Scene};
use crate::frame::Run;
use crate::plan::{Bound, Source};
use crate::preset::{Filter, Format, Sampling, TextureShape, Wrap};
use crate::shader::{BindingKind, TexelKind};

#[derive(Default)]
pub(super) struct BindGroups {
    /// By step, by whether it is a later run, and by the front side of each pair that it binds.
    groups: HashMap<(usize, bool, u64), wgpu::BindGroup>,
    samplers: HashMap<(Sampling, wgpu::SamplerBindingType), wgpu::Sampler>,
    zeros: HashMap<(TexelKind, bool), GpuImage>,
}

impl BindGroups {
    pub fn forget(&mut self) {
        self.groups.clear();
    }

    pub fn get(
        &mut self,
        gpu: &Gpu,
        scene: &Scene,
        store: &Store,
        uniforms: &wgpu::Buffer,
        run: &Run,
    ) -> &wgpu::BindGroup {
        let step = &scene.plan.steps[run.step];
        let bound_target = |bound: &Bound| match *bound {
            Bound::Texture(read) => {
                if let Source::Target(target) = read.on_run(run.number) {
                    Some(target)
                } else {
                    None
                }
            }
            Bound::StorageTarget(target) => Some(target),
            _ => None,
        };
        let sides = step
            .bound
            .iter()
            .filter_map(bound_target)
            .fold(0, |sides, target| {
                sides << 1 | store.targets[target].front as u64
            });
        let key = (run.step, run.number > 0, sides);
        if !self.groups.contains_key(&key) {
            let group = self.make(gpu, scene, store, uniforms, run);
            self.groups.insert(key, group);
        }
        &self.groups[&key]
    }

    fn make(
        &mut self,
        gpu: &Gpu,
        scene: &Scene,
        store: &Store,
        uniforms: &wgpu::Buffer,
        run: &Run,
    ) -> wgpu::BindGroup {
        enum Held {
            View(wgpu::TextureView),
            Sampler(wgpu::Sampler),
            Buffer(wgpu::Buffer, Option<wgpu::BufferSize>),
        }
        let (step, pipeline) = (&scene.plan.steps[run.step], &scene.pipelines[run.step]);
        let bindings = step
            .bound
            .iter()
            .zip(&step.shader.interface.bindings)
            .zip(&pipeline.key.bindings);
        let held: Vec<Held> = bindings
            .filter_map(|((bound, binding), entry)| {
                Some(match (*bound, &binding.kind, entry.ty) {
                    (_, BindingKind::Uniform(block), _) => Held::Buffer(
                        uniforms.clone(),
                        wgpu::BufferSize::new(block.size.next_multiple_of(16).into()),
                    ),
                    (Bound::Texture(read), BindingKind::Texture { texel, shape }, _) => {
                        Held::View(match read.on_run(run.number) {
                            Source::Zeros => self.zeros(gpu, *texel, *shape == TextureShape::Cube),
                            Source::Texture(index) => scene.textures[index].view.clone(),
                            Source::Target(index) => store.targets[index].latest().view.clone(),
                        })
                    }
                    (Bound::Sampler(read, own), _, wgpu::BindingType::Sampler(ty)) => {
                        Held::Sampler(self.sampler(
                            gpu,
                            own.unwrap_or(scene.plan.sampling(read.on_run(run.number))),
                            ty,
                        ))
                    }
                    (Bound::StorageTarget(index), ..) => {
                        Held::View(store.targets[index].next().plane(0, 0).view.clone())
                    }
                    (Bound::Buffer(index), ..) => {
                        Held::Buffer(store.buffers[index].1.clone(), None)
                    }
                    (Bound::MeshVertices(index), ..) => {
                        Held::Buffer(scene.meshes[index].vertices.clone(), None)
                    }
                    (Bound::MeshIndices(index), ..) => {
                        Held::Buffer(scene.meshes[index].indices.clone(), None)
                    }
                    _ => return None,
                })
            })
            .collect();
        let resources = held.iter().map(|held| match held {
            Held::View(view) => BindingResource::TextureView(view),
            Held::Sampler(sampler) => BindingResource::Sampler(sampler),
            Held::Buffer(buffer, size) => BindingResource::Buffer(wgpu::BufferBinding {
                buffer,
                offset: 0,
                size: *size,
            }),
        });
        gpu.bind_group(&pipeline.layout, resources.collect())
    }

    fn zeros(&mut self, gpu: &Gpu, texel: TexelKind, cube: bool) -> wgpu::TextureView {
        let format = match texel {
            TexelKind::Float => Format::Rgba8Unorm,
            TexelKind::Unsigned => Format::Rgba32Uint,
            TexelKind::Depth => Format::Depth32Float,
        };
        let make = || {
            let mut encoder = gpu.encoder();
            let image = blank(
                gpu,
                &mut encoder,
                ImageSpec {
                    cube,
                    ..ImageSpec::flat([1, 1], format)
                },
            );
            gpu.queue.submit([encoder.finish()]);
            image
        };
        self.zeros
            .entry((texel, cube))
            .or_insert_with(make)
            .view
            .clone()
    }

    fn sampler(
        &mut self,
        gpu: &Gpu,
        sampling: Sampling,
        ty: wgpu::SamplerBindingType,
    ) -> wgpu::Sampler {
        let address = match sampling.wrap {
            Wrap::Clamp => wgpu::AddressMode::ClampToEdge,
            Wrap::Repeat => wgpu::AddressMode::Repeat,
            Wrap::Mirror => wgpu::AddressMode::MirrorRepeat,
        };
        let (filter, mipmap_filter) = match sampling.filter == Filter::Linear
            && ty != wgpu::SamplerBindingType::NonFiltering
        {
            true => (wgpu::FilterMode::Linear, wgpu::MipmapFilterMode::Linear),
            false => (wgpu::FilterMode::Nearest, wgpu::MipmapFilterMode::Nearest),
        };
        let descriptor = wgpu::SamplerDescriptor {
            address_mode_u: address,
            address_mode_v: address,
            address_mode_w: address,
            mag_filter: filter,
            min_filter: filter,
            mipmap_filter,
            lod_max_clamp: if sampling.ignores_mipmaps { 0.0 } else { 32.0 },
            compare: (ty == wgpu::SamplerBindingType::Comparison)
                .then_some(wgpu::CompareFunction::LessEqual),
            ..Default::default()
        };
        self.samplers
            .entry((sampling, ty))
            .or_insert_with(|| gpu.device.create_sampler(&descriptor))
            .clone()
    }
}
