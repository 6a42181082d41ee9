//! Gets a new device after a loss, on the same adapter if that comes back.

use std::sync::Arc;
use std::time::{Duration, Instant};

use winit::event_loop::OwnedDisplayHandle;
use winit::window::Window;

use super::screen::{Screen, new_instance};
use crate::files::Diagnostic;
use crate::gpu::{Gpu, adapter_name, adapters};

/// A driver that is resetting takes a few seconds to come back.
const PATIENCE: Duration = Duration::from_secs(10);
const PAUSE_BETWEEN_ATTEMPTS: Duration = Duration::from_millis(200);

/// Nothing else on this thread may still hold anything of the lost device.
pub(super) fn replace(
    lost: Screen,
    display: &OwnedDisplayHandle,
    window: &Arc<Window>,
) -> Result<Screen, Diagnostic> {
    let adapter = lost.gpu.name();
    // Other threads may still be in the driver, so it must not be unloaded.
    let _loaded_driver = lost.gpu.instance.clone();
    lost.close();

    let deadline = Instant::now() + PATIENCE;
    while Instant::now() < deadline {
        // Asking for any adapter now would give the software one, which is never away.
        if is_back(&adapter, display)
            && let Ok(screen) = Screen::new(display, window)
        {
            return Ok(screen);
        }
        std::thread::sleep(PAUSE_BETWEEN_ATTEMPTS);
    }
    Screen::new(display, window)
}

/// An instance lists the adapters as they were when it was made, so each attempt takes a new one.
fn is_back(name: &str, display: &OwnedDisplayHandle) -> bool {
    let instance = new_instance(display);
    adapters(&instance)
        .into_iter()
        .filter(|adapter| adapter_name(adapter) == name)
        .any(|adapter| Gpu::tested(&instance, adapter).is_ok())
}
