//! Rewrites of a module that the host makes before it runs.

mod guard;
mod literals;
mod tables;

pub(crate) use guard::{ALARM_BINDING, add_guard, blamed_loop};
pub(crate) use literals::{LITERALS_BINDING, hoist_literals};
pub(crate) use tables::{FIRST_TABLE_BINDING, move_tables};
