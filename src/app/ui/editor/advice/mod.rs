//! What the language service adds to the text: completions, signatures, descriptions and swatches.

mod adviser;
mod completion;
mod hints;
mod swatches;

use std::cell::OnceCell;
use std::sync::Arc;

use egui::{Response, Ui};

use super::acts::Act;
use super::view::Page;
use super::{OpenFile, Turn};
use crate::app::Waker;
use crate::editing::Motion::{Left, Right, WordLeft, WordRight};
use crate::editing::{Action, Document, is_word_character};
use crate::files::{FilePath, TextFile};
use crate::language::{Call, Service};
use adviser::{Adviser, Question};
use completion::Offer;
use hints::Description;
use swatches::Swatches;

pub(super) struct Advice {
    /// Started when the first question comes.
    adviser: OnceCell<Adviser>,
    wake: Waker,
    asked: Option<Question>,
    is_awaited: bool,
    wants_completions: bool,
    wants_call: bool,
    offer: Option<Offer>,
    call: Option<Call>,
    description: Option<Description>,
    /// The pointer has moved since the last key, and what it rests on has not been described.
    pointer_is_asking: bool,
    swatches: Swatches,
}

/// The workspace's drafts, with the text that the editor has just now.
fn drafts(turn: &Turn<'_>) -> Vec<Arc<TextFile>> {
    let mut drafts = turn.state.workspace().drafts();
    drafts.retain(|draft| draft.path != turn.open.file.path);
    drafts.push(turn.open.file.clone());
    drafts
}

/// Whether the character before the caret starts or continues something that has a name.
fn invites_completion(document: &Document) -> bool {
    let left = document.text().left_of(document.caret());
    let word = &left[left.trim_end_matches(is_word_character).len()..];
    let is_path = left.trim_start().starts_with('#') || left.matches('"').count() % 2 == 1;
    match left.chars().next_back() {
        Some('.') => !left.ends_with(".."),
        Some('@' | '#') => true,
        Some('<' | '/' | '"') => is_path,
        _ => word.starts_with(|first: char| !first.is_ascii_digit()),
    }
}

impl Advice {
    pub fn new(wake: Waker) -> Advice {
        Advice {
            adviser: OnceCell::new(),
            wake,
            asked: None,
            is_awaited: false,
            wants_completions: false,
            wants_call: false,
            offer: None,
            call: None,
            description: None,
            pointer_is_asking: false,
            swatches: Swatches::default(),
        }
    }

    fn adviser(&self, turn: &Turn<'_>) -> &Adviser {
        let project = &turn.state.workspace().project;
        self.adviser
            .get_or_init(|| Adviser::start(project.clone(), self.wake.clone()))
    }

    /// Asks about the caret's place, and waits for the answer.
    pub fn ask<T>(
        &self,
        turn: &Turn<'_>,
        question: impl FnOnce(&mut Service, &FilePath, usize) -> T,
    ) -> T {
        let mut service = self.adviser(turn).service(drafts(turn));
        question(
            &mut service,
            &turn.open.file.path,
            turn.open.document.caret(),
        )
    }

    #[cfg(test)]
    pub fn is_awaited(&self) -> bool {
        self.is_awaited
    }

    pub fn is_offering(&self) -> bool {
        self.offer.is_some()
    }

    pub fn complete(&mut self) {
        self.wants_completions = true;
    }

    pub fn show_signature(&mut self) {
        self.wants_call = true;
    }

    fn stop_completing(&mut self) {
        self.wants_completions = false;
        self.offer = None;
    }

    fn stop_showing_signature(&mut self) {
        self.wants_call = false;
        self.call = None;
    }

    pub fn dismiss(&mut self) {
        self.stop_completing();
        self.stop_showing_signature();
        self.description = None;
    }

    pub fn note_loss_of_focus(&mut self) {
        self.stop_completing();
        self.stop_showing_signature();
        self.description
            .take_if(|description| description.is_of_caret);
    }

    pub fn note_typing(&mut self, typed: &str, document: &Document) {
        self.description = None;
        self.pointer_is_asking = false;
        let is_keystroke = typed.chars().count() == 1;
        if is_keystroke && invites_completion(document) {
            // A list for the word before this sign is of no use.
            if !typed.starts_with(is_word_character) {
                self.offer = None;
            }
            self.wants_completions = true;
        } else {
            self.stop_completing();
        }
        if matches!(typed, "(" | ",") {
            self.wants_call = true;
        }
    }

    /// True if the act was meant for something that is open, and is done with.
    pub fn takes(&mut self, act: Act, turn: &mut Turn<'_>) -> bool {
        self.pointer_is_asking = false;
        let had_description = self.description.take().is_some_and(|one| one.is_shown());
        if act == Act::Dismiss {
            let had_any = had_description || self.offer.is_some() || self.call.is_some();
            if self.offer.is_none() {
                self.stop_showing_signature();
            }
            self.stop_completing();
            return self.swatches.close_picker() || had_any;
        }
        if self.wants_completions && self.completion_takes(act, turn) {
            return true;
        }

        // A signature covers the lines above, so it stays only for small steps within the call.
        let is_small_step = matches!(
            act,
            Act::Complete
                | Act::Edit(Action::Move(Left | Right | WordLeft | WordRight) | Action::Delete(_))
        );
        if !is_small_step {
            self.stop_showing_signature();
        }

        // Backspace keeps the list for as long as it leaves some of the word.
        let document = &turn.open.document;
        let typed = document.caret() - document.text().word_at(document.caret()).start;
        if act != Act::Edit(Action::Delete(Left)) || typed <= 1 {
            self.stop_completing();
        }
        false
    }

    fn question(&self, open: &OpenFile) -> Question {
        Question {
            file: open.file.clone(),
            caret: open.document.caret(),
            wants_completions: self.wants_completions && open.can_edit,
            wants_call: self.wants_call,
        }
    }

    /// Call at the end of a frame.
    pub fn request(&mut self, turn: &Turn<'_>) {
        let question = self.question(turn.open);
        if self.asked.as_ref() != Some(&question) {
            self.adviser(turn).send(question.clone(), drafts(turn));
            self.is_awaited = true;
        }
        self.asked = Some(question);
    }

    /// An answer to an older question is better than none, while typing goes on.
    pub fn receive(&mut self, open: &OpenFile) {
        let Some(answer) = self.adviser.get().and_then(Adviser::receive) else {
            return;
        };
        let question = answer.question;
        let is_latest = self.asked.as_ref() == Some(&question);
        self.is_awaited = !is_latest;
        if question.file.path != open.file.path {
            return;
        }

        if self.wants_call && question.wants_call {
            self.call = answer.call;
            self.wants_call = self.call.is_some() || !is_latest;
        }
        if self.wants_completions && question.wants_completions && !self.has_fresh_offer(open) {
            self.offer = Offer::new(answer.completions, &question.file, open);
        }
        self.swatches.replace(question.file, answer.swatches);
    }

    /// True if a click was taken, after which the keys belong in the text again.
    pub fn show(&mut self, ui: &Ui, text: &Response, page: &Page, turn: &mut Turn<'_>) -> bool {
        let is_picked = self.swatches.show(ui, page, turn);
        self.follow_pointer(ui, text, page, turn);
        if let Some(description) = &self.description {
            description.show(ui, page, &turn.open.document);
        } else if let Some(call) = &self.call {
            hints::show_call(ui, page, &turn.open.document, call, self.offer.is_some());
        }
        self.show_offer(ui, page, turn) || is_picked
    }
}
