//! A window that is open: passes its events to egui, and runs the controller's frames.

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, OwnedDisplayHandle};
use winit::window::{Fullscreen, Window};

use super::arrangement::Remembered;
use super::contents::{restart_egui, start_controller, start_egui};
use super::pacing::Pacing;
use super::screen::Screen;
use super::{Launch, event_order, reconnect, startup};
use crate::app::Waker;
use crate::app::command::{Command, Leaving};
use crate::app::controller::{Controller, WindowRequest};
use crate::app::state::Layout;
use crate::files::Diagnostic;

pub(super) struct OpenWindow {
    controller: Controller,
    screen: Screen,
    egui: egui_winit::State,
    window: Arc<Window>,
    display: OwnedDisplayHandle,
    title: String,
    remembered: Remembered,
    pacing: Pacing,
    /// When an event, another thread or egui wants a frame.
    frame_wanted_at: Option<Instant>,
    is_closed: bool,
}

impl OpenWindow {
    pub fn new(
        event_loop: &ActiveEventLoop,
        launch: Launch,
        wake: Waker,
    ) -> Result<OpenWindow, Diagnostic> {
        // With no panels, the window is the picture, and has the picture's size.
        let remembered = if launch.panels {
            Remembered::load()
        } else {
            Remembered::default()
        };
        let arrangement = remembered.arrangement;
        let window = Arc::new(startup::create_window(event_loop, &launch, &arrangement)?);
        let display = event_loop.owned_display_handle();
        let mut screen = Screen::new(&display, &window)?;

        let layout = Layout {
            takes_dropped_files: !startup::is_on_wayland(&window),
            ..arrangement.layout(launch.panels)
        };
        let controller = start_controller(&screen.gpu, launch, layout, wake);
        screen.register_thumbnails(&controller.state().view.thumbnails);

        let egui = start_egui(&window, &screen.gpu);
        egui.egui_ctx()
            .options_mut(|options| options.zoom_factor = arrangement.zoom());

        Ok(OpenWindow {
            egui,
            controller,
            screen,
            window,
            display,
            title: String::new(),
            remembered,
            pacing: Pacing::new(),
            frame_wanted_at: Some(Instant::now()),
            is_closed: false,
        })
    }

    pub fn is_closed(&self) -> bool {
        self.is_closed
    }

    pub fn has_lost_device(&self) -> bool {
        self.screen.gpu.is_lost()
    }

    pub fn want_frame(&mut self) {
        self.frame_wanted_at = Some(Instant::now());
    }

    pub fn on_new_device(mut self) -> Result<OpenWindow, Diagnostic> {
        let lost_adapter = self.screen.gpu.name();
        let waiting = self.controller.leave_lost_device();
        self.screen = match reconnect::replace(self.screen, &self.display, &self.window) {
            Ok(screen) => screen,
            Err(fault) => {
                waiting.rescue_unsaved_text();
                return Err(fault);
            }
        };

        let gpu = &self.screen.gpu;
        self.controller = waiting.resume(gpu);
        self.controller
            .notify(news_of_reset(&lost_adapter, &gpu.name()));

        self.egui = restart_egui(self.egui, &self.window, gpu);
        self.screen
            .register_thumbnails(&self.controller.state().view.thumbnails);
        self.want_frame();
        Ok(self)
    }

    pub fn handle(&mut self, event: &WindowEvent) {
        if matches!(event, WindowEvent::RedrawRequested) {
            self.run_frame();
        } else {
            self.take_event(event);
        }
        self.serve_requests();
    }

    fn take_event(&mut self, event: &WindowEvent) {
        match event {
            WindowEvent::CloseRequested => self.controller.apply(Command::Leave(Leaving::Quit)),
            WindowEvent::Occluded(is_occluded) => self.pacing.set_occluded(*is_occluded),
            WindowEvent::Focused(_) | WindowEvent::Moved(_) => self.pacing.note_window_change(),
            WindowEvent::Resized(_) => {
                self.pacing.note_window_change();
                self.remembered.note_change();
            }
            _ => {}
        }
        if self.egui.on_window_event(&self.window, event).repaint {
            self.want_frame();
        }
    }

    /// Asks for a frame if one is due, and says how long the event loop may sleep.
    pub fn schedule(&mut self) -> ControlFlow {
        let now = Instant::now();
        let wanted_at = if self.controller.wants_frame() {
            Some(now)
        } else {
            self.frame_wanted_at
        };
        let Some(wanted_at) = wanted_at else {
            return ControlFlow::Wait;
        };

        self.pacing.check(&self.window);
        if self.pacing.is_hidden(now) {
            self.controller.skip_frame(now);
            return ControlFlow::Wait;
        }

        self.pacing
            .yield_to_compiler(self.controller.competes_with_compiler());
        let due = wanted_at.max(self.pacing.next_frame());
        if due > now {
            return ControlFlow::WaitUntil(due);
        }
        self.window.request_redraw();
        ControlFlow::WaitUntil(self.pacing.expect_redraw(now))
    }

    fn run_frame(&mut self) {
        let now = Instant::now();
        self.pacing.start_frame(now);
        self.controller.begin_frame(now, Duration::ZERO);

        let context = self.egui.egui_ctx().clone();
        let input = self.take_input();
        let mut output = context.run_ui(input, |ui| self.controller.show_panels(ui));
        self.serve_requests();
        if self.is_closed {
            // One more frame of a heavy picture would only hold up the end.
            output.textures_delta.clear();
            return;
        }

        let layout = &self.controller.state().layout;
        let store_at = self
            .remembered
            .follow(&self.window, layout, context.zoom_factor());
        self.frame_wanted_at = [next_repaint(&output), store_at]
            .into_iter()
            .flatten()
            .min();
        self.paste_if_asked(&output);
        self.egui
            .handle_platform_output(&self.window, output.platform_output);
        let shapes = context.tessellate(output.shapes, output.pixels_per_point);

        let gpu = self.screen.gpu.clone();
        gpu.unless_lost(|| self.draw(&shapes, &mut output.textures_delta));
        output.textures_delta.clear();

        self.update_title();
    }

    fn draw(&mut self, shapes: &[egui::ClippedPrimitive], textures: &mut egui::TexturesDelta) {
        self.screen.upload_textures(textures);
        if let Some(frame) = self.screen.acquire(&self.window) {
            self.controller.draw();
            self.screen
                .present(frame, &self.window, &mut self.controller, shapes);
            self.controller.end_frame();
        } else {
            self.want_frame();
        }
        self.screen.free_textures(textures);
    }

    fn take_input(&mut self) -> egui::RawInput {
        let mut input = self.egui.take_egui_input(&self.window);
        if let Some(index) = event_order::first_that_must_wait(&input.events) {
            self.egui.egui_input_mut().events = input.events.split_off(index);
            self.egui.egui_ctx().request_repaint();
        }
        input
    }

    /// The editor's menu has no way to the clipboard but this.
    fn paste_if_asked(&mut self, output: &egui::FullOutput) {
        let viewports = output.viewport_output.values();
        let mut commands = viewports.flat_map(|viewport| &viewport.commands);
        if commands.any(|command| matches!(command, egui::ViewportCommand::RequestPaste))
            && let Some(text) = self.egui.clipboard_text()
            && !text.is_empty()
        {
            let paste = egui::Event::Paste(text.replace("\r\n", "\n"));
            self.egui.egui_input_mut().events.insert(0, paste);
            self.want_frame();
        }
    }

    fn update_title(&mut self) {
        let state = self.controller.state();
        let mark = if state.project.is_saved() { "" } else { "• " };
        let title = format!("{mark}{} - glisten", state.title());
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }
    }

    fn serve_requests(&mut self) {
        for request in self.controller.take_window_requests() {
            match request {
                WindowRequest::Quit => {
                    self.remembered.store(&self.window);
                    self.is_closed = true;
                }
                WindowRequest::ToggleFullScreen if self.window.fullscreen().is_none() => {
                    let this_monitor = Fullscreen::Borderless(None);
                    self.window.set_fullscreen(Some(this_monitor));
                }
                WindowRequest::ToggleFullScreen | WindowRequest::LeaveFullScreen => {
                    self.window.set_fullscreen(None);
                }
            }
        }
    }
}

fn news_of_reset(lost_adapter: &str, adapter: &str) -> String {
    if adapter == lost_adapter {
        return "The GPU was reset. The project carries on.".into();
    }
    format!(
        "{lost_adapter} was reset and did not come back. The project carries on with {adapter}."
    )
}

/// `None` if egui can wait for the next event.
fn next_repaint(output: &egui::FullOutput) -> Option<Instant> {
    let viewport = output.viewport_output.get(&egui::ViewportId::ROOT)?;
    Instant::now().checked_add(viewport.repaint_delay)
}
