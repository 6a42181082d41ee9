//! A pipeline's bindings as wgpu wants them declared.

use wgpu::{
    BindingType, BufferBindingType, SamplerBindingType, ShaderStages, StorageTextureAccess,
    TextureSampleType, TextureViewDimension,
};

use crate::frame::{PipelineSpec, SampleKind, SamplerKind, Slot, SlotKind};
use crate::gpu::Gpu;
use crate::gpu::image::texture_format;
use crate::preset::TextureShape;
use crate::shader::instrument::HostBuffer;

pub(in crate::gpu) struct Layouts {
    /// Of the shader's own bindings.
    pub own: wgpu::BindGroupLayout,
    /// Of the instruments' buffers, where there are any.
    pub host: Option<wgpu::BindGroupLayout>,
    pub whole: wgpu::PipelineLayout,
}

impl Layouts {
    pub fn new(gpu: &Gpu, label: &str, spec: &PipelineSpec, buffers: &[HostBuffer]) -> Layouts {
        let own = group_layout(gpu, label, spec, &spec.slots);
        let mut host = None;
        if !buffers.is_empty() {
            let slots: Vec<Slot> = buffers
                .iter()
                .map(|buffer| spec.host_slot(buffer))
                .collect();
            host = Some(group_layout(
                gpu,
                &format!("{label}: instruments"),
                spec,
                &slots,
            ));
        }

        let mut groups = vec![Some(&own)];
        if host.is_some() {
            groups.push(host.as_ref());
        }
        let whole = gpu
            .device
            .create_pipeline_layout(&wgpu::PipelineLayoutDescriptor {
                label: Some(label),
                bind_group_layouts: &groups,
                ..Default::default()
            });
        Layouts { own, host, whole }
    }
}

fn group_layout(
    gpu: &Gpu,
    label: &str,
    spec: &PipelineSpec,
    slots: &[Slot],
) -> wgpu::BindGroupLayout {
    let mut entries = Vec::new();
    for (binding, slot) in (0..).zip(slots) {
        let mut visibility = ShaderStages::empty();
        visibility.set(ShaderStages::COMPUTE, spec.draw.is_none());
        visibility.set(ShaderStages::VERTEX, slot.in_vertex);
        visibility.set(ShaderStages::FRAGMENT, slot.in_fragment);
        entries.push(wgpu::BindGroupLayoutEntry {
            binding,
            visibility,
            ty: binding_type(slot.kind),
            count: None,
        });
    }
    gpu.device
        .create_bind_group_layout(&wgpu::BindGroupLayoutDescriptor {
            label: Some(label),
            entries: &entries,
        })
}

fn binding_type(kind: SlotKind) -> BindingType {
    match kind {
        SlotKind::Uniforms => BindingType::Buffer {
            ty: BufferBindingType::Uniform,
            has_dynamic_offset: true,
            min_binding_size: None,
        },
        SlotKind::Buffer { writable } => BindingType::Buffer {
            ty: BufferBindingType::Storage {
                read_only: !writable,
            },
            has_dynamic_offset: false,
            min_binding_size: None,
        },
        SlotKind::Texture { sample, shape } => BindingType::Texture {
            sample_type: match sample {
                SampleKind::Filterable => TextureSampleType::Float { filterable: true },
                SampleKind::Unfilterable => TextureSampleType::Float { filterable: false },
                SampleKind::Unsigned => TextureSampleType::Uint,
                SampleKind::Depth => TextureSampleType::Depth,
            },
            view_dimension: match shape {
                TextureShape::Flat => TextureViewDimension::D2,
                TextureShape::Cube => TextureViewDimension::Cube,
                TextureShape::Volume => TextureViewDimension::D3,
            },
            multisampled: false,
        },
        SlotKind::Sampler(kind) => BindingType::Sampler(match kind {
            SamplerKind::Filtering => SamplerBindingType::Filtering,
            SamplerKind::NonFiltering => SamplerBindingType::NonFiltering,
            SamplerKind::Comparison => SamplerBindingType::Comparison,
        }),
        SlotKind::StorageTexture {
            format,
            readable,
            writable,
        } => BindingType::StorageTexture {
            access: match (readable, writable) {
                (true, true) => StorageTextureAccess::ReadWrite,
                (true, false) => StorageTextureAccess::ReadOnly,
                (false, _) => StorageTextureAccess::WriteOnly,
            },
            format: texture_format(format),
            view_dimension: TextureViewDimension::D2,
        },
    }
}
