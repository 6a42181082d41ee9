//! What differs from one system to the next.

use egui::os::OperatingSystem;

use super::*;

#[test]
fn on_a_mac_the_labels_say_cmd_and_cmd_q_asks_about_unsaved_changes() {
    let cmd = Modifiers::MAC_CMD | Modifiers::COMMAND;
    let mut window = TestWindow::new();
    window.harness.ctx.set_os(OperatingSystem::Mac);
    window.set("red", 0.25);

    window.press(Modifiers::NONE, Key::F1);
    assert!(window.has("Cmd+Q") && window.has("Cmd+drag"));
    assert!(!window.has("Ctrl"));

    window.press(cmd, Key::Q);
    assert!(window.has("Save your changes?"));
    assert_eq!(window.controller_mut().take_window_requests(), []);
}
