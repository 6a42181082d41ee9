//! Runs a compiler where it can do no harm: on a deep stack, with a panic turned into an error.

use std::sync::Once;
use std::thread;

const THREAD_NAME: &str = "glisten-compiler";
const STACK_BYTES: usize = 64 << 20;

pub(crate) fn isolated<T: Send>(work: impl FnOnce() -> T + Send) -> Result<T, String> {
    static QUIET_HOOK: Once = Once::new();
    QUIET_HOOK.call_once(|| {
        let usual = std::panic::take_hook();
        std::panic::set_hook(Box::new(move |panic| {
            if thread::current().name() != Some(THREAD_NAME) {
                usual(panic);
            }
        }));
    });
    thread::scope(|scope| {
        let worker = thread::Builder::new().name(THREAD_NAME.into()).stack_size(STACK_BYTES).spawn_scoped(scope, work);
        worker.map_err(|error| error.to_string())?.join().map_err(|panic| {
            let message = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
            message.unwrap_or("no message").to_owned()
        })
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_panic_becomes_its_message() {
        assert_eq!(super::isolated(|| -> u32 { panic!("index {} is out", 3) }), Err("index 3 is out".into()));
        assert_eq!(super::isolated(|| 7), Ok(7));
    }
}
