//! A plan into pipelines, textures and commands.
//!
//! A [`Preparer`] does the slow part on any thread and gives a [`Scene`]. The [`Renderer`] swaps
//! scenes between frames and owns whatever outlives them.

mod alarms;
mod bind_groups;
mod blit;
mod capture;
mod device;
mod download;
mod encode;
mod image;
mod layout;
mod limits;
mod pipeline;
mod prepare;
mod rehearsal;
mod renderer;
mod store;
mod timer;

pub(crate) use self::image::{GpuImage, color_pass};
pub(crate) use alarms::EndlessLoop;
pub(crate) use blit::{BlitOptions, Painter};
pub(crate) use capture::Capture;
pub use capture::Texels;
pub(crate) use device::Gpu;
pub(crate) use prepare::{Chore, Finished, Preparer, Scene};
pub(crate) use renderer::{Observer, Renderer, Tap};
pub(crate) use timer::Timer;
