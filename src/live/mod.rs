//! File events into new scenes, built on a worker and handed over between frames.
//!
//! [`Live`] is the handle: it takes unsaved drafts and gives [`Update`]s. Behind it, one worker
//! waits for changes and always reads the files as they are now. So no event that comes during a
//! build is lost, saves that were overtaken are never built, and an older build cannot arrive
//! after a newer one. A build that takes long is not waited for, and a newer save overtakes it.
//! What to run while something is broken is decided in `last_good`, which knows
//! the GPU only as a trait, and so is tested with no driver. The [`Reporter`] tells the terminal.
//!
//! It draws nothing, and never writes a project's files.

mod attempt;
mod endless;
mod exit;
mod handle;
mod last_good;
mod report;
mod scenes;
#[cfg(test)]
mod tests;
mod update;
mod watcher;
mod worker;

pub(crate) use exit::exit_now;
pub(crate) use handle::{Live, Purpose, is_any_worker_running};
pub(crate) use report::{Reporter, say};
pub(crate) use update::{Cause, Update};
