//! The history of versions.

use super::*;
use crate::recovery::Entry;

fn entries(window: &TestWindow) -> &[Entry] {
    let history = &window.state().project.keeping.run.history;
    history.entries.as_deref().unwrap_or(&[])
}

fn wait_until_kept(window: &mut TestWindow) {
    window.settle();
    window.until(|window| {
        let latest = entries(window).first().map(|entry| entry.fingerprint);
        latest.is_some() && latest == window.state().project.recorder.current
    });
    window.settle();
}

/// The red in the middle of each thumbnail, the latest first.
fn reds(window: &TestWindow) -> Vec<u8> {
    let red = |entry: &Entry| {
        let picture = image::load_from_memory(entry.thumbnail.as_ref().unwrap()).unwrap();
        picture.into_rgb8().get_pixel(96, 48)[0]
    };
    entries(window).iter().map(red).collect()
}

fn click_row(window: &mut TestWindow, row: usize) {
    let rows: Vec<_> = window
        .harness
        .get_all_by_label_contains("Go back to")
        .collect();
    rows[row].click();
    window.settle();
}

#[test]
fn a_drag_is_one_version_and_going_back_to_another_is_one_step() {
    let mut window = TestWindow::new();
    window.click("History");
    wait_until_kept(&mut window);
    for step in 1..=40 {
        window.set("red", f64::from(step) / 32.0);
        window.harness.step();
    }
    wait_until_kept(&mut window);
    std::fs::write(window.path("scale.wgsl"), SCALE.replace("0.5", "0.25")).unwrap();
    window.until(|window| window.texel()[0] == 0.3125);
    wait_until_kept(&mut window);
    assert_eq!(reds(&window), [80, 159, 64]);
    assert!(window.has("\"red\": 1.25"));

    window.press(Modifiers::COMMAND, Key::S);
    let mut window = window.restart(".");
    window.click("History");
    wait_until_kept(&mut window);
    click_row(&mut window, 2);
    assert_eq!(window.texel()[0], 0.25);
    assert!(window.stored("scale.wgsl").contains("0.25"));

    window.harness.run_steps(40);
    assert_eq!(reds(&window), [80, 159, 64]);
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.texel()[0], 0.3125);
    assert!(window.state().project.is_saved());
}

#[test]
fn a_version_with_an_error_is_not_kept() {
    let mut window = TestWindow::new();
    window.click("History");
    wait_until_kept(&mut window);
    std::fs::write(window.path("scale.wgsl"), "oops").unwrap();
    window.until(|window| window.has("1 error"));
    window.harness.run_steps(40);

    std::fs::write(window.path("scale.wgsl"), SCALE.replace("0.5", "2.0")).unwrap();
    window.until(|window| window.texel()[0] == 1.0);
    wait_until_kept(&mut window);
    assert_eq!(reds(&window), [255, 64]);
}
