//! glisten is a playground for live-coding WGSL. This library is its program, [`run`], and a small
//! way to draw a pipeline from Rust, [`Offscreen`].
//!
//! ```
//! let mut ocean = glisten::Offscreen::open("ocean", [154, 108], &["ocean.wave_height=0.5"])?;
//! ocean.draw(2.0, 1.0 / 60.0)?;
//! assert_eq!(ocean.picture()?.size, [154, 108]);
//! # Ok::<(), glisten::Error>(())
//! ```

// Each module uses only those above it, which tests/architecture.rs checks. The blank lines keep
// rustfmt from sorting them.
mod files;

mod preset;

mod shader;

mod editing;

mod asset;

mod plan;

mod project;

mod language;

mod lsp;

mod frame;

mod gpu;

mod live;

mod probe;

mod export;

mod share;

mod web;

mod workspace;

mod recovery;

mod app;

mod cli;

mod offscreen;

#[cfg(test)]
mod fuzz;

/// For `cargo bench --bench typing` alone.
#[doc(hidden)]
pub use app::HeadlessWindow;
pub use cli::run;
pub use gpu::Texels;
pub use offscreen::{Error, Offscreen};
