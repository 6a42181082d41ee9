//! Runs other people's code where it can do no harm: a panic becomes an error, and prints nothing.

use std::any::Any;
use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::thread;

const STACK_BYTES: usize = 64 << 20;

thread_local! {
    static EXPECTING_PANIC: Cell<bool> = const { Cell::new(false) };
}

/// `Err` is the panic's message.
pub(crate) fn without_panic<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    static QUIET_HOOK: Once = Once::new();
    QUIET_HOOK.call_once(silence_expected_panics);

    let was_expecting = EXPECTING_PANIC.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    EXPECTING_PANIC.set(was_expecting);
    outcome.map_err(message_of)
}

/// Also on a deep stack, since compilers recurse as deep as their input nests.
pub(crate) fn isolated<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, String> {
    thread::scope(|scope| {
        let worker = thread::Builder::new()
            .stack_size(STACK_BYTES)
            .spawn_scoped(scope, || without_panic(work))
            .map_err(|error| error.to_string())?;
        match worker.join() {
            Ok(outcome) => outcome,
            Err(_) => Err("its thread failed".to_owned()),
        }
    })
}

fn silence_expected_panics() {
    let usual_hook = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if !EXPECTING_PANIC.get() {
            usual_hook(panic);
        }
    }));
}

fn message_of(panic: Box<dyn Any + Send>) -> String {
    if let Some(message) = panic.downcast_ref::<String>() {
        return message.clone();
    }
    if let Some(message) = panic.downcast_ref::<&str>() {
        return (*message).to_owned();
    }
    "no message".to_owned()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_panic_becomes_its_message() {
        assert_eq!(
            super::isolated(|| -> u32 { panic!("index {} is out", 3) }),
            Err("index 3 is out".into())
        );
        assert_eq!(super::isolated(|| 7), Ok(7));
    }
}
