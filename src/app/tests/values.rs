//! Values that change in every frame.

use super::*;
use crate::app::command::Leaving;
use crate::app::controller::WindowRequest;
use crate::export::{Job, Output};

/// How often the drafts were changed and sent to the build worker.
fn rewrites(window: &TestWindow) -> u64 {
    window.state().project.builds.drafts_sent()
}

fn draft(window: &TestWindow) -> String {
    let state = window.state();
    let file = state.workspace().text(state.project.pipeline_file());
    file.unwrap().text.clone()
}

fn pipeline_with_red(red: &str) -> String {
    let with_red = format!(r#""out", params: {{ "red": {red} }}),"#);
    PIPELINE.replacen(r#""out"),"#, &with_red, 1)
}

/// A window whose draft holds a red of 1, while a red of 2 is pending.
fn with_pending_red() -> TestWindow {
    let mut window = TestWindow::new();
    window.set("red", 1.0);
    window.set("red", 2.0);
    assert_eq!(draft(&window), pipeline_with_red("1"));
    window
}

#[test]
fn a_long_run_of_values_is_written_at_its_start_and_at_rest() {
    let mut window = TestWindow::new();
    for step in 1..=300_u16 {
        window.set("red", f64::from(step));
        window.harness.step();
        assert_eq!(window.texel()[0], f32::from(step) / 2.0);
    }
    assert_eq!(rewrites(&window), 1);
    assert_eq!(draft(&window), pipeline_with_red("1"));
    assert!(window.has("Unsaved changes"));

    window.settle();
    assert_eq!(rewrites(&window), 2);
    assert_eq!(draft(&window), pipeline_with_red("300"));
    assert_eq!(window.texel()[0], 150.0);
}

#[test]
fn values_that_move_together_do_not_write_each_other() {
    let mut window = TestWindow::new();
    for step in 1..=50 {
        window.set("red", f64::from(step));
        window.set("spot", f64::from(2 * step));
        window.harness.step();
    }
    assert_eq!(rewrites(&window), 2);

    window.settle();
    assert_eq!(rewrites(&window), 4);
    assert!(draft(&window).contains(r#""red": 50, "spot": (100, 100)"#));
}

#[test]
fn a_drag_is_written_when_it_rests_and_when_it_ends_and_is_one_undo_step() {
    let mut window = TestWindow::new();
    let slider = window.rect_of(Role::Slider, "red");
    let left = slider.left_center() - vec2(30.0, 0.0);
    let right = slider.right_center() + vec2(30.0, 0.0);
    let move_between = |window: &mut TestWindow, from: Pos2, to: Pos2| {
        for step in 1..=10 {
            window.frame_with(Event::PointerMoved(from.lerp(to, step as f32 / 10.0)));
        }
    };

    window.start_drag(slider.center(), Modifiers::NONE);
    move_between(&mut window, slider.center(), left);
    window.settle();
    assert_eq!(draft(&window), pipeline_with_red("0"));

    move_between(&mut window, left, right);
    window.end_drag(right, Modifiers::NONE);
    assert_eq!(draft(&window), pipeline_with_red("1"));
    assert_eq!(rewrites(&window), 4);

    window.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(draft(&window), PIPELINE);
    assert!(!window.state().workspace().can_undo());
    assert_eq!(window.texel()[0], 0.25);
}

#[test]
fn a_pending_value_is_saved() {
    let mut window = with_pending_red();
    window.controller_mut().apply(Command::Save);
    assert_eq!(window.stored("pipeline.ron"), pipeline_with_red("2"));
    assert!(window.state().project.is_saved());
}

#[test]
fn a_pending_value_is_undone_and_redone() {
    let mut window = with_pending_red();
    window.controller_mut().apply(Command::Undo);
    window.controller_mut().apply(Command::Redo);
    assert_eq!(draft(&window), pipeline_with_red("2"));
}

#[test]
fn a_pending_value_is_exported() {
    let mut window = with_pending_red();
    let job = Job::single_frame(Output::png(&window.path("red.png")), None);
    window
        .controller_mut()
        .apply(Command::Export(Box::new(job)));
    window.until(|window| window.has("Exported"));

    let picture = image::open(window.path("red.png")).unwrap().into_rgb8();
    assert_eq!(picture.get_pixel(0, 0)[0], 255);
}

#[test]
fn a_pending_value_is_unsaved_even_where_the_draft_is_not() {
    let mut window = TestWindow::new();
    std::fs::write(window.path("pipeline.ron"), pipeline_with_red("1")).unwrap();
    window.until(|window| window.texel()[0] == 0.5);
    window.set("red", 1.0);
    window.set("red", 2.0);
    assert!(window.state().workspace().is_saved());
    assert!(!window.state().project.is_saved());

    window.controller_mut().apply(Command::Leave(Leaving::Quit));
    assert_eq!(window.controller_mut().take_window_requests(), []);
    window.settle();
    window.click("Save them");
    assert_eq!(
        window.controller_mut().take_window_requests(),
        [WindowRequest::Quit]
    );
    assert_eq!(window.stored("pipeline.ron"), pipeline_with_red("2"));
}
