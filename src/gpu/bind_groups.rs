//! The bind groups of shaders' own variables, made once for each state that a pass finds its pairs in.

use std::collections::HashMap;

use wgpu::{BindingResource, BufferUsages};

use super::scene::ScenePass;
use super::store::Store;
use super::{Gpu, GpuImage};
use crate::frame::{Bind, ImageSpec, SamplerSpec};
use crate::plan::PassId;
use crate::preset::{Filter, Wrap};

const FIRST_UNIFORM_BYTES: u64 = 1 << 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Key {
    pass: PassId,
    is_later_run: bool,
    /// A bit for the front side of each target that it binds.
    sides: u64,
}

pub(super) struct BindGroups {
    gpu: Gpu,
    groups: HashMap<Key, wgpu::BindGroup>,
    /// What groups bind that is not in the table of resources.
    uniforms: wgpu::Buffer,
    samplers: HashMap<SamplerSpec, wgpu::Sampler>,
    empty_images: HashMap<ImageSpec, GpuImage>,
}

impl BindGroups {
    pub fn new(gpu: &Gpu) -> BindGroups {
        BindGroups {
            gpu: gpu.clone(),
            groups: HashMap::new(),
            uniforms: uniform_buffer(gpu, FIRST_UNIFORM_BYTES),
            samplers: HashMap::new(),
            empty_images: HashMap::new(),
        }
    }

    /// Call when the scene or the store has changed.
    pub fn forget(&mut self) {
        self.groups.clear();
    }

    /// Call before `get`, since the buffer may have to grow.
    pub fn write_uniforms(&mut self, bytes: &[u8]) {
        if bytes.len() as u64 > self.uniforms.size() {
            self.uniforms = uniform_buffer(&self.gpu, bytes.len().next_power_of_two() as u64);
            self.forget();
        }
        self.gpu.queue.write_buffer(&self.uniforms, 0, bytes);
    }

    pub fn get(&mut self, pass: &ScenePass, is_later_run: bool, store: &Store) -> &wgpu::BindGroup {
        let binds = pass.spec.binds(is_later_run);
        let mut key = Key {
            pass: pass.id,
            is_later_run,
            sides: 0,
        };
        for bind in binds {
            if let Bind::Latest(target) | Bind::Next(target) = *bind {
                key.sides = (key.sides << 1) | store[target].front as u64;
            }
        }

        if !self.groups.contains_key(&key) {
            self.make_what_is_missing(binds);
            let resources = binds
                .iter()
                .map(|bind| self.resource(bind, store))
                .collect();
            let group =
                self.gpu
                    .bind_group(&pass.spec.label, &pass.pipeline.layouts.own, resources);
            self.groups.insert(key, group);
        }
        &self.groups[&key]
    }

    fn make_what_is_missing(&mut self, binds: &[Bind]) {
        let gpu = &self.gpu;
        for bind in binds {
            match *bind {
                Bind::Sampler(spec) => {
                    self.samplers
                        .entry(spec)
                        .or_insert_with(|| sampler(gpu, spec));
                }
                Bind::Empty(spec) => {
                    self.empty_images
                        .entry(spec)
                        .or_insert_with(|| empty_image(gpu, spec));
                }
                _ => {}
            }
        }
    }

    fn resource<'a>(&'a self, bind: &Bind, store: &'a Store) -> BindingResource<'a> {
        match *bind {
            // The block's place is a dynamic offset.
            Bind::Uniforms { bytes, .. } => BindingResource::Buffer(wgpu::BufferBinding {
                buffer: &self.uniforms,
                offset: 0,
                size: wgpu::BufferSize::new(bytes.into()),
            }),
            Bind::Empty(spec) => BindingResource::TextureView(&self.empty_images[&spec].view),
            Bind::Texture(texture) => BindingResource::TextureView(&store[texture].view),
            Bind::Latest(target) => BindingResource::TextureView(&store[target].latest().view),
            Bind::Next(target) => {
                BindingResource::TextureView(&store[target].next().plane(0, 0).view)
            }
            Bind::Sampler(spec) => BindingResource::Sampler(&self.samplers[&spec]),
            Bind::Buffer(buffer) => store[buffer].as_entire_binding(),
            Bind::Vertices(mesh) => store[mesh].vertices.as_entire_binding(),
            Bind::Indices(mesh) => store[mesh].indices.as_entire_binding(),
        }
    }
}

fn uniform_buffer(gpu: &Gpu, bytes: u64) -> wgpu::Buffer {
    gpu.buffer(
        "uniforms",
        bytes,
        BufferUsages::UNIFORM | BufferUsages::COPY_DST,
    )
}

fn empty_image(gpu: &Gpu, spec: ImageSpec) -> GpuImage {
    let mut encoder = gpu.encoder("zeros");
    let image = GpuImage::blank(gpu, &mut encoder, "zeros", spec);
    gpu.queue.submit([encoder.finish()]);
    image
}

fn sampler(gpu: &Gpu, spec: SamplerSpec) -> wgpu::Sampler {
    let sampling = spec.sampling;
    let address_mode = match sampling.wrap {
        Wrap::Clamp => wgpu::AddressMode::ClampToEdge,
        Wrap::Repeat => wgpu::AddressMode::Repeat,
        Wrap::Mirror => wgpu::AddressMode::MirrorRepeat,
    };
    let (filter, mipmap_filter) = match sampling.filter {
        Filter::Linear => (wgpu::FilterMode::Linear, wgpu::MipmapFilterMode::Linear),
        Filter::Nearest => (wgpu::FilterMode::Nearest, wgpu::MipmapFilterMode::Nearest),
    };
    gpu.device.create_sampler(&wgpu::SamplerDescriptor {
        label: Some(&format!(
            "filter: {:?}, wrap: {:?}",
            sampling.filter, sampling.wrap
        )),
        address_mode_u: address_mode,
        address_mode_v: address_mode,
        address_mode_w: address_mode,
        mag_filter: filter,
        min_filter: filter,
        mipmap_filter,
        lod_max_clamp: if sampling.ignores_mipmaps { 0.0 } else { 32.0 },
        compare: spec.compares.then_some(wgpu::CompareFunction::LessEqual),
        ..Default::default()
    })
}
