//! A description, its shaders and its assets into a [`Plan`]: what runs, reads and writes.
//!
//! Plain data; no GPU is involved.

mod bind;
mod build;
mod miniature;
mod model;
mod outputs;
mod report;
mod resources;
mod settings;
#[cfg(test)]
mod tests;

pub(crate) use build::{Fault, Ingredients, build};
pub(crate) use model::*;
pub(crate) use report::human_bytes;
