//! The window's surface, with the picture and egui's shapes drawn onto it.

use std::sync::Arc;

use wgpu::CurrentSurfaceTexture;
use winit::window::Window;

use super::studio::Studio;
use super::ui::BACKDROP;
use crate::files::Diagnostic;
use crate::gpu::{Gpu, color_pass};

pub(super) struct Screen {
    pub gpu: Gpu,
    surface: wgpu::Surface<'static>,
    config: wgpu::SurfaceConfiguration,
    needs_configuring: bool,
    egui: egui_wgpu::Renderer,
}

impl Screen {
    pub fn new(instance: wgpu::Instance, window: &Arc<Window>) -> Result<Screen, Diagnostic> {
        let surface = instance
            .create_surface(window.clone())
            .map_err(|_| Gpu::no_adapter())?;
        let gpu = Gpu::new(instance, Some(&surface))?;
        let mut config = surface
            .get_default_config(&gpu.adapter, 1, 1)
            .ok_or_else(Gpu::no_adapter)?;
        // Values are shown as written, so the surface must not encode them.
        let plain = [
            wgpu::TextureFormat::Bgra8Unorm,
            wgpu::TextureFormat::Rgba8Unorm,
        ];
        config.format = surface
            .get_capabilities(&gpu.adapter)
            .formats
            .into_iter()
            .find(|format| plain.contains(format))
            .unwrap_or(config.format);
        config.view_formats = vec![config.format.remove_srgb_suffix()];
        config.present_mode = wgpu::PresentMode::Fifo;
        let options = egui_wgpu::RendererOptions {
            dithering: false,
            ..Default::default()
        };
        Ok(Screen {
            egui: egui_wgpu::Renderer::new(&gpu.device, config.view_formats[0], options),
            gpu,
            surface,
            config,
            needs_configuring: true,
        })
    }

    /// The first texture that is registered gets the id that the panels expect.
    pub fn register_thumbnails(&mut self, studio: &Studio) {
        self.egui.register_native_texture(
            &self.gpu.device,
            &studio.thumbnails.atlas.view,
            wgpu::FilterMode::Linear,
        );
    }

    /// `None` when there is nothing to draw into just now, as after a resize or a sleep.
    fn acquire(&mut self, window: &Arc<Window>) -> Option<wgpu::SurfaceTexture> {
        let [width, height] =
            <[u32; 2]>::from(window.inner_size()).map(|side| side.clamp(1, self.gpu.max_side()));
        if std::mem::take(&mut self.needs_configuring)
            || (width, height) != (self.config.width, self.config.height)
        {
            (self.config.width, self.config.height) = (width, height);
            self.surface.configure(&self.gpu.device, &self.config);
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
                return Some(frame);
            }
            CurrentSurfaceTexture::Lost => {
                self.surface = self.gpu.instance.create_surface(window.clone()).ok()?
            }
            // Configuring fails if a worker submits at that instant. That is no fault of the user's.
            _ => drop(self.gpu.take_error()),
        }
        None
    }

    /// False if the frame could not be shown.
    pub fn present(
        &mut self,
        window: &Arc<Window>,
        studio: &mut Studio,
        shapes: &[egui::ClippedPrimitive],
        textures: &mut egui::TexturesDelta,
    ) -> bool {
        let gpu = self.gpu.clone();
        for (id, deltas) in textures.set.drain() {
            deltas
                .iter()
                .for_each(|delta| self.egui.update_texture(&gpu.device, &gpu.queue, id, delta));
        }
        let frame = self.acquire(window);
        let was_shown = frame.is_some();
        if let Some(frame) = frame {
            studio.advance();
            let (format, size) = (
                self.config.view_formats[0],
                [self.config.width, self.config.height],
            );
            let view = frame.texture.create_view(&wgpu::TextureViewDescriptor {
                format: Some(format),
                ..Default::default()
            });
            let screen = egui_wgpu::ScreenDescriptor {
                size_in_pixels: size,
                pixels_per_point: studio.viewer.display_scale,
            };
            let mut encoder = gpu.encoder();
            let has_shapes = !shapes.is_empty();
            let uploads = if has_shapes {
                self.egui
                    .update_buffers(&gpu.device, &gpu.queue, &mut encoder, shapes, &screen)
            } else {
                Vec::new()
            };
            let [r, g, b, a] = if studio.viewer.is_bare {
                [0.0, 0.0, 0.0, 1.0]
            } else {
                BACKDROP.to_normalized_gamma_f32().map(f64::from)
            };
            let mut pass =
                color_pass(&mut encoder, &view, Some(wgpu::Color { r, g, b, a })).forget_lifetime();
            studio
                .viewer
                .paint(&studio.renderer, &mut pass, format, size);
            if has_shapes {
                self.egui.render(&mut pass, shapes, &screen);
            }
            drop(pass);
            gpu.queue
                .submit(uploads.into_iter().chain([encoder.finish()]));
            window.pre_present_notify();
            gpu.queue.present(frame);
        }
        textures
            .free
            .drain()
            .for_each(|id| self.egui.free_texture(&id));
        was_shown
    }
}
