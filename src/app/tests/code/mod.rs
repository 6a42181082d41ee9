//! The code editor.

mod keys;
mod language;

use super::*;
use crate::files::Span;

const PLAIN: Modifiers = Modifiers::NONE;
const CTRL: Modifiers = Modifiers::COMMAND;
const SHIFT: Modifiers = Modifiers::SHIFT;
const TEXT: &str = "Text of scale.wgsl";

fn editing() -> TestWindow {
    let mut window = TestWindow::new();
    window.click("Code");
    window.click("scale.wgsl");
    window
}

fn editing_text(text: &str) -> TestWindow {
    let mut window = editing();
    std::fs::write(window.path("scale.wgsl"), text).unwrap();
    window.until(|window| window.code() == text);
    window.settle();
    window
}

fn cursor(window: &TestWindow) -> (usize, usize) {
    (window.place().line(), window.place().column())
}

fn key_event(modifiers: Modifiers, key: Key) -> Event {
    Event::Key {
        key,
        physical_key: None,
        pressed: true,
        repeat: false,
        modifiers,
    }
}

impl TestWindow {
    fn place(&self) -> Span {
        let editor = &self.controller().panels().editor;
        editor.cursor_place(self.state()).unwrap()
    }

    /// What the workspace has of the file that is open.
    fn code(&self) -> String {
        let shown = self.place().file;
        let file = self.state().workspace().text(&shown.path).unwrap_or(&shown);
        file.text.clone()
    }

    /// Unlike `press`, it does not wait for a build.
    fn tap(&mut self, modifiers: Modifiers, key: Key) {
        self.harness.key_press_modifiers(modifiers, key);
        self.harness.run_steps(2);
    }

    fn type_keys(&mut self, keys: &str) {
        for key in keys.chars() {
            match key {
                '\n' => self.tap(PLAIN, Key::Enter),
                _ => self.frame_with(Event::Text(key.into())),
            }
        }
    }

    fn go_to_line(&mut self, place: &str) {
        self.tap(CTRL, Key::G);
        self.type_keys(&format!("{place}\n"));
    }

    /// Just inside a character's left edge, in a view that is not scrolled.
    fn place_of(&self, line: usize, column: usize) -> Pos2 {
        let font = egui::FontId::monospace(13.0);
        let glyph = self
            .harness
            .ctx
            .fonts_mut(|fonts| fonts.glyph_width(&font, '0'));
        let corner = self.harness.get_by_label(TEXT).rect().min;
        corner
            + vec2(
                (5.7 + column as f32) * glyph,
                6.0 + (line as f32 - 0.5) * 18.0,
            )
    }

    fn click_at(&mut self, pos: Pos2, button: PointerButton, modifiers: Modifiers) {
        self.frame_with(Event::PointerMoved(pos));
        for pressed in [true, false] {
            self.frame_with(Event::PointerButton {
                pos,
                button,
                pressed,
                modifiers,
            });
        }
    }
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
fn the_list_of_errors_waits_for_a_pause_in_the_typing() {
    let mut window = editing();
    window.fill(TEXT, &format!("{SCALE}oops;"));
    window.until(|window| window.has("Go to error 1"));

    for _ in 0..3 {
        window.type_keys(" ");
        window.harness.run_steps(2);
        assert!(!window.has("Go to error 1"));
    }
    window.until(|window| window.has("Go to error 1"));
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
    let number = window.place_of(3, 61);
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

#[test]
fn after_any_keys_and_clicks_the_text_is_the_workspaces_and_undo_brings_all_back() {
    let original =
        format!("{SCALE}// é\tж\nconst C = vec3f(0.1, 0.2, 0.3);\n").replace('\n', "\r\n");
    let mut window = editing_text(&original);
    let keys = "Left Right Up Down Home End PageDown Backspace Delete Enter Tab Escape D L Z G H F I \
                Slash Period Space F2 F3 F8 F9";
    let keys: Vec<Key> = keys
        .split(' ')
        .map(|name| Key::from_name(name).unwrap())
        .collect();

    let mut random = fastrand::Rng::with_seed(14);
    for _ in 0..500 {
        let held = random
            .choice([PLAIN, PLAIN, SHIFT, CTRL, Modifiers::ALT])
            .unwrap();
        let text = random
            .choice(["a", "s", ".", "(", "}", "é", " ", "\"", "x\ny"])
            .unwrap();
        let place = egui::pos2(660.0 + 600.0 * random.f32(), 150.0 + 120.0 * random.f32());
        match random.usize(..10) {
            0 => window.click_at(place, PointerButton::Primary, held),
            1..5 => window.frame_with(Event::Text(text.into())),
            _ => window.tap(held, *random.choice(&keys).unwrap()),
        }
        assert_eq!(window.place().file.text, window.code());
        assert!(!window.code().replace("\r\n", "").contains(['\r', '\n']) || !window.has(TEXT));
    }

    while window.state().workspace().can_undo() {
        window.controller_mut().apply(Command::Undo);
    }
    assert!(window.state().workspace().is_saved());
}
