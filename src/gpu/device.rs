//! The adapter, the device, and what they can do.

use std::ops::Deref;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use wgpu::{BindingResource, BufferUsages, Features};

use super::adapters::{self, adapter_name};
use super::blit::Blitter;
use super::features::{features, limits};
use super::health::Health;
use crate::files::Diagnostic;
use crate::frame::Capabilities;

const LLVMPIPE_LOOP_LIMIT: u32 = 65_535;

#[derive(Clone)]
pub(crate) struct Gpu(Arc<Shared>);

pub(crate) struct Shared {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub capabilities: Capabilities,
    pub(super) blitter: Blitter,
    is_llvmpipe: bool,
    objects_made: AtomicU64,
    pub(super) health: Arc<Health>,
}

impl Deref for Gpu {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.0
    }
}

impl Gpu {
    pub fn instance(mut descriptor: wgpu::InstanceDescriptor) -> wgpu::Instance {
        // A debug build would otherwise look for validation layers. `WGPU_DEBUG=1` gives the
        // driver the labels.
        descriptor.flags = wgpu::InstanceFlags::empty();
        wgpu::Instance::new(descriptor.with_env())
    }

    pub fn headless_instance() -> wgpu::Instance {
        Gpu::instance(wgpu::InstanceDescriptor::new_without_display_handle())
    }

    pub fn headless() -> Result<Gpu, Diagnostic> {
        Gpu::new(Gpu::headless_instance(), None)
    }

    pub fn new(
        instance: wgpu::Instance,
        surface: Option<&wgpu::Surface<'_>>,
    ) -> Result<Gpu, Diagnostic> {
        adapters::choose(&instance, surface)
    }

    /// A device on this adapter, if that can build one of glisten's own shaders.
    pub fn tested(instance: &wgpu::Instance, adapter: wgpu::Adapter) -> Result<Gpu, Diagnostic> {
        let gpu = Gpu::on_adapter(instance.clone(), adapter)?;
        match gpu.scoped(|| gpu.try_own_shader()) {
            Ok(()) => Ok(gpu),
            Err(why) => {
                let message = format!("{} cannot run glisten's own shaders ({why})", gpu.name());
                Err(Diagnostic::new(message).help(gpu.help_with_driver()))
            }
        }
    }

    /// A second device on the same adapter, with a queue of its own.
    pub fn sibling(&self) -> Result<Gpu, Diagnostic> {
        Gpu::on_adapter(self.instance.clone(), self.adapter.clone())
    }

    fn on_adapter(instance: wgpu::Instance, adapter: wgpu::Adapter) -> Result<Gpu, Diagnostic> {
        let name = adapter_name(&adapter);
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("glisten"),
            required_features: features(&adapter),
            required_limits: limits(&adapter),
            ..Default::default()
        };
        let (device, queue) =
            pollster::block_on(adapter.request_device(&descriptor)).map_err(|error| {
                Diagnostic::new(format!("cannot start {name}: {error}"))
                    .help("update the graphics driver")
            })?;

        let health = Health::watch(&device);
        let blitter = Blitter::new(&device, &queue);
        let is_llvmpipe = name.starts_with("llvmpipe");
        Ok(Gpu(Arc::new(Shared {
            health,
            capabilities: Capabilities {
                max_side: device.limits().max_texture_dimension_2d,
                max_workgroups: device.limits().max_compute_workgroups_per_dimension,
                filters_float32: device.features().contains(Features::FLOAT32_FILTERABLE),
                vertex_can_write: device
                    .features()
                    .contains(Features::VERTEX_WRITABLE_STORAGE),
                forces_early_depth: device
                    .features()
                    .contains(Features::SHADER_EARLY_DEPTH_TEST),
                ends_loops_at: is_llvmpipe.then_some(LLVMPIPE_LOOP_LIMIT),
            },
            blitter,
            is_llvmpipe,
            instance,
            adapter,
            device,
            queue,
            objects_made: AtomicU64::new(0),
        })))
    }

    pub fn no_adapter() -> Diagnostic {
        adapters::no_adapter()
    }

    pub fn name(&self) -> String {
        adapter_name(&self.adapter)
    }

    /// Mesa's software driver, whose Vulkan side is called lavapipe.
    pub fn is_llvmpipe(&self) -> bool {
        self.is_llvmpipe
    }

    pub fn max_side(&self) -> u32 {
        self.capabilities.max_side
    }

    pub fn encoder(&self, label: &str) -> wgpu::CommandEncoder {
        let descriptor = wgpu::CommandEncoderDescriptor { label: Some(label) };
        self.device.create_command_encoder(&descriptor)
    }

    /// How many pipelines, textures and bind groups have been made. A steady frame makes none.
    pub fn objects_made(&self) -> u64 {
        self.objects_made.load(Ordering::Relaxed)
    }

    /// The device, for making one pipeline, texture or bind group.
    pub(super) fn counted(&self) -> &wgpu::Device {
        self.objects_made.fetch_add(1, Ordering::Relaxed);
        &self.device
    }

    pub(super) fn buffer(&self, label: &str, size: u64, usage: BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: Some(label),
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    /// Not through `create_buffer_init`, which panics on a lost device.
    pub(super) fn buffer_holding(
        &self,
        label: &str,
        contents: &[u8],
        usage: BufferUsages,
    ) -> wgpu::Buffer {
        let buffer = self.buffer(label, contents.len() as u64, usage | BufferUsages::COPY_DST);
        self.queue.write_buffer(&buffer, 0, contents);
        buffer
    }

    /// The resources are numbered from 0.
    pub(super) fn bind_group(
        &self,
        label: &str,
        layout: &wgpu::BindGroupLayout,
        resources: Vec<BindingResource<'_>>,
    ) -> wgpu::BindGroup {
        let entries: Vec<wgpu::BindGroupEntry<'_>> = (0..)
            .zip(resources)
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        self.counted()
            .create_bind_group(&wgpu::BindGroupDescriptor {
                label: Some(label),
                layout,
                entries: &entries,
            })
    }
}
