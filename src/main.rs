use std::process::ExitCode;

fn main() -> ExitCode {
    if cfg!(target_os = "linux") {
        quieten_mesa();
    }
    glisten::run()
}

/// Outside a desktop session, Mesa's GPU chooser looks for Wayland and prints an error that is none.
fn quieten_mesa() {
    let is_set = |name: &str| std::env::var_os(name).is_some();
    let has_desktop = is_set("XDG_RUNTIME_DIR");
    let user_chose_a_gpu = is_set("MESA_VK_DEVICE_SELECT") || is_set("DRI_PRIME");

    if !has_desktop && !user_chose_a_gpu {
        // SAFETY: no other thread has started yet.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
}
