//! The window's surface, with the picture and egui's shapes drawn onto it.

use std::sync::Arc;

use wgpu::{CurrentSurfaceTexture, TextureFormat};
use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

use crate::app::controller::Controller;
use crate::app::state::Thumbnails;
use crate::app::ui::BACKDROP;
use crate::files::Diagnostic;
use crate::gpu::{Gpu, color_pass};
use crate::live::say;

/// Values are shown as written, so the surface must not encode them.
const PLAIN_FORMATS: [TextureFormat; 2] = [TextureFormat::Bgra8Unorm, TextureFormat::Rgba8Unorm];
/// Configuring fails now and then, as when a worker submits at that instant. This many failures in a row
/// are something else.
const TOO_MANY_FAILURES: u32 = 30;

pub(super) struct Screen {
    pub gpu: Gpu,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    /// The format that the surface is drawn into as.
    view_format: TextureFormat,
    needs_configuring: bool,
    failures_to_configure: u32,
    egui: egui_wgpu::Renderer,
}

pub(super) fn new_instance(display: &OwnedDisplayHandle) -> wgpu::Instance {
    let display = Box::new(display.clone());
    Gpu::instance(wgpu::InstanceDescriptor::new_with_display_handle(display))
}

impl Screen {
    pub fn new(display: &OwnedDisplayHandle, window: &Arc<Window>) -> Result<Screen, Diagnostic> {
        let instance = new_instance(display);
        let surface = instance
            .create_surface(window.clone())
            .map_err(|_| Gpu::no_adapter())?;
        let gpu = Gpu::new(instance, Some(&surface))?;

        let mut config = surface
            .get_default_config(&gpu.adapter, 1, 1)
            .ok_or_else(Gpu::no_adapter)?;
        let offered = surface.get_capabilities(&gpu.adapter).formats;
        if let Some(plain) = offered.iter().find(|format| PLAIN_FORMATS.contains(format)) {
            config.format = *plain;
        }
        let view_format = config.format.remove_srgb_suffix();
        config.view_formats = vec![view_format];
        config.present_mode = wgpu::PresentMode::Fifo;

        let options = egui_wgpu::RendererOptions {
            dithering: false,
            ..Default::default()
        };
        let egui = gpu.unless_lost(|| egui_wgpu::Renderer::new(&gpu.device, view_format, options));
        let Some(egui) = egui else {
            return Err(gpu.take_error().unwrap_or_else(Gpu::no_adapter));
        };
        Ok(Screen {
            egui,
            gpu,
            surface,
            config,
            view_format,
            needs_configuring: true,
            failures_to_configure: 0,
        })
    }

    /// Drops it. wgpu panics if the device was lost just as a frame was being presented.
    pub fn close(self) {
        let gpu = self.gpu.clone();
        gpu.unless_lost(|| drop(self));
    }

    /// The first texture that is registered gets the id that the panels expect.
    pub fn register_thumbnails(&mut self, thumbnails: &Thumbnails) {
        self.egui.register_native_texture(
            &self.gpu.device,
            &thumbnails.atlas.view,
            wgpu::FilterMode::Linear,
        );
    }

    pub fn upload_textures(&mut self, textures: &mut egui::TexturesDelta) {
        for (id, deltas) in textures.set.drain() {
            for delta in &deltas {
                self.egui
                    .update_texture(&self.gpu.device, &self.gpu.queue, id, delta);
            }
        }
    }

    pub fn free_textures(&mut self, textures: &mut egui::TexturesDelta) {
        for id in textures.free.drain() {
            self.egui.free_texture(&id);
        }
    }

    fn size(&self) -> [u32; 2] {
        [self.config.width, self.config.height]
    }

    fn fit_to(&mut self, window: &Arc<Window>) {
        let size: [u32; 2] = window.inner_size().into();
        let size = size.map(|side| side.clamp(1, self.gpu.max_side()));
        if !self.needs_configuring && size == self.size() {
            return;
        }

        [self.config.width, self.config.height] = size;
        let outcome = self.gpu.configure(&self.surface, &self.config);
        self.needs_configuring = outcome.is_err();
        let Err(why) = outcome else {
            self.failures_to_configure = 0;
            return;
        };

        self.failures_to_configure += 1;
        if self.failures_to_configure == TOO_MANY_FAILURES {
            say(&format!(
                "The driver cannot draw into the window just now ({why}). glisten keeps trying."
            ));
            self.renew_surface(window);
        }
    }

    fn renew_surface(&mut self, window: &Arc<Window>) {
        if let Ok(surface) = self.gpu.instance.create_surface(window.clone()) {
            self.surface = surface;
        }
    }

    /// `None` when there is nothing to draw into just now, as after a resize or a sleep.
    pub fn acquire(&mut self, window: &Arc<Window>) -> Option<wgpu::SurfaceTexture> {
        self.fit_to(window);
        if self.needs_configuring {
            return None;
        }

        let current = self.surface.get_current_texture();
        self.needs_configuring = !matches!(
            current,
            CurrentSurfaceTexture::Success(_)
                | CurrentSurfaceTexture::Timeout
                | CurrentSurfaceTexture::Occluded
        );
        match current {
            CurrentSurfaceTexture::Success(frame) | CurrentSurfaceTexture::Suboptimal(frame) => {
                Some(frame)
            }
            CurrentSurfaceTexture::Lost => {
                self.renew_surface(window);
                None
            }
            _ => {
                // A surface that is out of date is no fault of the user's.
                self.gpu.take_error();
                None
            }
        }
    }

    /// Call it inside [`Gpu::unless_lost`].
    pub fn present(
        &mut self,
        frame: wgpu::SurfaceTexture,
        window: &Window,
        controller: &mut Controller,
        shapes: &[egui::ClippedPrimitive],
    ) {
        let device = &self.gpu.device;
        let queue = &self.gpu.queue;
        let view = frame.texture.create_view(&wgpu::TextureViewDescriptor {
            label: Some("window"),
            format: Some(self.view_format),
            ..Default::default()
        });
        let mut encoder = self.gpu.encoder("window");

        let area = controller.state().view.viewer.area;
        let screen = egui_wgpu::ScreenDescriptor {
            size_in_pixels: self.size(),
            pixels_per_point: area.pixels_per_point,
        };
        let mut command_buffers = Vec::new();
        if !shapes.is_empty() {
            command_buffers =
                self.egui
                    .update_buffers(device, queue, &mut encoder, shapes, &screen);
        }

        let backdrop = if area.is_whole_window {
            egui::Color32::BLACK
        } else {
            BACKDROP
        };
        let [r, g, b, a] = backdrop.to_normalized_gamma_f32().map(f64::from);
        let clear = Some(wgpu::Color { r, g, b, a });
        let mut pass = color_pass(&mut encoder, "window", &view, clear).forget_lifetime();
        controller.paint(&mut pass, self.view_format, self.size());
        if !shapes.is_empty() {
            self.egui.render(&mut pass, shapes, &screen);
        }
        drop(pass);

        command_buffers.push(encoder.finish());
        queue.submit(command_buffers);
        if self.gpu.is_lost() {
            // A lost device neither presents nor discards, and a surface cannot be dropped while it has a
            // frame. wgpu takes the frame from it only when that is dropped in an unwinding.
            std::panic::resume_unwind(Box::new("the device is lost"));
        }
        window.pre_present_notify();
        queue.present(frame);
    }
}
