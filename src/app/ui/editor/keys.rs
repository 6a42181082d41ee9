//! The editor's keys. They are VS Code's, and a key that is not here does nothing.

use egui::{Event, Key, ModifierNames, Modifiers, Ui};

use super::acts::Act;
use crate::editing::Action::*;
use crate::editing::Direction::{Down, Up};
use crate::editing::{Action, Motion};

const PLAIN: Modifiers = Modifiers::NONE;
const SHIFT: Modifiers = Modifiers::SHIFT;
const ALT: Modifiers = Modifiers::ALT;
/// Cmd on a Mac.
const CTRL: Modifiers = Modifiers::COMMAND;
const MAC_CONTROL: Modifiers = Modifiers::CTRL;
const CTRL_SHIFT: Modifiers = CTRL.plus(SHIFT);
const CTRL_ALT: Modifiers = CTRL.plus(ALT);
const ALT_SHIFT: Modifiers = ALT.plus(SHIFT);

type Binding = (Modifiers, Key, Act);

const fn edit(modifiers: Modifiers, key: Key, action: Action) -> Binding {
    (modifiers, key, Act::Edit(action))
}

/// With Shift, each of them selects.
const fn go(modifiers: Modifiers, key: Key, motion: Motion) -> Binding {
    edit(modifiers, key, Move(motion))
}

const ON_A_MAC: &[Binding] = &[
    go(ALT, Key::ArrowLeft, Motion::WordLeft),
    go(ALT, Key::ArrowRight, Motion::WordRight),
    go(CTRL, Key::ArrowLeft, Motion::Home),
    go(CTRL, Key::ArrowRight, Motion::End),
    go(CTRL, Key::ArrowUp, Motion::Top),
    go(CTRL, Key::ArrowDown, Motion::Bottom),
    go(MAC_CONTROL, Key::A, Motion::Home),
    go(MAC_CONTROL, Key::E, Motion::End),
    edit(ALT, Key::Backspace, Delete(Motion::WordLeft)),
    edit(ALT, Key::Delete, Delete(Motion::WordRight)),
    edit(CTRL, Key::Backspace, Delete(Motion::Home)),
    (CTRL_ALT, Key::F, Act::Replace),
    (MAC_CONTROL, Key::G, Act::GoToLine),
    (CTRL, Key::G, Act::FindNext(Down)),
    (MAC_CONTROL, Key::Minus, Act::GoBack),
    (MAC_CONTROL.plus(SHIFT), Key::Minus, Act::GoForward),
    (MAC_CONTROL, Key::Space, Act::Complete),
    (MAC_CONTROL, Key::Tab, Act::NextFile(Down)),
    // Alt with a letter types a character there.
    (CTRL_ALT, Key::Z, Act::ToggleWrap),
];

const ELSEWHERE: &[Binding] = &[
    go(CTRL, Key::ArrowLeft, Motion::WordLeft),
    go(CTRL, Key::ArrowRight, Motion::WordRight),
    edit(CTRL, Key::Backspace, Delete(Motion::WordLeft)),
    edit(CTRL, Key::Delete, Delete(Motion::WordRight)),
    (CTRL, Key::ArrowUp, Act::Scroll(Up)),
    (CTRL, Key::ArrowDown, Act::Scroll(Down)),
    (CTRL, Key::H, Act::Replace),
    (CTRL, Key::G, Act::GoToLine),
    (ALT, Key::ArrowLeft, Act::GoBack),
    (ALT, Key::ArrowRight, Act::GoForward),
    (CTRL, Key::Space, Act::Complete),
    (ALT, Key::Z, Act::ToggleWrap),
];

const EVERYWHERE: &[Binding] = &[
    go(PLAIN, Key::ArrowLeft, Motion::Left),
    go(PLAIN, Key::ArrowRight, Motion::Right),
    go(PLAIN, Key::ArrowUp, Motion::Rows(-1)),
    go(PLAIN, Key::ArrowDown, Motion::Rows(1)),
    go(PLAIN, Key::Home, Motion::Home),
    go(PLAIN, Key::End, Motion::End),
    go(CTRL, Key::Home, Motion::Top),
    go(CTRL, Key::End, Motion::Bottom),
    go(CTRL_SHIFT, Key::Backslash, Motion::MatchingBracket),
    go(CTRL_SHIFT, Key::Pipe, Motion::MatchingBracket),
    (PLAIN, Key::PageUp, Act::Page(Up)),
    (PLAIN, Key::PageDown, Act::Page(Down)),
    (SHIFT, Key::PageUp, Act::SelectPage(Up)),
    (SHIFT, Key::PageDown, Act::SelectPage(Down)),
    edit(CTRL, Key::A, SelectAll),
    edit(CTRL, Key::L, SelectLine),
    edit(CTRL, Key::D, SelectNext),
    edit(CTRL_ALT, Key::ArrowUp, AddCaret(Up)),
    edit(CTRL_ALT, Key::ArrowDown, AddCaret(Down)),
    edit(PLAIN, Key::Backspace, Delete(Motion::Left)),
    edit(SHIFT, Key::Backspace, Delete(Motion::Left)),
    edit(PLAIN, Key::Delete, Delete(Motion::Right)),
    edit(PLAIN, Key::Enter, NewLine),
    edit(SHIFT, Key::Enter, NewLine),
    edit(CTRL, Key::Enter, OpenLine(Down)),
    edit(CTRL_SHIFT, Key::Enter, OpenLine(Up)),
    edit(PLAIN, Key::Tab, Tab),
    edit(SHIFT, Key::Tab, Dedent),
    edit(CTRL, Key::CloseBracket, Indent),
    edit(CTRL, Key::OpenBracket, Dedent),
    edit(CTRL, Key::Slash, ToggleComment),
    // Many keyboards have the slash only with Shift.
    edit(CTRL_SHIFT, Key::Slash, ToggleComment),
    edit(ALT, Key::ArrowUp, MoveLines(Up)),
    edit(ALT, Key::ArrowDown, MoveLines(Down)),
    edit(ALT_SHIFT, Key::ArrowUp, DuplicateLines(Up)),
    edit(ALT_SHIFT, Key::ArrowDown, DuplicateLines(Down)),
    edit(CTRL_ALT.plus(SHIFT), Key::ArrowUp, DuplicateLines(Up)),
    edit(CTRL_ALT.plus(SHIFT), Key::ArrowDown, DuplicateLines(Down)),
    edit(CTRL_SHIFT, Key::K, DeleteLines),
    (CTRL, Key::X, Act::Cut),
    (CTRL, Key::C, Act::Copy),
    (CTRL, Key::V, Act::Paste),
    (SHIFT, Key::Delete, Act::Cut),
    (CTRL, Key::Insert, Act::Copy),
    (SHIFT, Key::Insert, Act::Paste),
    (PLAIN, Key::F3, Act::FindNext(Down)),
    (SHIFT, Key::F3, Act::FindNext(Up)),
    (CTRL, Key::P, Act::GoToFile),
    (CTRL, Key::PageUp, Act::NextFile(Up)),
    (CTRL, Key::PageDown, Act::NextFile(Down)),
    (CTRL, Key::Tab, Act::NextFile(Down)),
    (CTRL_SHIFT, Key::Tab, Act::NextFile(Up)),
    (CTRL_SHIFT, Key::O, Act::Outline),
    (PLAIN, Key::F12, Act::GoToDefinition),
    (SHIFT, Key::F12, Act::ListReferences),
    (PLAIN, Key::F2, Act::Rename),
    (PLAIN, Key::F8, Act::NextFault(Down)),
    (SHIFT, Key::F8, Act::NextFault(Up)),
    (CTRL, Key::Period, Act::QuickFix),
    (CTRL, Key::I, Act::Describe),
    (CTRL_SHIFT, Key::Space, Act::ShowSignature),
    (CTRL, Key::Plus, Act::Resize(Up)),
    (CTRL_SHIFT, Key::Plus, Act::Resize(Up)),
    (CTRL, Key::Equals, Act::Resize(Up)),
    (CTRL, Key::Minus, Act::Resize(Down)),
    (CTRL, Key::Num0, Act::ResetSize),
    (PLAIN, Key::Escape, Act::Dismiss),
    (SHIFT, Key::Escape, Act::Leave),
];

/// For the list of shortcuts.
const LISTED: &[(Act, &str)] = &[
    (Act::Complete, "Complete"),
    (Act::Describe, "Describe the name"),
    (Act::ShowSignature, "Show the signature"),
    (Act::GoToDefinition, "Go to the definition"),
    (Act::GoBack, "Go back"),
    (Act::ListReferences, "List the references"),
    (Act::Rename, "Rename"),
    (Act::QuickFix, "Mend the error"),
    (Act::NextFault(Down), "Go to the next error"),
    (Act::Outline, "Go to a name in the file"),
    (Act::GoToFile, "Go to a file"),
    (Act::NextFile(Down), "Go to the next file"),
    (Act::GoToLine, "Go to a line"),
    (
        Act::Edit(Move(Motion::MatchingBracket)),
        "Go to the matching bracket",
    ),
    (Act::Replace, "Replace"),
    (Act::FindNext(Down), "Find the next"),
    (Act::Edit(ToggleComment), "Comment in or out"),
    (Act::Edit(Tab), "Indent"),
    (Act::Edit(Dedent), "Dedent"),
    (Act::Edit(MoveLines(Down)), "Move lines down, or up"),
    (Act::Edit(DuplicateLines(Down)), "Duplicate lines"),
    (Act::Edit(DeleteLines), "Delete lines"),
    (Act::Edit(OpenLine(Down)), "Start a line below"),
    (Act::Edit(SelectLine), "Select the line"),
    (Act::Edit(SelectNext), "Select the word, and its next place"),
    (Act::Edit(AddCaret(Down)), "Add a caret below, or above"),
    (Act::ToggleWrap, "Wrap long lines"),
    (Act::Resize(Up), "Larger text"),
    (Act::Resize(Down), "Smaller text"),
    (Act::Leave, "Give the keys to the picture"),
];

fn bindings(is_mac: bool) -> impl Iterator<Item = &'static Binding> {
    let own = if is_mac { ON_A_MAC } else { ELSEWHERE };
    own.iter().chain(EVERYWHERE)
}

pub(super) fn act_of(key: Key, held: Modifiers, is_mac: bool) -> Option<Act> {
    let find = |held: Modifiers| {
        let fits = |binding: &&Binding| binding.1 == key && held.matches_exact(binding.0);
        bindings(is_mac).find(fits).map(|binding| binding.2)
    };
    let without_shift = Modifiers {
        shift: false,
        ..held
    };
    match (find(held), find(without_shift)) {
        (None, Some(Act::Edit(Move(motion)))) => Some(Act::Edit(Extend(motion))),
        (act, _) => act,
    }
}

pub(super) fn pressed_act(event: &Event, is_mac: bool) -> Option<Act> {
    match *event {
        Event::Key {
            key,
            pressed: true,
            modifiers,
            ..
        } => act_of(key, modifiers, is_mac),
        _ => None,
    }
}

pub(super) fn is_pressed_for_an_act(ui: &Ui, wanted: Key) -> bool {
    let is_mac = ui.ctx().os().is_mac();
    let fits = |event: &Event| {
        matches!(event, Event::Key { key, .. } if *key == wanted)
            && pressed_act(event, is_mac).is_some()
    };
    ui.input(|input| input.events.iter().any(fits))
}

/// As this system spells them. Empty for an act with no key.
pub(super) fn keys_for(ui: &Ui, act: Act) -> String {
    let is_mac = ui.ctx().os().is_mac();
    let Some(&(modifiers, key, _)) = bindings(is_mac).find(|binding| binding.2 == act) else {
        return String::new();
    };
    let name = match key {
        Key::Period | Key::Slash | Key::Backslash => key.symbol_or_name(),
        _ => key.name(),
    };
    match ModifierNames::NAMES.format(&modifiers, is_mac) {
        held if held.is_empty() => name.to_owned(),
        held => format!("{held}+{name}"),
    }
}

/// The keys, and what they do.
pub(in crate::app::ui) fn listed_keys(ui: &Ui) -> Vec<(String, &'static str)> {
    LISTED
        .iter()
        .map(|&(act, name)| (keys_for(ui, act), name))
        .collect()
}
