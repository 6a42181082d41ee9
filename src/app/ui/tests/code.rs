use super::*;

const TEXT: &str = "Text of scale.wgsl";

fn editing() -> Sitting {
    let mut sitting = Sitting::new();
    sitting.click("Code");
    sitting.click("scale.wgsl");
    sitting
}

fn cursor(sitting: &Sitting) -> (usize, usize) {
    let place = sitting
        .harness
        .state()
        .0
        .editor
        .cursor_place(sitting.studio())
        .unwrap();
    (place.line(), place.column())
}

#[test]
fn the_picture_follows_the_typing_and_an_error_leads_to_its_place() {
    let mut sitting = editing();
    sitting.fill(TEXT, &SCALE.replace("0.5,", "oops,"));
    assert_eq!(sitting.texel()[0], 0.25);
    sitting.click("Parameters");
    sitting.click("Go to error 1");
    assert_eq!(cursor(&sitting), (3, 60));

    sitting.harness.event(Event::Text("4.0 * ".into()));
    (0..4).for_each(|_| sitting.harness.key_press(Key::Delete));
    sitting.harness.event(Event::Text("1.0".into()));
    sitting.settle();
    assert_eq!(
        (sitting.texel()[0], sitting.stored("scale.wgsl").as_str()),
        (2.0, SCALE)
    );
    while sitting.studio().workspace.can_undo() {
        sitting.press(Modifiers::COMMAND, Key::Z);
    }
    assert_eq!(sitting.texel()[0], 0.25);
}

#[test]
fn find_steps_through_the_matches() {
    let mut sitting = editing();
    sitting.press(Modifiers::COMMAND, Key::F);
    sitting.harness.event(Event::Text("PREVIOUS".into()));
    sitting.settle();
    assert!(sitting.has("1 of 2"));
    sitting.press(Modifiers::NONE, Key::Enter);
    sitting.press(Modifiers::NONE, Key::Escape);
    assert_eq!(cursor(&sitting), (3, 32));
}

#[test]
fn ctrl_dragging_a_number_changes_it() {
    let mut sitting = editing();
    let glyph = sitting
        .harness
        .ctx
        .fonts_mut(|fonts| fonts.glyph_width(&egui::FontId::monospace(12.5), '0'));
    let number =
        sitting.harness.get_by_label(TEXT).rect().min + vec2(48.0 + 60.5 * glyph, 6.0 + 2.5 * 17.0);
    sitting.drag(number, number + vec2(50.0, 0.0), Modifiers::COMMAND);
    assert_eq!(
        sitting.studio().workspace.drafts()[0].text,
        SCALE.replace("0.5,", "1.00,")
    );
    assert_eq!(sitting.texel()[0], 0.5);
}

#[test]
fn a_change_on_disk_under_unsaved_text_loses_neither() {
    let (mut sitting, mine, theirs) = (
        editing(),
        SCALE.replace("0.5,", "2.0,"),
        SCALE.replace("0.5,", "4.0,"),
    );
    sitting.fill(TEXT, &mine);
    std::fs::write(sitting.path("scale.wgsl"), &theirs).unwrap();
    sitting.until(|sitting| sitting.has("changed on disk"));
    assert_eq!(sitting.texel()[0], 1.0);
    sitting.click("Take the disk's");
    assert_eq!(
        (
            sitting.texel()[0],
            sitting.stored("scale.wgsl"),
            sitting.stored("scale.mine.wgsl")
        ),
        (2.0, theirs, mine)
    );
}
