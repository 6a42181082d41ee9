//! A slow frame gathers many events, and egui treats them as if they came at once. So those that must
//! not overtake the others wait for the next frame.

use egui::{Event, Key};

const MODIFIER_KEYS: [Key; 6] = [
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
    is_input(event) && matches!(event, Event::Key { modifiers, .. } if modifiers.command)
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
        Event::Key {
            key,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: Modifiers::COMMAND,
        }
    }

    #[test]
    fn a_save_waits_for_the_typing_before_it_and_for_nothing_else() {
        let events = [
            Event::Text("a".into()),
            with_ctrl(Key::ControlLeft),
            with_ctrl(Key::S),
            Event::Text("b".into()),
        ];
        assert_eq!(first_that_must_wait(&events), Some(2));
        assert_eq!(first_that_must_wait(&events[1..]), None);
    }
}
