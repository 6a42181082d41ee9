//! The event loop: when to draw, and when to sleep.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::application::ApplicationHandler;
use winit::dpi::{LogicalSize, PhysicalSize};
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop};
use winit::window::{Fullscreen, Window, WindowId};

use super::Waker;
use super::screen::Screen;
use super::settings::Settings;
use super::studio::Studio;
use super::ui::{self, Panels, Request};
use super::viewer::Sizing;
use crate::files::Diagnostic;
use crate::gpu::Gpu;
use crate::live::Reporter;
use crate::plan::DEFAULT_SIZE;
use crate::preset::Size;
use crate::project::{Loader, Project};

const WINDOW_WITH_PANELS: Size = [1280, 720];
/// X11 sends no event for minimising, so the window is asked this often.
const VISIBILITY_CHECK: Duration = Duration::from_millis(250);

/// How many frame times are left to the compiler between two frames, where they share the CPU.
const FRAMES_YIELDED: f32 = 0.7;

pub(crate) struct Launch {
    pub project: Project,
    pub source: Option<PathBuf>,
    pub asks_which_shader: bool,
    pub media: Option<PathBuf>,
    pub size: Option<Size>,
    pub panels: bool,
    pub reporter: Reporter,
}

pub(crate) struct Display(EventLoop<()>);

impl Display {
    /// `Err` says why there is none.
    pub fn connect() -> Result<Display, String> {
        let is_unset = |name: &str| std::env::var_os(name).is_none_or(|value| value.is_empty());
        if cfg!(all(unix, not(target_os = "macos")))
            && ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"]
                .into_iter()
                .all(is_unset)
        {
            return Err("neither DISPLAY nor WAYLAND_DISPLAY is set".into());
        }
        // winit panics when a keyboard library is missing.
        let connected = crate::shader::without_panic(EventLoop::new)
            .map_err(|why| format!("{why}; `./dev run` installs what is missing"))?;
        // Its messages start with a place in its own source.
        connected.map(Display).map_err(|error| {
            error
                .to_string()
                .rsplit(": ")
                .next()
                .unwrap_or_default()
                .to_owned()
        })
    }

    pub fn run(self, launch: Launch) -> Result<(), Diagnostic> {
        let proxy = self.0.create_proxy();
        let mut handler = Handler {
            launch: Some(launch),
            open: None,
            failure: None,
            wake: Arc::new(move || _ = proxy.send_event(())),
        };
        self.0
            .run_app(&mut handler)
            .map_err(|error| Diagnostic::new(format!("the window failed: {error}")))?;
        handler.failure.map_or(Ok(()), Err)
    }
}

struct Handler {
    launch: Option<Launch>,
    open: Option<OpenWindow>,
    failure: Option<Diagnostic>,
    wake: Waker,
}

impl ApplicationHandler for Handler {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(launch) = self.launch.take() {
            self.open = OpenWindow::new(event_loop, launch, self.wake.clone())
                .map_err(|fault| self.failure = Some(fault))
                .ok();
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        self.open
            .iter_mut()
            .for_each(|open| open.wanted_at = Some(Instant::now()));
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let Some(mut open) = self.open.take() else {
            return;
        };
        open.handle(&event);
        if !open.is_closed {
            self.open = if open.screen.gpu.is_lost() {
                open.on_new_device()
                    .map_err(|fault| self.failure = Some(fault))
                    .ok()
            } else {
                Some(open)
            };
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        match &mut self.open {
            Some(open) => event_loop.set_control_flow(open.schedule()),
            None => event_loop.exit(),
        }
    }
}

struct OpenWindow {
    studio: Studio,
    panels: Panels,
    screen: Screen,
    egui: egui_winit::State,
    window: Arc<Window>,
    title: String,
    /// When something other than running time wants a frame.
    wanted_at: Option<Instant>,
    /// No frame starts before this.
    next_frame: Instant,
    frame_period: Duration,
    is_occluded: bool,
    is_hidden: bool,
    visibility_checked: Option<Instant>,
    is_closed: bool,
}

fn egui_state(window: &Window, gpu: &Gpu) -> egui_winit::State {
    let context = egui::Context::default();
    ui::apply_theme(&context);
    egui_winit::State::new(
        context,
        egui::ViewportId::ROOT,
        window,
        Some(window.scale_factor() as f32),
        None,
        Some(gpu.max_side() as usize),
    )
}

fn window_size(launch: &Launch) -> winit::dpi::Size {
    match (launch.panels, launch.size) {
        (true, _) => LogicalSize::<u32>::from(WINDOW_WITH_PANELS).into(),
        (false, Some(size)) => PhysicalSize::<u32>::from(size).into(),
        (false, None) => {
            let description = Loader::new(launch.project.clone(), Default::default()).description();
            LogicalSize::<u32>::from(
                description
                    .ok()
                    .and_then(|description| description.size)
                    .unwrap_or(DEFAULT_SIZE),
            )
            .into()
        }
    }
}

/// There, a title bar and a task bar would push the transport off the bottom.
fn has_small_screen(event_loop: &ActiveEventLoop) -> bool {
    const ROOM_FOR_BARS: u32 = 80;
    let monitor = event_loop
        .primary_monitor()
        .or_else(|| event_loop.available_monitors().next());
    monitor.is_some_and(|monitor| {
        monitor
            .size()
            .to_logical::<u32>(monitor.scale_factor())
            .height
            < WINDOW_WITH_PANELS[1] + ROOM_FOR_BARS
    })
}

impl OpenWindow {
    fn new(
        event_loop: &ActiveEventLoop,
        launch: Launch,
        wake: Waker,
    ) -> Result<OpenWindow, Diagnostic> {
        let attributes = Window::default_attributes()
            .with_title("glisten")
            .with_inner_size(window_size(&launch))
            .with_maximized(launch.panels && has_small_screen(event_loop));
        let window = Arc::new(
            event_loop
                .create_window(attributes)
                .map_err(|error| Diagnostic::new(format!("cannot open a window: {error}")))?,
        );
        let instance = Gpu::instance(wgpu::InstanceDescriptor::new_with_display_handle(Box::new(
            event_loop.owned_display_handle(),
        )));
        let mut screen = Screen::new(instance, &window)?;
        let sizing = launch
            .size
            .filter(|_| launch.panels)
            .map_or(Sizing::Fit, Sizing::Fixed);
        let mut studio = Studio::new(
            screen.gpu.clone(),
            launch.project,
            sizing,
            Settings::load(),
            launch.reporter,
            wake,
        );
        studio.remember(launch.source.as_deref().unwrap_or(".".as_ref()));
        studio.media = launch.media;
        screen.register_thumbnails(&studio);
        let mut panels = Panels::new(launch.panels);
        launch
            .source
            .filter(|_| launch.asks_which_shader)
            .into_iter()
            .for_each(|export| panels.open(export, &mut studio));
        Ok(OpenWindow {
            egui: egui_state(&window, &screen.gpu),
            panels,
            title: String::new(),
            wanted_at: Some(Instant::now()),
            next_frame: Instant::now(),
            frame_period: Duration::ZERO,
            is_occluded: false,
            is_hidden: false,
            visibility_checked: None,
            is_closed: false,
            studio,
            screen,
            window,
        })
    }

    fn on_new_device(mut self) -> Result<OpenWindow, Diagnostic> {
        const ATTEMPTS: u32 = 20;
        // A window takes one surface at a time.
        let instance = self.screen.gpu.instance.clone();
        drop(self.screen);
        let mut screen = Screen::new(instance.clone(), &self.window);
        for _ in 1..ATTEMPTS {
            // A driver that is resetting takes a few seconds to come back.
            screen = screen.or_else(|_| {
                std::thread::sleep(Duration::from_millis(500));
                Screen::new(instance.clone(), &self.window)
            });
        }
        self.screen = screen.map_err(|fault| self.studio.rescue(fault))?;
        self.studio.move_to(self.screen.gpu.clone());
        self.screen.register_thumbnails(&self.studio);
        // A new context uploads its fonts again.
        self.egui = egui_state(&self.window, &self.screen.gpu);
        self.panels.forget_textures();
        self.wanted_at = Some(Instant::now());
        Ok(self)
    }

    fn handle(&mut self, event: &WindowEvent) {
        match event {
            WindowEvent::RedrawRequested => return self.redraw(),
            WindowEvent::CloseRequested => self.panels.ask_to_quit(&mut self.studio),
            WindowEvent::Occluded(is_occluded) => {
                (self.is_occluded, self.visibility_checked) = (*is_occluded, None)
            }
            WindowEvent::Focused(_) | WindowEvent::Resized(_) | WindowEvent::Moved(_) => {
                self.visibility_checked = None
            }
            _ => {}
        }
        if self.egui.on_window_event(&self.window, event).repaint {
            self.wanted_at = Some(Instant::now());
        }
        self.serve_requests();
    }

    fn check_window(&mut self) {
        if self.is_hidden
            || self
                .visibility_checked
                .is_none_or(|checked| checked.elapsed() > VISIBILITY_CHECK)
        {
            let size = self.window.inner_size();
            self.is_hidden = self.is_occluded
                || self.window.is_minimized() == Some(true)
                || size.width == 0
                || size.height == 0;
            let millihertz = self
                .window
                .current_monitor()
                .and_then(|monitor| monitor.refresh_rate_millihertz());
            self.frame_period = Duration::from_secs(1000)
                / millihertz
                    .filter(|rate| (20_000..=1_000_000).contains(rate))
                    .unwrap_or(60_000);
            self.visibility_checked = Some(Instant::now());
        }
    }

    fn schedule(&mut self) -> ControlFlow {
        let now = Instant::now();
        let Some(wanted) = (if self.studio.wants_frame() {
            Some(now)
        } else {
            self.wanted_at
        }) else {
            return ControlFlow::Wait;
        };
        self.check_window();
        if self.is_hidden {
            // Edits are still built and reported, but nothing is drawn and time stands still.
            self.studio.poll(Duration::ZERO);
            self.studio.presented();
            self.studio.clock.rest();
            return ControlFlow::Wait;
        }
        let yielding = if self.studio.competes_with_compiler() {
            self.frame_period.mul_f32(FRAMES_YIELDED)
        } else {
            Duration::ZERO
        };
        let due = wanted.max(self.next_frame + yielding);
        if due > now {
            return ControlFlow::WaitUntil(due);
        }
        self.window.request_redraw();
        ControlFlow::Wait
    }

    fn redraw(&mut self) {
        // Counting from the last deadline, and not from now, keeps the rate exact where there is no vsync.
        let now = Instant::now();
        let is_on_time = now
            .checked_duration_since(self.next_frame)
            .is_some_and(|late| late < self.frame_period / 2);
        self.next_frame = (if is_on_time { self.next_frame } else { now }) + self.frame_period;
        self.studio.poll(Duration::ZERO);
        let context = self.egui.egui_ctx().clone();
        let mut input = self.egui.take_egui_input(&self.window);
        self.egui.egui_input_mut().events = split_off_after_press(&mut input.events);
        if !self.egui.egui_input().events.is_empty() {
            context.request_repaint();
        }
        let mut output = context.run_ui(input, |ui| self.panels.show(ui, &mut self.studio));
        self.egui
            .handle_platform_output(&self.window, output.platform_output);
        let shapes = context.tessellate(output.shapes, output.pixels_per_point);
        let delay = output
            .viewport_output
            .get(&egui::ViewportId::ROOT)
            .map_or(Duration::MAX, |viewport| viewport.repaint_delay);
        self.wanted_at = Instant::now().checked_add(delay);
        match self.screen.present(
            &self.window,
            &mut self.studio,
            &shapes,
            &mut output.textures_delta,
        ) {
            true => self.studio.presented(),
            false => self.wanted_at = Some(Instant::now()),
        }
        let mark = if self.studio.workspace.is_saved() {
            ""
        } else {
            "• "
        };
        let title = format!("{mark}{} - glisten", self.studio.title());
        if title != self.title {
            self.window.set_title(&title);
            self.title = title;
        }
        self.serve_requests();
    }

    fn serve_requests(&mut self) {
        for request in self.panels.take_requests() {
            match request {
                Request::Quit => self.is_closed = true,
                Request::ToggleFullScreen => self.window.set_fullscreen(
                    self.window
                        .fullscreen()
                        .is_none()
                        .then_some(Fullscreen::Borderless(None)),
                ),
                Request::LeaveFullScreen => self.window.set_fullscreen(None),
            }
        }
    }
}

/// egui looks for what was pressed where the pointer is last. In a slow frame a drag has moved on by
/// then and would grab the wrong thing, so the moves after a press wait for the next frame.
fn split_off_after_press(events: &mut Vec<egui::Event>) -> Vec<egui::Event> {
    let mut is_pressed = false;
    let first_move = events.iter().position(|event| {
        is_pressed |= matches!(event, egui::Event::PointerButton { pressed: true, .. });
        is_pressed && matches!(event, egui::Event::PointerMoved(_))
    });
    events.split_off(first_move.unwrap_or(events.len()))
}
