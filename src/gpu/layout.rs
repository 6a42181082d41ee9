//! A step's bindings as wgpu wants them declared.

use wgpu::{BindingType, ShaderStages, TextureSampleType, TextureViewDimension};

use super::Gpu;
use super::image::texture_format;
use crate::plan::{Bound, Plan, Source, Step};
use crate::shader::{BindingKind, Stages, TexelKind};

pub(super) fn entries(gpu: &Gpu, plan: &Plan, step: &Step) -> Vec<wgpu::BindGroupLayoutEntry> {
    let is_compute = matches!(step.shader.stages, Stages::Compute { .. });
    let entry = |(index, binding): (usize, &crate::shader::Binding)| {
        let mut visibility = ShaderStages::empty();
        visibility.set(ShaderStages::COMPUTE, is_compute);
        visibility.set(ShaderStages::VERTEX, binding.in_vertex);
        visibility.set(ShaderStages::FRAGMENT, binding.in_fragment);
        wgpu::BindGroupLayoutEntry {
            binding: index as u32,
            visibility,
            ty: binding_type(gpu, plan, step, index),
            count: None,
        }
    };
    step.shader
        .interface
        .bindings
        .iter()
        .enumerate()
        .map(entry)
        .collect()
}

fn binding_type(gpu: &Gpu, plan: &Plan, step: &Step, index: usize) -> BindingType {
    let buffer = |ty, has_dynamic_offset| BindingType::Buffer {
        ty,
        has_dynamic_offset,
        min_binding_size: None,
    };
    match &step.shader.interface.bindings[index].kind {
        BindingKind::Uniform(_) => buffer(wgpu::BufferBindingType::Uniform, true),
        BindingKind::Buffer { writable, .. } => buffer(
            wgpu::BufferBindingType::Storage {
                read_only: !writable,
            },
            false,
        ),
        BindingKind::Texture { texel, shape } => BindingType::Texture {
            sample_type: match texel {
                TexelKind::Float => TextureSampleType::Float {
                    filterable: is_filterable(gpu, plan, step, index),
                },
                TexelKind::Unsigned => TextureSampleType::Uint,
                TexelKind::Depth => TextureSampleType::Depth,
            },
            view_dimension: [
                TextureViewDimension::D2,
                TextureViewDimension::Cube,
                TextureViewDimension::D3,
            ][*shape as usize],
            multisampled: false,
        },
        BindingKind::Sampler {
            comparison,
            textures,
        } => BindingType::Sampler(match comparison {
            true => wgpu::SamplerBindingType::Comparison,
            // Where the GPU cannot filter a format, its sampler takes the nearest texel.
            false
                if textures
                    .iter()
                    .all(|&texture| is_filterable(gpu, plan, step, texture)) =>
            {
                wgpu::SamplerBindingType::Filtering
            }
            false => wgpu::SamplerBindingType::NonFiltering,
        }),
        BindingKind::StorageTexture { access, .. } => BindingType::StorageTexture {
            access: match (
                access.contains(naga::StorageAccess::LOAD),
                access.contains(naga::StorageAccess::STORE),
            ) {
                (true, true) => wgpu::StorageTextureAccess::ReadWrite,
                (true, false) => wgpu::StorageTextureAccess::ReadOnly,
                (false, _) => wgpu::StorageTextureAccess::WriteOnly,
            },
            format: texture_format(match step.bound[index] {
                Bound::StorageTarget(target) => plan.targets[target].spec.format,
                _ => Default::default(),
            }),
            view_dimension: TextureViewDimension::D2,
        },
    }
}

fn is_filterable(gpu: &Gpu, plan: &Plan, step: &Step, index: usize) -> bool {
    let (
        Bound::Texture(read),
        BindingKind::Texture {
            texel: TexelKind::Float,
            ..
        },
    ) = (
        step.bound[index],
        &step.shader.interface.bindings[index].kind,
    )
    else {
        return false;
    };
    [read.first, read.later]
        .into_iter()
        .all(|source| match source {
            Source::Target(target) => gpu.can_filter(plan.targets[target].spec.format),
            Source::Zeros | Source::Texture(_) => true,
        })
}
