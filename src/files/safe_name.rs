//! Which names from a stranger's bundle may be written to disk.

const MAX_PATH_BYTES: usize = 1024;
const MAX_PART_BYTES: usize = 255;
const FORBIDDEN_ON_WINDOWS: &str = r#"\:*?"<>|"#;

/// Whether a name stays inside the folder that it is written to, and is a plain file's on every system.
pub(crate) fn is_safe_name(name: &str) -> bool {
    name.len() <= MAX_PATH_BYTES && name.split('/').all(is_safe_part)
}

fn is_safe_part(part: &str) -> bool {
    let is_forbidden = |c: char| c.is_control() || FORBIDDEN_ON_WINDOWS.contains(c);
    // A `.git` folder could hold commands that git would run.
    let is_git = part.eq_ignore_ascii_case(".git");

    !part.is_empty()
        && part.len() <= MAX_PART_BYTES
        // This refuses `.` and `..` too.
        && !part.ends_with(['.', ' '])
        && !part.contains(is_forbidden)
        && !is_windows_device(part)
        && !is_git
}

/// On Windows, `aux.wgsl` is a device just as `AUX` is.
fn is_windows_device(part: &str) -> bool {
    let before_dot = part.split('.').next().unwrap_or("");
    let stem = before_dot.trim_end().to_ascii_uppercase();
    match stem.strip_suffix(|c: char| c.is_ascii_digit()) {
        Some(port) => matches!(port, "COM" | "LPT"),
        None => matches!(stem.as_str(), "CON" | "PRN" | "AUX" | "NUL"),
    }
}
