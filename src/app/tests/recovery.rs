//! Unsaved changes that outlive the window.

use egui_kittest::kittest::By;

use super::*;

fn type_in_scale(window: &mut TestWindow, factor: &str) {
    window.click("Code");
    window.click("scale.wgsl");
    window.fill("Text of scale.wgsl", &SCALE.replace("0.5", factor));
}

/// After a run that typed a factor of 2, and held a slider at a red of 3.
fn after_a_death() -> TestWindow {
    let mut window = TestWindow::new();
    type_in_scale(&mut window, "2.0");
    window.set("red", 1.0);
    window.set("red", 3.0);
    window.restart(".")
}

#[test]
fn typing_and_a_held_slider_are_offered_back_as_one_step() {
    let mut window = after_a_death();
    assert!(window.has("pipeline.ron and scale.wgsl"));
    assert_eq!(window.texel()[0], 0.25);

    window.click("Restore");
    assert_eq!(window.texel()[0], 6.0);
    assert_eq!(window.stored("scale.wgsl"), SCALE);
    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(window.texel()[0], 0.25);

    window.press(Modifiers::COMMAND, Key::Y);
    window.press(Modifiers::COMMAND, Key::S);
    assert!(!window.restart(".").has("Restore"));
}

#[test]
fn neither_later_nor_a_slip_on_discard_loses_the_changes() {
    let mut window = after_a_death();
    window.click("Later");
    assert!(!window.has("Restore"));
    window.press(Modifiers::COMMAND, Key::Q);

    let mut window = window.restart(".");
    window.click("Later");
    window.click("Recover…");
    window.click("Discard");
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::T);
    assert_eq!(window.texel()[0], 6.0);

    window.press(Modifiers::COMMAND, Key::Q);
    window.click("Discard them");
    assert!(!window.restart(".").has("Restore"));
}

#[test]
fn another_project_leads_to_the_changes() {
    let mut window = after_a_death().restart("base.wgsl");
    assert!(window.has("unsaved changes to recover") && !window.has("Restore"));

    let name = window
        .folder
        .path()
        .file_name()
        .unwrap()
        .to_str()
        .unwrap()
        .to_owned();
    window.click("Project");
    window.click("Recover");
    let entry = By::new().role(Role::Button).label_contains(&name);
    window.harness.get(entry).click();
    window.settle();
    window.click("Restore");
    assert_eq!(window.texel()[0], 6.0);
}

#[test]
fn a_lone_shader_and_a_bundle_keep_their_changes_too() {
    let mut window = TestWindow::new();
    window.write_bundle("gift.glisten", PIPELINE);

    for (source, expected) in [("base.wgsl", 0.75), ("gift.glisten", 0.375)] {
        window = window.restart(source);
        window.set("red", 0.75);
        window = window.restart(source);
        window.click("Restore");
        assert_eq!(window.texel()[0], expected, "{source}");
    }
}

#[test]
fn a_lone_shaders_work_moves_to_its_pipeline_file_once_that_is_saved() {
    let mut window = TestWindow::new().restart("base.wgsl");
    window.set("red", 0.75);
    window.press(Modifiers::COMMAND, Key::S);
    window.set("red", 1.0);

    let mut window = window.restart("base.ron");
    assert_eq!(window.texel()[0], 0.75);
    window.click("Restore");
    assert_eq!(window.texel()[0], 1.0);
}

#[test]
fn a_version_that_lost_the_gpu_is_held_back_until_it_is_asked_for() {
    let mut window = TestWindow::new();
    let deadly = Command::TypeText {
        path: crate::files::FilePath::disk(window.path("scale.wgsl")),
        text: SCALE.replace("0.5", "2.0"),
    };
    window.controller_mut().apply(deadly);
    // The build arrives, and no frame of it is drawn.
    while !window.state().project.builds.awaits_report() {
        window
            .controller_mut()
            .begin_frame(Instant::now(), FRAME_TIME);
    }
    let mut window = window.on_new_device();
    window.until(|window| window.has("This version is held back"));

    window = window.restart(".");
    window.click("Restore");
    assert!(window.has("This version is held back"));
    assert_eq!(window.texel()[0], 0.25);

    let bundle = window.path("deadly.glisten");
    window.controller_mut().apply(Command::Pack(bundle));
    assert!(window.state().tasks.running().is_empty());

    window.click("Run it anyway");
    assert_eq!(window.texel()[0], 1.0);
}

#[test]
fn a_journal_that_cannot_be_written_gives_one_notice() {
    let mut window = TestWindow::new();
    std::fs::rename(window.path(".state"), window.path(".moved")).unwrap();
    std::fs::write(window.path(".state"), "in the folder's way").unwrap();

    window.set("red", 1.0);
    window.until(|window| window.has("A crash would lose"));
    window.press(Modifiers::NONE, Key::F12);
    window.until(|window| window.has("Saved "));
    window.set("red", 2.0);
    window.settle();
    assert!(window.has("with no backup") && !window.has("A crash would lose"));
}
