//! The live window.
//!
//! The `Studio` is the running project and needs no window. `ui` draws panels over a studio, and
//! `window` ties both to winit and a surface.

mod clock;
mod external;
mod gauges;
mod governor;
mod notice;
mod screen;
mod settings;
mod sharing;
mod studio;
mod thumbnails;
mod ui;
mod viewer;
mod window;

pub(crate) use window::{Display, Launch};

/// Asks for a redraw, from any thread.
type Waker = std::sync::Arc<dyn Fn() + Send + Sync>;
