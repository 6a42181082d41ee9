//! The language service, in the editor.

use super::*;

/// With the caret before the `0.5`, and a space between them.
fn at_the_factor() -> TestWindow {
    let mut window = editing();
    window.go_to_line("3:60");
    window.type_keys(" ");
    window.tap(PLAIN, Key::ArrowLeft);
    window
}

#[test]
fn completion_follows_the_typing_and_tab_takes_it_before_it_shows() {
    let mut window = at_the_factor();
    window.harness.input_mut().events.extend([
        Event::Text("f".into()),
        Event::Text("ram".into()),
        Event::Text("e".into()),
        Event::Text(".".into()),
        Event::Text("t".into()),
        key_event(PLAIN, Key::Tab),
    ]);
    window.type_keys(" * frame.");
    window.settle();
    assert!(window.has("delta") && window.has("mouse"));

    window.type_keys("del");
    window.settle();
    assert!(!window.has("mouse"));
    window.type_keys("\n *");
    assert!(
        window
            .code()
            .contains("vec4f(frame.time * frame.delta * 0.5,"),
        "{}",
        window.code()
    );
}

#[test]
fn escape_closes_the_list_and_leaves_the_keys_in_the_text() {
    let mut window = at_the_factor();
    window.type_keys("smoo");
    window.settle();
    assert!(window.harness.query_by_label("smoothstep").is_some());
    window.tap(PLAIN, Key::Escape);
    window.tap(PLAIN, Key::Escape);
    window.type_keys("\n");
    assert!(window.code().contains("smoo\n"));
}

#[test]
fn a_library_function_brings_its_include_and_leads_to_the_library_and_back() {
    let mut window = at_the_factor();
    window.type_keys("value_noi");
    window.settle();
    window.click("value_noise");
    window.type_keys("(pos.xy) * ");
    window.settle();
    assert!(window.code().starts_with("#include <noise>\n"));
    assert!(window.state().diagnostics().is_empty());

    window.tap(CTRL, Key::F);
    window.type_keys("value_noise");
    window.tap(PLAIN, Key::Escape);
    let before = cursor(&window);
    window.press(PLAIN, Key::F12);
    let library = window.code();
    assert!(
        window.has("This file is built in")
            && window.place().source_line().starts_with("fn value_noise(")
    );
    window.type_keys("x\n");
    assert_eq!(window.code(), library);

    window.press(Modifiers::ALT, Key::ArrowLeft);
    assert!(window.has(TEXT) && cursor(&window) == before);
}

#[test]
fn a_call_shows_its_signature_and_a_resting_pointer_a_description() {
    let mut window = at_the_factor();
    window.type_keys("clamp(");
    window.settle();
    assert!(window.has("fn clamp("));
    window.tap(PLAIN, Key::Escape);
    assert!(!window.has("fn clamp("));

    window.frame_with(Event::PointerMoved(window.place_of(3, 15)));
    window.until(|window| window.has("fn textureLoad("));
}

#[test]
fn a_rename_reaches_the_pipeline_file_and_is_one_step_to_undo() {
    let mut window = TestWindow::new();
    window.set("red", 0.25);
    window.press(CTRL, Key::S);
    window.press(CTRL, Key::Num2);
    window.go_to_line("4:6");

    window.press(SHIFT, Key::F12);
    assert!(window.has("params.red + odd") && window.has("\"red\""));
    window.tap(PLAIN, Key::Escape);

    window.tap(PLAIN, Key::F2);
    window.type_keys("mood\n");
    assert!(window.has("New name for red") && window.state().project.is_saved());
    window.tap(CTRL, Key::A);
    window.type_keys("warmth\n");
    window.settle();
    assert_eq!(
        window.code(),
        BASE.replace("red:", "warmth:").replace(".red", ".warmth")
    );
    assert_eq!(
        window.state().project.unsaved_file_names(),
        ["base.wgsl", "pipeline.ron"]
    );
    assert_eq!((window.texel()[0], cursor(&window).0), (0.125, 4));

    window.press(CTRL, Key::Z);
    assert!(window.state().project.is_saved());
}

#[test]
fn the_outline_and_the_list_of_files_jump() {
    let mut window = editing();
    window.tap(CTRL, Key::P);
    window.type_keys("bas\n");
    window.tap(CTRL | SHIFT, Key::O);
    window.type_keys("mai\n");
    assert!(window.has("Text of base.wgsl"));
    assert_eq!(cursor(&window), (15, 14));
}

#[test]
fn a_key_right_after_a_jump_opens_its_field_and_the_text_gets_none_of_the_name() {
    let mut window = editing();
    window.tap(CTRL, Key::G);
    window.type_keys("2:39");
    window.frame_with(key_event(PLAIN, Key::Enter));
    window.frame_with(key_event(PLAIN, Key::F2));
    window.type_keys("place\n");
    assert_eq!(
        window.code(),
        SCALE.replace("pos:", "place:").replace("pos.", "place.")
    );
}

#[test]
fn a_quick_fix_is_taken_by_key_or_by_button_even_after_typing_elsewhere() {
    let mut window = editing();
    let misspelt = SCALE.replace("(previous", "(previos");
    window.fill(TEXT, &misspelt);
    window.until(|window| window.has("Go to error 1"));
    window.click("Write `previous`");
    assert_eq!(window.code(), SCALE);

    window.fill(TEXT, &misspelt);
    window.tap(PLAIN, Key::F8);
    assert_eq!(cursor(&window), (3, 24));
    let fix = window.state().diagnostics()[0].fixes[0].clone();
    window.tap(CTRL, Key::Period);
    window.type_keys("\n");
    assert_eq!(window.code(), SCALE);

    window.controller_mut().apply(Command::Mend(fix.clone()));
    window.settle();
    assert!(window.code() == SCALE && window.has("has changed in that place"));
    window.fill(TEXT, &format!("// é\n{misspelt}"));
    window.controller_mut().apply(Command::Mend(fix));
    assert_eq!(window.code(), format!("// é\n{SCALE}"));
}

#[test]
fn a_swatch_opens_a_picker_that_rewrites_the_numbers() {
    let mut window = editing_text(&SCALE.replace(
        "* vec4f(0.5, 1.0, 1.0, 1.0)",
        "*\n vec4f(vec3f(1.0, 0.0, 0.0), 1.0)",
    ));
    let before = window.code();
    // The picker's copy button is an emoji, for which not every system has a font.
    let context = &window.harness.ctx;
    context.set_missing_glyph_policy(egui::MissingGlyphPolicy::Tofu);
    window.click("Colour 1.0, 0.0, 0.0");
    let area = window
        .harness
        .ctx
        .memory(|memory| memory.area_rect(egui::Id::unique("colour picker")));
    let middle = area.unwrap().center();
    window.drag(middle, middle + vec2(10.0, 10.0), PLAIN);

    let code = window.code();
    let numbers = code
        .split("vec3f(")
        .nth(1)
        .unwrap()
        .split(')')
        .next()
        .unwrap();
    let color: Vec<f32> = numbers
        .split(", ")
        .map(|number| number.parse().unwrap())
        .collect();
    assert!(
        color[0] < 1.0 && color[1] < color[0] && color[1] == color[2],
        "{color:?}"
    );
    assert!((window.texel()[0] - 0.5 * color[0]).abs() < 1e-3);

    window.tap(CTRL, Key::Z);
    assert_eq!(window.code(), before);
}
