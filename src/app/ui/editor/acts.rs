//! What a key or an entry of the menu can ask of the editor.

use egui::{Ui, ViewportCommand};

use super::focus::text_id;
use super::open_file::{Change, Reveal};
use super::picker::Picker;
use super::view::Page;
use super::{Editor, Turn};
use crate::app::command::Command;
use crate::app::state::CodeStyle;
use crate::editing::{Action, Direction, Motion, Selection};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Act {
    Edit(Action),
    Page(Direction),
    SelectPage(Direction),
    Scroll(Direction),
    Cut,
    Copy,
    Paste,

    Find,
    Replace,
    FindNext(Direction),

    GoToLine,
    GoToFile,
    NextFile(Direction),
    Outline,
    GoToDefinition,
    ListReferences,
    NextFault(Direction),
    GoBack,
    GoForward,

    Complete,
    Describe,
    ShowSignature,
    Rename,
    QuickFix,

    ToggleWrap,
    /// Up is larger.
    Resize(Direction),
    ResetSize,
    /// Closes whatever is open, one thing at a time.
    Dismiss,
    /// Gives up the keys.
    Leave,
}

fn signed(direction: Direction, count: usize) -> isize {
    match direction {
        Direction::Up => -(count as isize),
        Direction::Down => count as isize,
    }
}

impl Editor {
    pub(super) fn act(&mut self, act: Act, ui: &Ui, page: &Page, turn: &mut Turn<'_>) {
        self.remark = None;
        if self.advice.takes(act, turn) {
            return;
        }
        let layout = &turn.state.layout;
        match act {
            Act::Edit(action) => edit(action, turn),
            Act::Page(direction) => turn_page(Action::Move, direction, page, turn),
            Act::SelectPage(direction) => turn_page(Action::Extend, direction, page, turn),
            Act::Scroll(direction) => turn.open.scroll.y += signed(direction, 1) as f32,
            Act::Cut if turn.open.can_edit => {
                turn.change(Change::Single, |document| self.copied = document.cut());
                ui.copy_text(self.copied.text.clone());
            }
            Act::Cut | Act::Copy => {
                self.copied = turn.open.document.copy();
                ui.copy_text(self.copied.text.clone());
            }
            Act::Paste => ui.ctx().send_viewport_cmd(ViewportCommand::RequestPaste),

            Act::Find => turn.out.send(Command::Find),
            Act::Replace => self.finder.start_replacing(&turn.open.document),
            Act::FindNext(direction) => self.finder.step(direction, turn.open),

            Act::GoToLine => self.picker = Some(Picker::for_line(&turn.open.document)),
            Act::GoToFile => self.list_files(turn),
            Act::NextFile(direction) => self.open_next_file(signed(direction, 1), turn),
            Act::Outline => self.list_outline(turn),
            Act::GoToDefinition => self.go_to_definition(turn),
            Act::ListReferences => self.list_references(turn),
            Act::NextFault(direction) => self.go_to_next_fault(direction, turn),
            Act::GoBack => self.go_back(turn),
            Act::GoForward => self.go_forward(turn),

            Act::Complete => self.advice.complete(),
            Act::Describe => self.advice.describe_caret(turn),
            Act::ShowSignature => self.advice.show_signature(),
            Act::Rename => self.start_renaming(turn),
            Act::QuickFix => self.list_fixes(turn),

            Act::ToggleWrap => turn.out.send(Command::SetCodeStyle(CodeStyle {
                wraps: !layout.code_style.wraps,
                ..layout.code_style
            })),
            Act::Resize(direction) => resize(-signed(direction, 1), turn),
            Act::ResetSize => {
                let usual = CodeStyle::default().size(layout.shows_code_over_picture());
                resize(isize::from(usual) - isize::from(layout.code_size()), turn);
            }
            Act::Dismiss => self.dismiss(turn),
            Act::Leave => ui.memory_mut(|memory| memory.surrender_focus(text_id())),
        }
        ui.ctx().request_repaint();
    }

    fn dismiss(&mut self, turn: &mut Turn<'_>) {
        let document = &mut turn.open.document;
        if self.finder.is_open() {
            self.finder.close();
        } else if document.has_many_carets() {
            document.select(document.selection());
        } else {
            document.select(Selection::at(document.caret()));
        }
    }
}

fn edit(action: Action, turn: &mut Turn<'_>) {
    if !action.changes_text() {
        turn.open.document.perform(action);
        turn.open.end_step();
        if action != Action::SelectAll {
            turn.open.reveal = Some(Reveal::Barely);
        }
        return;
    }

    let change = match action {
        Action::Delete(Motion::Left | Motion::Right) => Change::Deleting,
        Action::NewLine => {
            turn.open.end_step();
            Change::Typing
        }
        _ => Change::Single,
    };
    turn.change(change, |document| document.perform(action));
}

/// The view moves with the caret.
fn turn_page(action: fn(Motion) -> Action, direction: Direction, page: &Page, turn: &mut Turn<'_>) {
    let rows = signed(
        direction,
        (page.size_in_cells().y as usize).saturating_sub(1).max(1),
    );
    turn.open.scroll.y += rows as f32;
    edit(action(Motion::Rows(rows)), turn);
}

pub(super) fn resize(points: isize, turn: &mut Turn<'_>) {
    let layout = &turn.state.layout;
    let style = layout
        .code_style
        .resized(layout.shows_code_over_picture(), points);
    turn.out.send(Command::SetCodeStyle(style));
}
