//! Frames into files: stills, numbered sequences, GIFs and video.
//!
//! - A [`Job`] says which frames to draw, and draws them at a fixed time step.
//! - An [`Output`] is what a file's name asks for. It opens a `Sink`, which takes the frames one by one.
//!
//! Sinks take frames as they come, so memory does not grow with the length of a clip. Each writes to a
//! temporary file, so an export that fails leaves the older file in place. Video goes through the user's
//! ffmpeg, which keeps codecs out of the binary.
//!
//! Values are saved as the shader wrote them: there is no tone mapping and no colour conversion here.

mod ffmpeg;
mod gif;
mod job;
mod numbering;
mod output;
mod probe;
mod sink;
mod still;
mod video;

pub(crate) use job::{Job, MAX_SUPERSAMPLE};
pub(crate) use output::{Output, OutputKind};
pub(crate) use probe::probe_ffmpeg;
pub(crate) use still::png_bytes;
