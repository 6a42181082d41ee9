//! What hands expect of the keys and the pointer.

use egui::os::OperatingSystem;
use egui::{ImeEvent, OutputCommand};

use super::*;

fn copied(window: &mut TestWindow, event: Event) -> String {
    window.frame_with(event);
    let commands = &window.harness.output().platform_output.commands;
    let text = commands.iter().find_map(|command| match command {
        OutputCommand::CopyText(text) => Some(text.clone()),
        _ => None,
    });
    text.unwrap()
}

#[test]
fn a_tab_gives_the_text_the_keys_and_typing_is_closed_and_indented() {
    let mut window = editing();
    window.tap(CTRL, Key::End);
    window.type_keys("fn f() {\nif true {\nreturn;\n}\n}");
    assert_eq!(
        window.code(),
        format!("{SCALE}fn f() {{\n    if true {{\n        return;\n    }}\n}}")
    );
    assert_eq!(
        window.harness.get_by_label(TEXT).value(),
        Some(window.code())
    );
}

#[test]
fn no_familiar_key_destroys_a_selection() {
    let mut window = editing();
    for key in [
        Key::K,
        Key::U,
        Key::W,
        Key::B,
        Key::J,
        Key::T,
        Key::N,
        Key::M,
        Key::H,
    ] {
        window.tap(CTRL, Key::A);
        window.tap(Modifiers::CTRL | CTRL, key);
        window.tap(PLAIN, Key::Escape);
        assert_eq!(window.code(), SCALE, "{key:?}");
    }
    window.tap(CTRL, Key::A);
    window
        .harness
        .input_mut()
        .events
        .extend([key_event(Modifiers::ALT, Key::F), Event::Text("f".into())]);
    window.tap(PLAIN, Key::Tab);
    assert_eq!(
        window.code().replace("\n    ", "\n"),
        format!("    {SCALE}")
    );
    window.tap(SHIFT, Key::Tab);
    assert_eq!(window.code(), SCALE);
    assert!(window.state().layout.shows_panels);
}

#[test]
fn each_command_on_lines_is_one_step_to_undo_and_the_caret_comes_back() {
    let mut window = editing_text("a\r\nb\r\nc");
    window.tap(PLAIN, Key::ArrowDown);
    let steps = [
        (Modifiers::ALT, Key::ArrowUp, "b\r\na\r\nc"),
        (Modifiers::ALT | SHIFT, Key::ArrowDown, "b\r\nb\r\na\r\nc"),
        (CTRL, Key::Slash, "b\r\n// b\r\na\r\nc"),
        (CTRL | SHIFT, Key::K, "b\r\na\r\nc"),
        (CTRL, Key::Enter, "b\r\na\r\n\r\nc"),
    ];
    for (modifiers, key, text) in steps {
        window.tap(modifiers, key);
        assert_eq!(window.code(), text);
    }
    for (_, _, text) in steps.iter().rev() {
        assert_eq!(window.code(), *text);
        window.tap(CTRL, Key::Z);
    }
    assert_eq!(
        (window.code().as_str(), cursor(&window)),
        ("a\r\nb\r\nc", (2, 1))
    );
}

#[test]
fn the_clipboard_takes_a_whole_line_if_nothing_is_selected() {
    let mut window = editing_text("one\ntwo\n");
    let line = copied(&mut window, Event::Cut);
    window.tap(CTRL, Key::End);
    window.frame_with(Event::Paste(line));
    assert_eq!(window.code(), "two\none\n");
}

#[test]
fn clicks_select_a_word_and_then_the_line_and_a_drag_selects_a_stretch() {
    let mut window = editing();
    let place = window.place_of(1, 7);
    window.click_at(place, PointerButton::Primary, PLAIN);
    assert_eq!(cursor(&window), (1, 7));
    window.click_at(place, PointerButton::Primary, PLAIN);
    assert_eq!(copied(&mut window, Event::Copy), "previous");
    window.click_at(place, PointerButton::Primary, PLAIN);
    window.type_keys("x");
    assert!(window.code().starts_with("x@fragment"));

    window.drag(window.place_of(1, 3), window.place_of(2, 11), PLAIN);
    assert!(copied(&mut window, Event::Copy).ends_with("vec4f {\n    return"));
}

#[test]
fn the_menu_of_a_right_click_works_on_the_clicked_place() {
    let mut window = editing();
    window.click_at(window.place_of(3, 8), PointerButton::Secondary, PLAIN);
    window.settle();
    window
        .harness
        .get_by_label_contains("Comment in or out")
        .click();
    window.settle();
    window.type_keys("!");
    assert!(window.code().contains("\n    // ret!urn texture"));
}

#[test]
fn pages_and_go_to_line_move_through_a_long_file() {
    let mut window = editing_text(&"// a line\n".repeat(300));
    window.tap(PLAIN, Key::PageDown);
    let (line, _) = cursor(&window);
    assert!((25..40).contains(&line), "{line}");
    window.tap(PLAIN, Key::PageUp);
    assert_eq!(cursor(&window), (1, 1));

    window.tap(CTRL, Key::G);
    window.type_keys("far\n");
    assert!(window.has("Type a line"));
    window.tap(CTRL, Key::A);
    window.type_keys("200:4\n");
    assert_eq!(cursor(&window), (200, 4));

    window.click_at(window.place_of(15, 1), PointerButton::Primary, PLAIN);
    assert!((190..210).contains(&cursor(&window).0), "the view follows");
}

#[test]
fn replace_takes_one_match_or_all_as_one_step() {
    let mut window = editing_text("a A a a");
    window.tap(CTRL, Key::H);
    window.type_keys("a");
    window.tap(PLAIN, Key::Tab);
    window.type_keys("bb\n");
    assert_eq!(window.code(), "bb A a a");
    window.click("Aa");
    window.click("Replace all");
    assert_eq!(window.code(), "bb A bb bb");
    window.tap(CTRL, Key::Z);
    assert_eq!(window.code(), "bb A a a");
}

#[test]
fn a_tab_in_the_frame_after_ctrl_h_reaches_the_replacement() {
    let mut window = editing_text("old + old");
    window.frame_with(key_event(CTRL, Key::H));
    window.frame_with(key_event(PLAIN, Key::Tab));
    window.type_keys("new");
    window.tap(CTRL, Key::Enter);
    assert_eq!(window.code(), "new + new");
}

#[test]
fn the_keys_come_back_after_a_dialog_and_shift_escape_gives_them_up() {
    let mut window = editing_text("");
    window.press(PLAIN, Key::F1);
    window.click("In the editor");
    assert!(window.has("Ctrl+/") && window.has("Duplicate lines"));
    window.click("Close");
    window.type_keys("x");
    window.tap(SHIFT, Key::Escape);
    window.type_keys("y");
    assert_eq!(window.code(), "x");
}

#[test]
fn an_input_method_changes_the_text_only_when_it_is_done() {
    let mut window = editing_text("// ");
    window.tap(PLAIN, Key::End);
    window.frame_with(Event::Ime(ImeEvent::Preedit {
        text: "volna".into(),
        active_range_chars: None,
    }));
    window.tap(PLAIN, Key::Backspace);
    assert_eq!(window.code(), "// ");
    assert!(window.harness.output().platform_output.ime.is_some());
    window.frame_with(Event::Ime(ImeEvent::Commit("волна".into())));
    assert_eq!(window.code(), "// волна");
}

#[test]
fn on_a_mac_cmd_and_alt_move_as_they_do_there() {
    let cmd = Modifiers::MAC_CMD | CTRL;
    let mut window = editing_text("one two\nthree");
    window.harness.ctx.set_os(OperatingSystem::Mac);
    window.tap(Modifiers::ALT, Key::ArrowRight);
    assert_eq!(cursor(&window), (1, 4));
    window.tap(cmd, Key::ArrowDown);
    assert_eq!(cursor(&window), (2, 6));
    window.tap(cmd, Key::Slash);
    window.tap(Modifiers::CTRL, Key::H);
    assert_eq!(window.code(), "one two\n// three");
    window.tap(cmd | Modifiers::ALT, Key::F);
    assert!(window.has("Replace all"));
}

#[test]
fn the_text_wraps_and_has_a_size_of_its_own() {
    let mut window = editing_text(&format!("// {}\nend", "word ".repeat(40)));
    window.tap(Modifiers::ALT, Key::Z);
    window.tap(PLAIN, Key::ArrowDown);
    assert!(matches!(cursor(&window), (1, 50..100)));

    window.tap(CTRL, Key::Equals);
    window.settle();
    assert_eq!(window.state().layout.code_size(), 14);
    assert_eq!(window.harness.ctx.zoom_factor(), 1.0);
}

#[test]
fn an_outside_edit_above_and_below_leaves_the_caret_where_it_was() {
    let mut window = editing();
    window.click_at(window.place_of(3, 12), PointerButton::Primary, PLAIN);
    std::fs::write(
        window.path("scale.wgsl"),
        format!("// Above.\n{SCALE}// Below.\n"),
    )
    .unwrap();
    window.until(|window| window.code().starts_with("// Above"));
    assert_eq!(cursor(&window), (4, 12));
}

#[test]
fn one_key_lays_the_code_over_the_whole_picture_and_puts_it_away() {
    let mut window = TestWindow::new();
    window.press(PLAIN, Key::F9);
    assert!(window.state().view.viewer.area.is_whole_window && !window.has("Parameters"));
    assert!(
        window
            .harness
            .get_by_label("Text of base.wgsl")
            .rect()
            .width()
            > 1200.0
    );

    window.type_keys("oops ");
    window.settle();
    assert!(window.has("base.wgsl:1") && !window.has("Go to error"));
    window.press(PLAIN, Key::F9);
    assert!(window.has("Go to error") && !window.has("Text of"));
}
