//! A plan and a moment into a frame's runs and the bytes of their uniforms. No GPU is involved.

mod camera;
mod input;
mod replay;
mod schedule;
mod uniforms;

pub(crate) use camera::CameraState;
pub(crate) use input::{Button, Input, InputEvent, Moment};
pub(crate) use replay::Replay;
pub(crate) use schedule::{Run, Scheduler};
pub(crate) use uniforms::{Values, Writer};
