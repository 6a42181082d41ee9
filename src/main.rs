fn main() -> std::process::ExitCode {
    // Outside a desktop session, Mesa's GPU chooser looks for Wayland and prints an error that is none.
    let is_unset = |name: &str| std::env::var_os(name).is_none();
    if cfg!(target_os = "linux")
        && ["XDG_RUNTIME_DIR", "MESA_VK_DEVICE_SELECT", "DRI_PRIME"]
            .into_iter()
            .all(is_unset)
    {
        // SAFETY: no other thread has started yet.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
    glisten::run()
}
