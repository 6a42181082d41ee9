//! Frames into files: stills, numbered sequences, GIFs and video.

mod gif;
mod job;
mod sink;
mod still;
mod video;

pub(crate) use job::{Job, MAX_SUPERSAMPLE};
pub(crate) use sink::{Output, OutputKind};
pub(crate) use still::png_bytes;
