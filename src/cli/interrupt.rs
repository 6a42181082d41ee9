//! Ctrl-C and its kin, for the commands that draw with no window.

use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::live::exit_now;

/// How long a command gets to stop by itself. It cannot while the driver compiles or draws.
const GRACE: Duration = Duration::from_millis(400);

pub(super) static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// Asks the command to stop, and ends the process with `status` if it has not soon.
pub(super) fn catch_interrupts(status: u8) {
    let on_interrupt = move || {
        INTERRUPTED.store(true, Ordering::Relaxed);
        std::thread::sleep(GRACE);
        exit_now(status);
    };
    ctrlc::set_handler(on_interrupt).ok();
}
