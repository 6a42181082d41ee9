//! The ways in which the process ends with no chance to ask: a signal, a panic, or the display closing.
//!
//! Each writes the journal first. None needs the main thread, which may be stuck in the driver.

use std::panic::PanicHookInfo;
use std::sync::mpsc::channel;
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use crate::app::wording::CHANGES_ARE_KEPT;
use crate::live::{exit_now, say};
use crate::recovery::Store;

const FAILURE: u8 = 1;
/// Neither a disk nor a terminal that hangs may keep the process alive.
const PATIENCE: Duration = Duration::from_millis(800);

/// Set while the window is open. The C library calls `on_exit` with no argument to carry it in.
static STORE: Mutex<Option<Store>> = Mutex::new(None);

/// Call once, after the driver has loaded, so that `on_exit` runs before the driver's own clean-up.
pub(super) fn watch(store: Store) {
    set_store(Some(store));
    catch_signals();
    catch_panics();
    // SAFETY: `on_exit` is a plain function, which lasts as long as the process.
    unsafe { libc::atexit(on_exit) };
}

/// The window has closed in the usual way.
pub(super) fn stop_watching() {
    set_store(None);
}

fn set_store(store: Option<Store>) {
    *STORE.lock().unwrap_or_else(PoisonError::into_inner) = store;
}

fn store() -> Option<Store> {
    STORE.lock().unwrap_or_else(PoisonError::into_inner).clone()
}

fn keep_unsaved_changes() {
    let Some(store) = store() else {
        return;
    };
    let (done, is_done) = channel();
    thread::spawn(move || {
        if store.before_exit() {
            say(CHANGES_ARE_KEPT);
        }
        done.send(()).ok();
    });
    is_done.recv_timeout(PATIENCE).ok();
}

#[cfg(unix)]
fn catch_signals() {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};

    let mut wanted = vec![SIGINT, SIGTERM];
    // Under `nohup`, the window must outlive its terminal.
    if !is_ignored(SIGHUP) {
        wanted.push(SIGHUP);
    }
    let Ok(mut signals) = signal_hook::iterator::Signals::new(wanted) else {
        return;
    };
    thread::spawn(move || {
        if let Some(signal) = signals.forever().next() {
            keep_unsaved_changes();
            // Shells and service managers tell from this why the process ended.
            signal_hook::low_level::emulate_default_handler(signal).ok();
            exit_now(FAILURE);
        }
    });
}

#[cfg(unix)]
fn is_ignored(signal: libc::c_int) -> bool {
    // SAFETY: all zeros are a valid `sigaction`, and with no new action the call only fills it in.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}

#[cfg(not(unix))]
fn catch_signals() {
    const INTERRUPTED: u8 = 130;
    let on_interrupt = || {
        keep_unsaved_changes();
        exit_now(INTERRUPTED);
    };
    ctrlc::set_handler(on_interrupt).ok();
}

fn catch_panics() {
    let main_thread = thread::current().id();
    let usual_hook = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if is_about_lost_display(panic) {
            say("The connection to the display was lost.");
            keep_unsaved_changes();
            exit_now(FAILURE);
        }
        if thread::current().id() == main_thread
            && let Some(store) = store()
        {
            store.before_crash();
        }
        usual_hook(panic);
    }));
}

/// winit unwraps the X server's replies, and would panic again while the window is dropped.
fn is_about_lost_display(panic: &PanicHookInfo<'_>) -> bool {
    let is_in_winit = panic
        .location()
        .is_some_and(|place| place.file().contains("winit"));
    let message = panic.payload_as_str().unwrap_or("");
    is_in_winit && (message.contains("Connection") || message.contains("IoError"))
}

/// Xlib calls `exit` when it finds that the server is gone.
extern "C" fn on_exit() {
    if store().is_some() {
        keep_unsaved_changes();
        exit_now(FAILURE);
    }
}
