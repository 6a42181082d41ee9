//! Tests on the real driver and the real binary. They are one crate, which links faster than many.

mod architecture;
mod command_line;
#[cfg(target_os = "linux")]
mod drivers;
mod export;
mod geometry;
mod glsl;
mod loops;
mod lsp;
mod mistakes;
mod ocean;
mod passes;
mod presets;
mod probe;
#[cfg(target_os = "linux")]
mod recovery;
mod reload;
mod sharing;
mod support;
mod version_1;
#[cfg(target_os = "linux")]
mod wayland;
mod web;
#[cfg(target_os = "linux")]
mod window;
