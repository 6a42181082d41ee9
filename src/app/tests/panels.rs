//! The controls, the list of passes, the inspector and the transport.

use super::*;

#[test]
fn each_kind_of_control_changes_the_picture_with_no_rebuild_and_resets() {
    let mut window = TestWindow::new();
    let slider = window.rect_of(Role::Slider, "red");
    window.drag(
        slider.center(),
        slider.right_center() + vec2(30.0, 0.0),
        Modifiers::NONE,
    );
    window
        .harness
        .get_by_role_and_label(Role::ComboBox, "mood")
        .click();
    window.settle();
    window.click("Bright");
    let pad = window.rect_of(Role::Button, "spot");
    window.drag(pad.center(), pad.center_bottom(), Modifiers::NONE);
    assert_eq!(window.texel()[..2], [0.5, 2.0]);
    assert!(window.has("nothing rebuilt") && window.has("Unsaved changes"));

    window.click("Reset red");
    assert_eq!(window.texel()[0], 0.25);
    window.click("Save");
    assert_eq!(
        window.stored("pipeline.ron"),
        PIPELINE.replacen(
            r#""out"),"#,
            r#""out", params: { "mood": "Bright", "spot": (0.5, 1) }),"#,
            1
        )
    );
    assert!(!window.has("Unsaved changes"));
}

#[test]
fn a_value_shows_in_the_very_next_frame_even_while_paused() {
    let mut window = TestWindow::new();
    window.press(Modifiers::NONE, Key::Space);
    let time = window.time();
    window.set("red", 3.0);
    window.controller_mut().draw();
    assert_eq!(window.texel()[0], 1.5);
    assert_eq!(window.time(), time);
}

#[test]
fn passes_are_switched_viewed_moved_added_duplicated_removed_and_undone() {
    let mut window = TestWindow::new();
    window.click("View base alone");
    assert_eq!(
        window.texel()[0],
        0.5,
        "before the next pass overwrites the pair"
    );
    window.press(Modifiers::NONE, Key::Escape);
    for expected in [0.5, 0.25] {
        window.click("Run scale");
        assert_eq!(window.texel()[0], expected);
    }

    let grip = |label: &str| window.rect_of(Role::Button, label).left_top() + vec2(30.0, 10.0);
    let from = grip("Pass scale");
    let to = grip("Pass base");
    window.drag(from, to, Modifiers::NONE);
    assert_eq!(window.passes(), ["scale", "base"]);
    assert_eq!(window.texel()[0], 0.5);

    for label in [
        "Add",
        "Add vignette",
        "More for scale",
        "Duplicate",
        "More for base",
        "Remove",
    ] {
        window.click(label);
    }
    assert_eq!(window.passes(), ["scale", "scale_2", "vignette"]);
    window.until(|window| {
        window
            .state()
            .view
            .readbacks
            .pass_times
            .contains_key("vignette")
    });
    window.click("Save");
    assert!(
        window
            .stored("vignette.wgsl")
            .contains("Shades the corners")
    );

    for _ in 0..4 {
        window.press(Modifiers::COMMAND, Key::Z);
    }
    window.click("Save");
    assert_eq!(window.stored("pipeline.ron"), PIPELINE);
    window.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(window.passes(), ["scale", "base"]);
}

#[test]
fn the_inspector_reads_exact_texels_counts_nans_and_zooms_about_the_pointer() {
    let mut window = TestWindow::new();
    window
        .harness
        .get_by_role_and_label(Role::CheckBox, "broken")
        .click();
    window.click("Inspector");
    window.until(|window| window.has("NaN in 50.00% of the texels"));
    let image = window.image_rect();
    window.harness.hover_at(image.min + vec2(40.5, 7.5));
    window.until(|window| window.has("Texel 40, 7") && window.has("R 0.25") && window.has("B 7.5"));

    window.harness.event(Event::MouseWheel {
        unit: egui::MouseWheelUnit::Line,
        delta: vec2(0.0, 10.0),
        phase: egui::TouchPhase::Move,
        source: egui::MouseWheelSource::Wheel,
        modifiers: Modifiers::NONE,
    });
    window.settle();
    assert!(window.has("931%") && window.has("Texel 40, 7"));
}

#[test]
fn the_side_panel_keeps_its_width() {
    let mut window = TestWindow::new();
    let left_edge = |window: &TestWindow| window.harness.get_by_label("Parameters").rect().left();
    let before = left_edge(&window);
    window.harness.run_steps(30);
    assert_eq!(left_edge(&window), before);
}

#[test]
fn the_transport_pauses_steps_and_rewinds() {
    let mut window = TestWindow::new();
    window.click("Pause or play");
    let paused_at = window.time();
    window.until(|window| !window.controller().wants_frame());
    window.click("Step one frame");
    assert_eq!(window.time(), paused_at + 1.0 / 60.0);
    window.click("Reset time and clear buffers");
    assert_eq!(window.time(), 0.0);
    window.click("64 × 32");
    window.click("50%");
    assert_eq!(window.state().playback.renderer.size(), [32, 16]);
}

#[test]
fn the_pointer_reaches_shaders_only_over_the_picture() {
    let mut window = TestWindow::new();
    let image = window.image_rect();
    window.harness.hover_at(image.min + vec2(16.0, 4.0));
    window.settle();
    assert_eq!(window.texel()[3], 0.25);
    let slider = window.rect_of(Role::Slider, "red");
    window.drag(slider.center(), image.center(), Modifiers::NONE);
    assert_eq!(window.texel()[3], 0.25);
    assert_eq!(window.state().playback.input.drag.x, 0.0);
}

#[test]
fn hidden_panels_draw_and_make_nothing_and_one_key_lists_the_shortcuts() {
    let mut window = TestWindow::new();
    window.press(Modifiers::NONE, Key::Tab);
    assert!(!window.has("Passes") && !window.state().view.readbacks.is_busy());
    window.press(Modifiers::NONE, Key::F1);
    assert!(window.has("Hide or show the panels"));
    window.press(Modifiers::NONE, Key::Escape);
    window.press(Modifiers::NONE, Key::Tab);
    assert!(window.has("Passes"));
}
