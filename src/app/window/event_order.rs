//! A slow frame gathers many events, and egui treats them as if they came at once. So those that must
//! not overtake the others wait for the next frame.

use egui::{Event, Key};

const MODIFIER_KEYS: [Key; 8] = [
    Key::AltLeft,
    Key::AltRight,
    Key::ControlLeft,
    Key::ControlRight,
    Key::ShiftLeft,
    Key::ShiftRight,
    Key::SuperLeft,
    Key::SuperRight,
];

/// All events from this index on belong to the next frame.
pub(super) fn first_that_must_wait(events: &[Event]) -> Option<usize> {
    let candidates = [
        first_move_after_press(events),
        first_shortcut_after_input(events),
        first_input_after_change_of_focus(events),
        first_leaving_key_after_typing(events),
        first_press_after_typing(events),
    ];
    candidates.into_iter().flatten().min()
}

/// Shortcuts run before the panels, so a save would miss what was typed just before it.
fn first_shortcut_after_input(events: &[Event]) -> Option<usize> {
    let first_input = events.iter().position(is_input)?;
    (first_input + 1..events.len()).find(|&index| is_shortcut(&events[index]))
}

fn is_input(event: &Event) -> bool {
    match event {
        Event::Key { key, pressed, .. } => *pressed && !MODIFIER_KEYS.contains(key),
        Event::Text(_) | Event::Paste(_) | Event::Cut | Event::PointerButton { .. } => true,
        _ => false,
    }
}

fn is_shortcut(event: &Event) -> bool {
    let Event::Key { key, modifiers, .. } = event else {
        return false;
    };
    let is_function_key = (Key::F1..=Key::F12).contains(key);
    is_input(event) && (modifiers.command || is_function_key)
}

/// What is typed after such a key may be meant for another field or file. A key that is held down is not.
fn first_input_after_change_of_focus(events: &[Event]) -> Option<usize> {
    let may_change_focus = |event: &Event| match event {
        Event::Key { key, modifiers, .. } if is_input(event) => {
            let goes_back = modifiers.alt && matches!(key, Key::ArrowLeft | Key::ArrowRight);
            is_shortcut(event) || goes_back || matches!(key, Key::Enter | Key::Escape | Key::Tab)
        }
        _ => false,
    };
    let change = events.iter().position(may_change_focus)?;
    (change + 1..events.len())
        .find(|&index| is_input(&events[index]) && events[index] != events[change])
}

/// The field that such a key leads to would take the frame's text too.
fn first_leaving_key_after_typing(events: &[Event]) -> Option<usize> {
    let is_text = |event: &Event| matches!(event, Event::Text(_) | Event::Paste(_));
    let leaves = |event: &Event| match event {
        Event::Key { key, pressed, .. } => *pressed && matches!(key, Key::Tab | Key::Escape),
        _ => false,
    };
    let typing = events.iter().position(is_text)?;
    (typing..events.len()).find(|&index| leaves(&events[index]))
}

/// The editor takes the pointer before the keys.
fn first_press_after_typing(events: &[Event]) -> Option<usize> {
    let is_button = |event: &Event| matches!(event, Event::PointerButton { .. });
    let typing = events
        .iter()
        .position(|event| is_input(event) && !is_button(event))?;
    (typing..events.len())
        .find(|&index| matches!(events[index], Event::PointerButton { pressed: true, .. }))
}

/// egui looks for what was pressed where the pointer is last. A drag has moved on by then, and would
/// grab the wrong thing.
fn first_move_after_press(events: &[Event]) -> Option<usize> {
    let press = events
        .iter()
        .position(|event| matches!(event, Event::PointerButton { pressed: true, .. }))?;
    (press..events.len()).find(|&index| matches!(events[index], Event::PointerMoved(_)))
}

#[cfg(test)]
mod tests {
    use egui::Modifiers;

    use super::*;

    fn with_ctrl(key: Key) -> Event {
        press(Modifiers::COMMAND, key)
    }

    fn press(modifiers: Modifiers, key: Key) -> Event {
        Event::Key {
            key,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers,
        }
    }

    #[test]
    fn a_save_waits_for_the_typing_before_it_and_for_nothing_else() {
        let events = [
            Event::Text("a".into()),
            with_ctrl(Key::ControlLeft),
            with_ctrl(Key::S),
        ];
        assert_eq!(first_that_must_wait(&events), Some(2));
        assert_eq!(first_that_must_wait(&events[1..]), None);
    }

    #[test]
    fn a_key_that_leaves_a_field_waits_for_what_was_typed_into_it() {
        for key in [Key::Tab, Key::Escape] {
            let events = [Event::Text("a".into()), press(Modifiers::NONE, key)];
            assert_eq!(first_that_must_wait(&events), Some(1));
            assert_eq!(first_that_must_wait(&events[1..]), None);
        }
    }

    #[test]
    fn typing_waits_for_the_field_that_a_key_opens() {
        let events = [
            with_ctrl(Key::G),
            Event::Text("1".into()),
            Event::Text("2".into()),
        ];
        assert_eq!(first_that_must_wait(&events), Some(1));
        assert_eq!(first_that_must_wait(&events[1..]), None);
    }
}
