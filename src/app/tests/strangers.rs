//! What a project made by someone else could do unasked.

use super::*;
use crate::preset::LoopBudget;

/// A window on the folder `inner`, whose shader lies outside that.
fn with_outside_shader() -> TestWindow {
    let window = TestWindow::new();
    std::fs::create_dir(window.path("inner")).unwrap();
    let pipeline = r#"(size: (64, 32), passes: [(name: "base", shader: "../base.wgsl")])"#;
    std::fs::write(window.path("inner/pipeline.ron"), pipeline).unwrap();
    window.restart("inner")
}

fn files_in_project(window: &TestWindow) -> usize {
    std::fs::read_dir(window.path("inner")).unwrap().count()
}

fn has_sources(window: &TestWindow, name: &str) -> bool {
    assert!(window.path(name).exists());
    Project::locate(Some(&window.path(name))).is_ok()
}

#[test]
fn a_screenshot_lists_an_outside_file_before_anything_is_written() {
    let mut window = with_outside_shader();
    window.press(Modifiers::NONE, Key::F12);
    let real_path = dunce::canonicalize(window.path("base.wgsl")).unwrap();
    assert!(window.has(real_path.to_str().unwrap()));
    window.click("Cancel");
    assert!(window.state().tasks.running().is_empty());
    assert_eq!(files_in_project(&window), 1);

    window.press(Modifiers::NONE, Key::F12);
    window.click("Picture only");
    window.until(|window| window.has("without sources"));
    assert!(!has_sources(&window, "inner/glisten-pipeline-ron.png"));

    window.press(Modifiers::NONE, Key::F12);
    window.click("Include them");
    window.until(|window| window.has("It includes the sources"));
    assert!(has_sources(&window, "inner/glisten-pipeline-ron-2.png"));

    window.press(Modifiers::NONE, Key::F12);
    assert!(
        !window.has("Include them"),
        "once is enough for the same files"
    );
}

#[test]
fn packing_and_saving_into_a_folder_ask_first_too() {
    let mut window = with_outside_shader();
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::P);
    window.click("Pack");
    assert_eq!(files_in_project(&window), 1);
    window.click("Include them");
    window.until(|window| window.has("Packed"));

    window.save_as("copy");
    assert!(!window.path("copy").exists());
    window.click("Include them");
    assert_eq!(window.stored("copy/outside/base.wgsl"), BASE);
}

fn on_bundle_with_budget(budget: &str) -> TestWindow {
    let window = TestWindow::new();
    let pipeline = PIPELINE.replacen('(', &format!("(loop_budget: {budget}, "), 1);
    window.write_bundle("gift.glisten", &pipeline);
    window.restart("gift.glisten")
}

fn running_budget(window: &TestWindow) -> Option<LoopBudget> {
    window.state().plan().description.loop_budget
}

#[test]
fn a_strangers_loop_budget_runs_only_once_the_user_agrees() {
    for (written, budget) in [
        ("Off", LoopBudget::Off),
        ("2000000000", LoopBudget::Iterations(2_000_000_000)),
    ] {
        let mut window = on_bundle_with_budget(written);
        assert_eq!(running_budget(&window), None);
        assert_eq!(window.texel()[0], 0.25);
        window.click("Run it as written");
        window.until(|window| running_budget(window) == Some(budget));
    }

    let modest = on_bundle_with_budget("1000");
    assert_eq!(running_budget(&modest), Some(LoopBudget::Iterations(1000)));
    assert!(!modest.has("Do you trust"));
}

#[test]
fn saving_a_strangers_file_as_a_project_agrees_to_nothing() {
    let mut window = on_bundle_with_budget("Off");
    window.click("Keep the guard");
    assert!(!window.has("Do you trust"));
    window.save_as("copy");
    assert!(
        window
            .stored("copy/pipeline.ron")
            .contains("loop_budget: Off")
    );

    let mut window = window.restart("copy");
    assert_eq!(running_budget(&window), None);
    window.click("Run it as written");
    assert_eq!(
        running_budget(&window.restart("copy")),
        Some(LoopBudget::Off)
    );
}
