//! Web pages: as files, and in real Chromium.

#[cfg(target_os = "linux")]
mod browser;
mod files;
#[cfg(target_os = "linux")]
mod hardships;
#[cfg(target_os = "linux")]
mod pictures;
#[cfg(target_os = "linux")]
mod visitors;

/// Tests of the player's parts that need no browser.
#[cfg(unix)]
#[test]
fn the_players_own_tests_pass() {
    let folder = crate::support::repository("tests/web/player");
    let files = std::fs::read_dir(folder).unwrap().flatten();
    let output = std::process::Command::new("node")
        .arg("--test")
        .args(files.map(|file| file.path()))
        .output()
        .expect("`./dev test` installs Node.js");
    let said = String::from_utf8_lossy(&output.stdout);
    assert!(output.status.success(), "{said}");
}
