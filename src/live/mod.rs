//! File events into new scenes, built on a worker and handed over between frames.

mod history;
mod rebuild;
mod report;
#[cfg(test)]
mod tests;
mod watcher;
mod worker;

pub(crate) use report::{Reporter, say};
pub(crate) use worker::{Cause, Live, Purpose, Update};
