//! A description, its shaders and its assets into a [`Plan`]: what runs, reads and writes.
//!
//! [`build`] takes the [`Ingredients`] that a project's files gave, and reports every [`Fault`] at
//! once. In the plan, names have become typed handles into one table of [`Resources`], and each
//! pass that runs is an [`ActivePass`] whose variables are all [`Bound`].
//!
//! A plan is the same on every GPU and at every size, so `check` needs neither. It says nothing of
//! frames, which are the business of `frame/`, and reads no file.

mod bind;
mod build;
mod declare;
mod flow;
mod limits;
mod memory;
mod miniature;
mod model;
mod outputs;
mod report;
mod resources;
mod settings;
mod stages;
#[cfg(test)]
mod tests;

pub(crate) use build::{Fault, Ingredients, build};
pub(crate) use memory::human_bytes;
pub(crate) use model::{
    ActivePass, Bound, DEFAULT_SIZE, ImageId, PassControls, PassId, Plan, Reading, Setting,
};
pub(crate) use resources::{
    BufferId, Handle, MeshId, PlannedBuffer, PlannedMesh, PlannedTarget, PlannedTexture, Resource,
    ResourceId, Resources, TargetId, TextureId,
};
