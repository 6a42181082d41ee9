//! The adapter, the device, and what they can do.

use std::ops::Deref;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use wgpu::util::{BufferInitDescriptor, DeviceExt};
use wgpu::{BindingResource, BufferUsages, ErrorFilter, Features};

use super::blit::Blitter;
use crate::files::Diagnostic;
use crate::frame::Capabilities;

/// Set to use no optional feature, and so see a pipeline as the plainest GPU would run it.
const BASELINE_VARIABLE: &str = "GLISTEN_BASELINE_GPU";
const LLVMPIPE_LOOP_LIMIT: u32 = 65_535;
/// Room for the instruments beside a shader that uses all the buffers that it may.
const INSTRUMENT_BUFFERS: u32 = 8;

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
    health: Arc<Health>,
}

#[derive(Default)]
struct Health {
    lost: AtomicBool,
    first_error: Mutex<Option<String>>,
}

impl Health {
    /// Without a handler for errors, wgpu panics.
    fn watch(device: &wgpu::Device) -> Arc<Health> {
        let health = Arc::new(Health::default());
        let on_error = health.clone();
        device.on_uncaptured_error(Arc::new(move |error| {
            if let Ok(mut first) = on_error.first_error.lock() {
                first.get_or_insert_with(|| describe(&error));
            }
        }));
        let on_loss = health.clone();
        device.set_device_lost_callback(move |_, _| on_loss.lost.store(true, Ordering::Relaxed));
        health
    }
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

    pub fn headless() -> Result<Gpu, Diagnostic> {
        let descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
        Gpu::new(Gpu::instance(descriptor), None)
    }

    pub fn new(
        instance: wgpu::Instance,
        surface: Option<&wgpu::Surface<'_>>,
    ) -> Result<Gpu, Diagnostic> {
        let options = wgpu::RequestAdapterOptions {
            power_preference: wgpu::PowerPreference::from_env()
                .unwrap_or(wgpu::PowerPreference::HighPerformance),
            compatible_surface: surface,
            ..Default::default()
        };
        let adapter = pollster::block_on(instance.request_adapter(&options));
        Gpu::on_adapter(instance, adapter.map_err(|_| Gpu::no_adapter())?)
    }

    /// A second device on the same adapter, with a queue of its own.
    pub fn sibling(&self) -> Result<Gpu, Diagnostic> {
        Gpu::on_adapter(self.instance.clone(), self.adapter.clone())
    }

    fn on_adapter(instance: wgpu::Instance, adapter: wgpu::Adapter) -> Result<Gpu, Diagnostic> {
        let name = adapter.get_info().name;
        let descriptor = wgpu::DeviceDescriptor {
            label: Some("glisten"),
            required_features: adapter.features() & optional_features(),
            required_limits: limits(&adapter),
            ..Default::default()
        };
        let (device, queue) =
            pollster::block_on(adapter.request_device(&descriptor)).map_err(|error| {
                Diagnostic::new(format!("cannot start {name}: {error}"))
                    .help("update the graphics driver")
            })?;

        let is_llvmpipe = name.starts_with("llvmpipe");
        Ok(Gpu(Arc::new(Shared {
            health: Health::watch(&device),
            capabilities: Capabilities {
                max_side: device.limits().max_texture_dimension_2d,
                max_workgroups: device.limits().max_compute_workgroups_per_dimension,
                filters_float32: device.features().contains(Features::FLOAT32_FILTERABLE),
                vertex_can_write: device
                    .features()
                    .contains(Features::VERTEX_WRITABLE_STORAGE),
                ends_loops_at: is_llvmpipe.then_some(LLVMPIPE_LOOP_LIMIT),
            },
            blitter: Blitter::new(&device),
            is_llvmpipe,
            instance,
            adapter,
            device,
            queue,
            objects_made: AtomicU64::new(0),
        })))
    }

    pub fn no_adapter() -> Diagnostic {
        let help = match std::env::consts::OS {
            "macos" => {
                "glisten needs Metal, which every Mac since 2012 has; a virtual machine may lack it"
            }
            "windows" => "install your GPU's current driver, with Direct3D 12 or Vulkan",
            _ => {
                "install a Vulkan loader and driver; Mesa's also works without a GPU. \
                 Debian and Ubuntu: `sudo apt install libvulkan1 mesa-vulkan-drivers`. \
                 Fedora: `sudo dnf install vulkan-loader mesa-vulkan-drivers`. \
                 Arch: `sudo pacman -S vulkan-icd-loader vulkan-swrast`"
            }
        };
        Diagnostic::new("found no graphics adapter").help(help)
    }

    pub fn name(&self) -> String {
        let info = self.adapter.get_info();
        format!("{} ({})", info.name, info.backend)
    }

    /// Mesa's software driver, whose Vulkan side is called lavapipe.
    pub fn is_llvmpipe(&self) -> bool {
        self.is_llvmpipe
    }

    pub fn max_side(&self) -> u32 {
        self.capabilities.max_side
    }

    /// Runs `make` and catches what wgpu has to say about it. Scopes belong to the calling thread.
    pub(super) fn scoped<T>(&self, make: impl FnOnce() -> T) -> Result<T, String> {
        let internal = self.device.push_error_scope(ErrorFilter::Internal);
        let memory = self.device.push_error_scope(ErrorFilter::OutOfMemory);
        let validation = self.device.push_error_scope(ErrorFilter::Validation);
        let made = make();
        let validation = pollster::block_on(validation.pop());
        let memory = pollster::block_on(memory.pop());
        let internal = pollster::block_on(internal.pop());
        // The other errors follow from an internal one, or from a lack of memory.
        match internal.or(memory).or(validation) {
            Some(error) => Err(describe(&error)),
            None => Ok(made),
        }
    }

    /// The first error outside a scope since the last call.
    pub fn take_error(&self) -> Option<Diagnostic> {
        let message = self.health.first_error.lock().ok()?.take()?;
        let fault = Diagnostic::new(format!("the GPU refused a frame: {message}"));
        Some(fault.help("try a smaller size, or switch passes off to find the cause"))
    }

    /// Loses the device on purpose, as a driver's reset would.
    pub fn destroy(&self) {
        self.device.destroy();
        self.health.lost.store(true, Ordering::Relaxed);
    }

    pub fn is_lost(&self) -> bool {
        self.health.lost.load(Ordering::Relaxed)
    }

    pub fn encoder(&self, label: &str) -> wgpu::CommandEncoder {
        let descriptor = wgpu::CommandEncoderDescriptor { label: Some(label) };
        self.device.create_command_encoder(&descriptor)
    }

    pub fn wait(&self) {
        self.device.poll(wgpu::PollType::wait_indefinitely()).ok();
    }

    /// Lets finished read-backs arrive, without blocking.
    pub fn poll(&self) {
        self.device.poll(wgpu::PollType::Poll).ok();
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

    pub(super) fn buffer_holding(
        &self,
        label: &str,
        contents: &[u8],
        usage: BufferUsages,
    ) -> wgpu::Buffer {
        let descriptor = BufferInitDescriptor {
            label: Some(label),
            contents,
            usage,
        };
        self.device.create_buffer_init(&descriptor)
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

/// The default limits, so that a pipeline that runs here runs on other people's machines.
fn limits(adapter: &wgpu::Adapter) -> wgpu::Limits {
    let mut limits = wgpu::Limits::default();
    limits.max_storage_buffers_per_shader_stage += INSTRUMENT_BUFFERS;
    limits
        .or_worse_values_from(&adapter.limits())
        .using_resolution(adapter.limits())
}

fn optional_features() -> Features {
    if std::env::var_os(BASELINE_VARIABLE).is_some() {
        return Features::empty();
    }
    Features::TIMESTAMP_QUERY
        | Features::FLOAT32_FILTERABLE
        | Features::FLOAT32_BLENDABLE
        | Features::VERTEX_WRITABLE_STORAGE
}

/// wgpu's text is a heading, a call's name and then the causes; only the causes help.
fn describe(error: &wgpu::Error) -> String {
    let is_heading = |line: &str| {
        line.starts_with("In ") || ["", "Validation Error", "Caused by:"].contains(&line)
    };
    let text = error.to_string();
    let causes: Vec<&str> = text
        .lines()
        .map(str::trim)
        .filter(|line| !is_heading(line))
        .collect();
    causes.join(": ")
}
