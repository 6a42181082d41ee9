fn main() -> std::process::ExitCode {
    // Outside a desktop session, Mesa's GPU chooser looks for Wayland and prints an error that is none.
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread has started yet.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
    glisten::run()
}
