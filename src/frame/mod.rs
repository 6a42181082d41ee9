//! A plan into all that a GPU is told to do, as plain, serialisable values.
//!
//! | question | answer |
//! |---|---|
//! | what to create | a [`PipelineSpec`] for each pass, a [`TextureUpload`] for each texture, and a [`Provision`] for each row of the table of resources |
//! | what to bind | a [`PassSpec`] for each pass |
//! | what to run and copy | a [`Frame`]: the bytes of its uniforms, and a list of [`Command`]s |
//!
//! The [`Composer`] keeps what outlasts a frame, such as which `once` passes have run, and turns a
//! [`Moment`] and the [`Input`] into the next frame. All that it knows of a device is its
//! [`Capabilities`].
//!
//! So every decision is tested with no driver, and a player in another language needs only to
//! execute these values, as `gpu/` does. Nothing here creates a GPU object or reads a clock.

mod camera;
mod capabilities;
mod commands;
mod composer;
mod findings;
mod image;
mod input;
mod inventory;
mod once;
mod pass;
mod pipeline;
mod replay;
mod run;
mod schedule;
#[cfg(test)]
mod tests;
mod uniforms;
mod values;

pub(crate) use capabilities::Capabilities;
pub(crate) use commands::{Command, Frame, Invocation, Upload};
pub(crate) use composer::Composer;
pub(crate) use findings::EndlessLoop;
pub(crate) use image::{ImageSpec, TextureUpload};
pub(crate) use input::{Button, Input, InputEvent, Moment};
pub(crate) use inventory::{Provision, TargetSpec};
pub(crate) use pass::{Bind, DrawSpec, Geometry, PassSpec, SamplerSpec};
pub(crate) use pipeline::{DrawState, PipelineSpec, SampleKind, SamplerKind, Slot, SlotKind};
pub(crate) use replay::Replay;
pub(crate) use run::RunSpec;
pub(crate) use schedule::Stepping;
pub(crate) use uniforms::padded_size;
pub(crate) use values::Values;
