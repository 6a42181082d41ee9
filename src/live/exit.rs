//! Ending the process while a driver is still at work.

use std::io::Write;

use crate::files::remove_unfinished_files;

/// Runs no destructor and unloads nothing, since a driver crashes when that happens under a thread
/// that is still compiling.
pub(crate) fn exit_now(status: u8) -> ! {
    remove_unfinished_files();
    std::io::stdout().flush().ok();
    // SAFETY: it takes no pointer, and never returns.
    unsafe { libc::_exit(status.into()) }
}
