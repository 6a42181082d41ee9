//! The window itself: winit's event loop, a surface, and when to draw.
//!
//! [`Display::run`] opens an [`OpenWindow`] for a [`Launch`], and passes it events until it closes. A frame
//! is drawn only when something wants one, so a paused or hidden window sleeps.
//!
//! Nothing here knows what a key or a panel does. That is the controller's, which needs no window.

mod alarm;
mod arrangement;
mod contents;
mod ending;
mod event_order;
mod open_window;
mod pacing;
mod reconnect;
mod screen;
mod startup;

use std::path::PathBuf;
use std::sync::Arc;

use winit::application::ApplicationHandler;
use winit::error::EventLoopError;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoop};
use winit::window::WindowId;

use super::Waker;
use crate::files::Diagnostic;
use crate::live::Reporter;
use crate::preset::Size;
use crate::project::Project;
use alarm::Alarm;
use open_window::OpenWindow;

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
        if lacks_display_variables() {
            return Err("neither DISPLAY nor WAYLAND_DISPLAY is set".into());
        }

        // winit panics when a keyboard library is missing.
        let connected = crate::shader::without_panic(new_event_loop)
            .map_err(|why| format!("{why}; `./dev run` installs what is missing"))?;
        match connected {
            Ok(event_loop) => Ok(Display(event_loop)),
            Err(error) => {
                // Its messages start with a place in its own code.
                let message = error.to_string();
                let reason = message.rsplit(": ").next().unwrap_or_default();
                Err(reason.to_owned())
            }
        }
    }

    pub fn run(self, launch: Launch) -> Result<(), Diagnostic> {
        let Display(event_loop) = self;
        let proxy = event_loop.create_proxy();
        let wake: Waker = Arc::new(move || {
            // It fails only when the loop has ended.
            proxy.send_event(()).ok();
        });
        let mut handler = Handler {
            launch: Some(launch),
            window: None,
            failure: None,
            alarm: cfg!(windows).then(|| Alarm::start(wake.clone())),
            wake,
        };

        let outcome = event_loop.run_app(&mut handler);
        ending::stop_watching();
        outcome.map_err(|error| Diagnostic::new(format!("the window failed: {error}")))?;
        match handler.failure {
            Some(fault) => Err(fault),
            None => Ok(()),
        }
    }
}

fn new_event_loop() -> Result<EventLoop<()>, EventLoopError> {
    let mut builder = EventLoop::builder();
    // That menu takes Cmd+Q, and ends the process with no chance to ask about unsaved changes.
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(&mut builder, false);
    builder.build()
}

fn lacks_display_variables() -> bool {
    let needs_one = cfg!(all(unix, not(target_os = "macos")));
    let is_unset = |name: &str| std::env::var_os(name).is_none_or(|value| value.is_empty());
    let names = ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"];
    needs_one && names.into_iter().all(is_unset)
}

struct Handler {
    /// Until the window opens.
    launch: Option<Launch>,
    /// The loop ends when there is none.
    window: Option<OpenWindow>,
    failure: Option<Diagnostic>,
    /// Only where the system can take the event loop over.
    alarm: Option<Alarm>,
    wake: Waker,
}

impl Handler {
    fn keep(&mut self, opened: Result<OpenWindow, Diagnostic>) {
        match opened {
            Ok(window) => self.window = Some(window),
            Err(fault) => self.failure = Some(fault),
        }
    }

    /// Does what `about_to_wait` would, in case that does not come.
    fn schedule_by_alarm(&mut self) {
        if let Some(alarm) = &self.alarm
            && let Some(window) = &mut self.window
        {
            alarm.set(window.schedule());
        }
    }

    fn replace_lost_device(&mut self) {
        if let Some(window) = self.window.take_if(|window| window.has_lost_device()) {
            self.keep(window.on_new_device());
        }
    }
}

impl ApplicationHandler for Handler {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if let Some(launch) = self.launch.take() {
            self.keep(OpenWindow::new(event_loop, launch, self.wake.clone()));
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, (): ()) {
        if let Some(window) = &mut self.window {
            window.want_frame();
        }
        self.schedule_by_alarm();
    }

    fn window_event(&mut self, _: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        if let Some(window) = &mut self.window {
            window.handle(&event);
        }
        self.window.take_if(|window| window.is_closed());
        self.replace_lost_device();
        self.schedule_by_alarm();
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        // A hidden window gets no events, and can lose its device all the same.
        self.replace_lost_device();
        let Some(window) = &mut self.window else {
            event_loop.exit();
            return;
        };

        let flow = window.schedule();
        event_loop.set_control_flow(flow);
        if let Some(alarm) = &self.alarm {
            alarm.set(flow);
        }
    }
}
