//! Executes the values of `frame/` with wgpu.
//!
//! A [`Preparer`] does the slow part on any thread: it builds pipelines and uploads assets, and
//! gives a [`Scene`]. The [`Renderer`] swaps scenes between frames, and owns the targets and buffers
//! that outlive them. A [`Painter`] shows any [`GpuImage`], and a [`Capture`] reads one back.
//!
//! Every object and pass has a label taken from the pipeline file, so that a capture in a graphics
//! debugger reads like that file. No read-back is waited for unless its caller asks.
//!
//! It does not decide what runs, in which order or on what, and it knows no window.

mod adapters;
mod assets;
mod background;
mod bind_groups;
mod blit;
mod builders;
mod cache;
mod capture;
mod device;
mod download;
mod features;
mod health;
mod host_groups;
mod image;
mod job;
mod painter;
mod passes;
mod pipeline;
mod player;
mod precompile;
mod prepare;
mod renderer;
mod reports;
mod scene;
mod store;
#[cfg(test)]
mod tests;
mod timer;
mod trace;

pub(crate) use self::image::GpuImage;
pub(crate) use adapters::{
    adapter_kind, adapter_name, adapters, ask_for_adapter, take_skipped_adapters,
};
pub(crate) use background::BackgroundBuilds;
pub(crate) use blit::blit_shaders;
pub(crate) use capture::Capture;
pub use capture::Texels;
pub(crate) use device::Gpu;
pub(crate) use features::{NEWER_DIRECTX_COMPILER, OPTIONAL_FEATURES};
pub(crate) use job::{FinishedJob, PipelineJob};
pub(crate) use painter::{BlitOptions, Painter};
pub(crate) use passes::color_pass;
pub(crate) use pipeline::FULLSCREEN_WGSL;
pub(crate) use player::{Observer, Tap};
pub(crate) use prepare::{Compiling, Preparer, Unprepared};
pub(crate) use renderer::Renderer;
pub(crate) use scene::Scene;
pub(crate) use timer::Timer;
