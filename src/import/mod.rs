//! A Shadertoy export into the files of an ordinary project.
//!
//! The result is a pipeline that anyone could have written by hand, so nothing after this module
//! knows of Shadertoy's format.

mod export;
mod font;
mod media;
mod pipeline;
mod stand_ins;

pub(crate) use export::{Toy, read_export};
pub(crate) use pipeline::convert;
