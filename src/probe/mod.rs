//! The values that a shader computes at one pixel, thread or vertex, from the real GPU.
//!
//! A [`Probe`] says where to look. It runs the pipeline with one pass traced by the instrument in
//! `shader/instrument/trace/`, and gives a `Trace`, which prints as a table or as JSON.
//!
//! The traced pass runs in place of the plain one, so nothing is drawn or stepped twice.

mod aim;
mod report;
mod run;
#[cfg(test)]
mod tests;
mod trace;

pub(crate) use aim::Subject;
pub(crate) use run::Probe;
