//! The live window: a running project, the panels around its picture, and the event loop.
//!
//! Data goes round in one direction:
//!
//! 1. [`state::State`] holds what is true of the open project, in a few parts with one job each.
//! 2. The panels in [`ui`] read it, and send a [`command::Command`] for whatever the user does.
//! 3. The [`controller::Controller`] applies the commands. Nothing else can change the state.
//!
//! A command does the same whoever sends it, be it a key, a menu or a test. Only [`window`] knows of
//! winit and a surface, so all the rest is tested with no display.
//!
//! This folder does not build, draw or edit a pipeline. It asks `live`, `gpu` and `workspace` to.
//! What must outlive a crash, it hands to `recovery`.

mod command;
mod controller;
mod external;
mod headless;
mod sharing;
mod state;
#[cfg(test)]
mod tests;
mod ui;
mod window;
mod wording;

pub use headless::HeadlessWindow;
pub(crate) use window::{Display, Launch};

/// Asks for a redraw, from any thread.
type Waker = std::sync::Arc<dyn Fn() + Send + Sync>;
