//! The adapter, the device, and what they can do.

use std::ops::Deref;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use std::sync::{Arc, Mutex};

use wgpu::Features;

use wgpu::util::{BufferInitDescriptor, DeviceExt};

use super::blit::Blitter;
use crate::files::Diagnostic;
use crate::preset::Format;

/// Set to use no optional feature, and so see a pipeline as the plainest GPU would run it.
const BASELINE_VARIABLE: &str = "GLISTEN_BASELINE_GPU";

#[derive(Clone)]
pub(crate) struct Gpu(Arc<Shared>);

pub(crate) struct Shared {
    pub instance: wgpu::Instance,
    pub adapter: wgpu::Adapter,
    pub device: wgpu::Device,
    pub queue: wgpu::Queue,
    pub(super) blitter: Blitter,
    is_llvmpipe: bool,
    objects_made: AtomicU64,
    trouble: Arc<Trouble>,
}

#[derive(Default)]
struct Trouble {
    lost: AtomicBool,
    first_error: Mutex<Option<String>>,
}

impl Deref for Gpu {
    type Target = Shared;

    fn deref(&self) -> &Shared {
        &self.0
    }
}

impl Gpu {
    pub fn instance(mut descriptor: wgpu::InstanceDescriptor) -> wgpu::Instance {
        // A debug build would otherwise look for validation layers and name every object.
        descriptor.flags = wgpu::InstanceFlags::empty();
        wgpu::Instance::new(descriptor.with_env())
    }

    pub fn headless() -> Result<Gpu, Diagnostic> {
        Gpu::new(
            Gpu::instance(wgpu::InstanceDescriptor::new_without_display_handle()),
            None,
        )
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
        let adapter = pollster::block_on(instance.request_adapter(&options))
            .map_err(|_| Gpu::no_adapter())?;
        Gpu::on_adapter(instance, adapter)
    }

    /// A second device on the same adapter, with a queue of its own.
    pub fn sibling(&self) -> Result<Gpu, Diagnostic> {
        Gpu::on_adapter(self.instance.clone(), self.adapter.clone())
    }

    fn on_adapter(instance: wgpu::Instance, adapter: wgpu::Adapter) -> Result<Gpu, Diagnostic> {
        let optional = match std::env::var_os(BASELINE_VARIABLE) {
            Some(_) => Features::empty(),
            None => {
                Features::TIMESTAMP_QUERY
                    | Features::FLOAT32_FILTERABLE
                    | Features::FLOAT32_BLENDABLE
                    | Features::VERTEX_WRITABLE_STORAGE
            }
        };
        // The default limits, so that a pipeline that runs here runs on other people's machines.
        let limits = wgpu::Limits::default()
            .or_worse_values_from(&adapter.limits())
            .using_resolution(adapter.limits());
        let descriptor = wgpu::DeviceDescriptor {
            required_features: adapter.features() & optional,
            required_limits: limits,
            ..Default::default()
        };
        let (device, queue) =
            pollster::block_on(adapter.request_device(&descriptor)).map_err(|error| {
                Diagnostic::new(format!("cannot start {}: {error}", adapter.get_info().name))
                    .help("update the graphics driver")
            })?;
        let trouble = Arc::new(Trouble::default());
        let (on_error, on_loss) = (trouble.clone(), trouble.clone());
        // Without a handler, wgpu panics.
        device.on_uncaptured_error(Arc::new(move |error| {
            if let Ok(mut first) = on_error.first_error.lock() {
                first.get_or_insert_with(|| describe(&error));
            }
        }));
        device.set_device_lost_callback(move |_, _| on_loss.lost.store(true, Ordering::Relaxed));
        Ok(Gpu(Arc::new(Shared {
            blitter: Blitter::new(&device),
            is_llvmpipe: adapter.get_info().name.starts_with("llvmpipe"),
            instance,
            adapter,
            device,
            queue,
            objects_made: AtomicU64::new(0),
            trouble,
        })))
    }

    pub fn no_adapter() -> Diagnostic {
        Diagnostic::new("found no graphics adapter").help(match std::env::consts::OS {
            "macos" => "glisten needs Metal, which every Mac since 2012 has; a virtual machine may lack it",
            "windows" => "install your GPU's current driver, with Direct3D 12 or Vulkan",
            _ => {
                "install a Vulkan loader and driver; Mesa's also works without a GPU. Debian and Ubuntu: \
              `sudo apt install libvulkan1 mesa-vulkan-drivers`. Fedora: `sudo dnf install vulkan-loader \
              mesa-vulkan-drivers`. Arch: `sudo pacman -S vulkan-icd-loader vulkan-swrast`"
            }
        })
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
        self.device.limits().max_texture_dimension_2d
    }

    pub(super) fn can_filter(&self, format: Format) -> bool {
        !format.is_depth()
            && !format.is_integer()
            && (!format.is_float32()
                || self
                    .device
                    .features()
                    .contains(Features::FLOAT32_FILTERABLE))
    }

    /// Runs `make` and catches what wgpu has to say about it. Scopes belong to the calling thread.
    pub(super) fn scoped<T>(&self, make: impl FnOnce() -> T) -> Result<T, String> {
        use wgpu::ErrorFilter::*;
        let scopes =
            [Internal, OutOfMemory, Validation].map(|filter| self.device.push_error_scope(filter));
        let made = make();
        let errors: Vec<wgpu::Error> = scopes
            .into_iter()
            .rev()
            .filter_map(|scope| pollster::block_on(scope.pop()))
            .collect();
        errors.last().map_or(Ok(made), |error| Err(describe(error)))
    }

    /// The first error outside a scope since the last call.
    pub fn take_error(&self) -> Option<Diagnostic> {
        let message = self.trouble.first_error.lock().ok()?.take()?;
        Some(
            Diagnostic::new(format!("the GPU refused a frame: {message}"))
                .help("try a smaller size, or switch passes off to find the cause"),
        )
    }

    /// Loses the device on purpose, as a driver's reset would.
    pub fn destroy(&self) {
        self.device.destroy();
        self.trouble.lost.store(true, Ordering::Relaxed);
    }

    pub fn is_lost(&self) -> bool {
        self.trouble.lost.load(Ordering::Relaxed)
    }

    pub fn encoder(&self) -> wgpu::CommandEncoder {
        self.device.create_command_encoder(&Default::default())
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

    pub(super) fn buffer(&self, size: u64, usage: wgpu::BufferUsages) -> wgpu::Buffer {
        self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size,
            usage,
            mapped_at_creation: false,
        })
    }

    pub(super) fn buffer_holding(
        &self,
        contents: &[u8],
        usage: wgpu::BufferUsages,
    ) -> wgpu::Buffer {
        self.device.create_buffer_init(&BufferInitDescriptor {
            label: None,
            contents,
            usage,
        })
    }

    pub(super) fn bind_group(
        &self,
        layout: &wgpu::BindGroupLayout,
        resources: Vec<wgpu::BindingResource<'_>>,
    ) -> wgpu::BindGroup {
        let entries: Vec<_> = (0..)
            .zip(resources)
            .map(|(binding, resource)| wgpu::BindGroupEntry { binding, resource })
            .collect();
        self.counted()
            .create_bind_group(&wgpu::BindGroupDescriptor {
                label: None,
                layout,
                entries: &entries,
            })
    }
}

/// wgpu's text is a heading, a call's name and then the causes; only the causes help.
fn describe(error: &wgpu::Error) -> String {
    let text = error.to_string();
    let is_cause = |line: &&str| {
        !line.is_empty()
            && !line.starts_with("In ")
            && !["Validation Error", "Caused by:"].contains(line)
    };
    text.lines()
        .map(str::trim)
        .filter(is_cause)
        .collect::<Vec<_>>()
        .join(": ")
}
