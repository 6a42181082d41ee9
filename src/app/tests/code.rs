//! The code editor.

use super::*;

const TEXT: &str = "Text of scale.wgsl";

fn editing() -> TestWindow {
    let mut window = TestWindow::new();
    window.click("Code");
    window.click("scale.wgsl");
    window
}

fn cursor(window: &TestWindow) -> (usize, usize) {
    let editor = &window.controller().panels().editor;
    let place = editor.cursor_place(window.state()).unwrap();
    (place.line(), place.column())
}

#[test]
fn the_picture_follows_the_typing_and_an_error_leads_to_its_place() {
    let mut window = editing();
    window.fill(TEXT, &SCALE.replace("0.5,", "oops,"));
    assert_eq!(window.texel()[0], 0.25);
    window.click("Parameters");
    window.click("Go to error 1");
    assert_eq!(cursor(&window), (3, 60));

    window.harness.event(Event::Text("4.0 * ".into()));
    for _ in 0..4 {
        window.harness.key_press(Key::Delete);
    }
    window.harness.event(Event::Text("1.0".into()));
    window.settle();
    assert_eq!(window.texel()[0], 2.0);
    assert_eq!(window.stored("scale.wgsl"), SCALE);

    while window.state().workspace().can_undo() {
        window.press(Modifiers::COMMAND, Key::Z);
    }
    assert_eq!(window.texel()[0], 0.25);
}

#[test]
fn find_steps_through_the_matches() {
    let mut window = editing();
    window.press(Modifiers::COMMAND, Key::F);
    window.harness.event(Event::Text("PREVIOUS".into()));
    window.settle();
    assert!(window.has("1 of 2"));
    window.press(Modifiers::NONE, Key::Enter);
    window.press(Modifiers::NONE, Key::Escape);
    assert_eq!(cursor(&window), (3, 32));
}

#[test]
fn ctrl_dragging_a_number_changes_it() {
    let mut window = editing();
    let glyph = window
        .harness
        .ctx
        .fonts_mut(|fonts| fonts.glyph_width(&egui::FontId::monospace(12.5), '0'));
    let number =
        window.harness.get_by_label(TEXT).rect().min + vec2(48.0 + 60.5 * glyph, 6.0 + 2.5 * 17.0);
    window.drag(number, number + vec2(50.0, 0.0), Modifiers::COMMAND);
    assert_eq!(
        window.state().workspace().drafts()[0].text,
        SCALE.replace("0.5,", "1.00,")
    );
    assert_eq!(window.texel()[0], 0.5);
}

#[test]
fn a_change_on_disk_under_unsaved_text_loses_neither() {
    let mut window = editing();
    let mine = SCALE.replace("0.5,", "2.0,");
    let theirs = SCALE.replace("0.5,", "4.0,");
    window.fill(TEXT, &mine);
    std::fs::write(window.path("scale.wgsl"), &theirs).unwrap();
    window.until(|window| window.has("changed on disk"));
    assert_eq!(window.texel()[0], 1.0);
    window.click("Take the disk's");
    assert_eq!(window.texel()[0], 2.0);
    assert_eq!(window.stored("scale.wgsl"), theirs);
    assert_eq!(window.stored("scale.mine.wgsl"), mine);
}

#[test]
fn typing_in_every_frame_loses_and_doubles_nothing() {
    let mut window = editing();
    let mut expected = format!("{SCALE}// ");
    window.fill(TEXT, &expected);

    let mut random = fastrand::Rng::with_seed(3);
    for _ in 0..60 {
        let character = random.choice(["a", "a", "é", " ", "."]).unwrap();
        window.frame_with(Event::Text(character.into()));
        expected.push_str(character);
        assert_eq!(window.state().workspace().drafts()[0].text, expected);
    }
}
