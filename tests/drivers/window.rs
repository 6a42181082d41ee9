//! What the real window does when the driver fails.

use std::process::Command;

use super::setup::*;
use crate::support::running::{Running, eventually};
use crate::support::screen::Screen;
use crate::support::*;

const RED: [u8; 3] = [204, 0, 0];
const BLUE: [u8; 3] = [0, 0, 204];

/// What is typed at the end of the file decides the colour.
fn red() -> Scratch {
    let shader = "@fragment fn main() -> @location(0) vec4f { return tint; }
const tint = vec4f(0.8, 0.0, 0.0, 1.0)";
    Scratch::new(&[("p.wgsl", &format!("{shader};"))])
}

fn shows(screen: &Screen, color: [u8; 3]) {
    eventually(color, || screen.pixel(300, 360));
}

/// Leaves the cursor in the editor, before the last semicolon.
fn type_blue(screen: &Screen) {
    screen.act("key ctrl+2");
    eventually(true, || screen.pixel(1000, 600) == [19, 21, 24]);
    screen.act("mousemove 1000 600 click 1");
    screen.act("key ctrl+End Left");
    screen.act("type .bgra");
    shows(screen, BLUE);
}

/// The window with Mesa twice, once faulty and once sound. SwiftShader cannot draw into an Xlib window.
fn with_faulty_first_adapter(project: &Scratch) -> Command {
    let on_both = |arguments: &str, turn: usize| {
        let mut command = project.glisten(arguments);
        let mut drivers = [
            faulty(&Driver::mesa(), project, &mut command),
            Driver::mesa(),
        ];
        drivers.rotate_left(turn);
        use_drivers(&mut command, &drivers);
        command
    };

    // The loader decides the order.
    project.write("faults/no-pipelines", "");
    let (_, said) = outcome(&mut on_both("render p.wgsl --size 1x1 -o out.png", 0));
    std::fs::remove_file(project.path("faults/no-pipelines")).unwrap();
    let is_first = said.contains("cannot run glisten's own shaders");
    on_both("p.wgsl", usize::from(!is_first))
}

/// Returns once the driver has failed in this way.
fn inject(project: &Scratch, fault: &str) {
    let file = format!("faults/{fault}");
    project.write(&file, "");
    eventually(false, || project.path(&file).exists());
}

fn wait_for_rebuild(glisten: &Running) {
    while glisten.rebuilt().is_empty() {}
}

#[test]
fn after_each_reset_the_picture_returns_with_the_unsaved_text() {
    let (screen, project) = (Screen::start(), red());
    let glisten = screen.run(on_faulty_mesa(&project, "p.wgsl"));
    glisten.next("ready");
    type_blue(&screen);
    // A version that has yet to finish a frame would be blamed for the reset.
    wait_for_rebuild(&glisten);

    let mut random = fastrand::Rng::with_seed(12);
    for _ in 0..4 {
        // So that the resets fall into different parts of a frame.
        std::thread::sleep(std::time::Duration::from_millis(random.u64(300..400)));
        glisten.forget_events();
        inject(&project, "reset");
        wait_for_rebuild(&glisten);
        shows(&screen, BLUE);
    }

    // The editor still has the focus and the cursor.
    screen.act("type .bgra");
    shows(&screen, RED);
    screen.act("key ctrl+s");
    eventually(true, || project.text("p.wgsl").ends_with(").bgra.bgra;"));
    assert!(!glisten.has_said("panicked"));
}

#[test]
fn when_no_device_comes_back_the_next_start_has_the_unsaved_text() {
    let (screen, project) = (Screen::start(), red());
    let mut glisten = screen.run(on_faulty_mesa(&project, "p.wgsl"));
    glisten.next("ready");
    type_blue(&screen);
    wait_for_rebuild(&glisten);

    project.write("faults/no-pipelines", "");
    inject(&project, "reset");
    assert_eq!(glisten.wait_for_end().code(), Some(1));
    assert!(glisten.has_said("Your unsaved changes are kept"));

    let glisten = screen.open(&project, "p.wgsl");
    glisten.next("ready");
    screen.act("key ctrl+shift+t");
    shows(&screen, BLUE);
}

#[test]
fn a_reset_does_not_move_the_window_to_another_adapter() {
    let (screen, project) = (Screen::start(), red());
    let glisten = screen.run(with_faulty_first_adapter(&project));
    glisten.next("ready");
    // Only a device of the faulty driver can take the second.
    for _ in 0..2 {
        inject(&project, "reset");
        wait_for_rebuild(&glisten);
        shows(&screen, RED);
    }
}

#[test]
fn a_swapchain_that_cannot_be_made_is_tried_again() {
    let (screen, project) = (Screen::start(), red());
    project.write("faults/no-swapchain", "");
    let glisten = screen.run(on_faulty_mesa(&project, "p.wgsl --no-ui --size 320x400"));
    shows(&screen, RED);
    assert!(!project.path("faults/no-swapchain").exists());

    project.write("faults/no-swapchain", "");
    screen.act("search --name glisten windowsize 640 400");
    eventually(RED, || screen.pixel(630, 390));
    assert!(!project.path("faults/no-swapchain").exists());
    assert!(!glisten.has_said("error"));
}

#[test]
fn the_window_says_that_an_adapter_was_passed_over() {
    let (screen, project) = (Screen::start(), red());
    let command = with_faulty_first_adapter(&project);
    project.write("faults/no-pipelines", "");
    let glisten = screen.run(command);

    let warning = glisten.next("warning")["message"].to_string();
    assert!(warning.contains("cannot run glisten's own shaders"));
    shows(&screen, RED);
}
