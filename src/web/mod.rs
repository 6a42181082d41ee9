//! A project as one web page, which plays it in a browser's WebGPU.
//!
//! All planning is done here. A [`Page`] holds a *program*: the passes of every look, with standard
//! WGSL and WebGPU's own descriptors, in `program/`. The JavaScript in `player/` executes that, and
//! adds only what changes while it plays: the time, the size, the pointer and the visitor's values.
//!
//! The player's files are joined into the page as they stand, so building glisten needs no
//! JavaScript tool, and a visitor can read them. A page asks the network for nothing.
//!
//! Opening a page again is `project/`'s job: it finds the bundle inside.

mod gallery;
mod html;
mod page;
mod program;
mod script;
mod still;

pub(crate) use gallery::Gallery;
pub(crate) use page::{Page, PageOptions};
