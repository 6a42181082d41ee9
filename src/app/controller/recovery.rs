//! The commands that bring earlier work back, and telling the user that there is some.

use std::time::{Duration, SystemTime};

use super::Controller;
use crate::app::state::{Notice, Tab};
use crate::app::ui::keys_that_restore;
use crate::app::wording;
use crate::files::{Diagnostic, FilePath, escape_controls};
use crate::live::say;
use crate::recovery::LeftJournal;
use crate::workspace::Restored;

/// Older changes to other projects are only listed in the menu.
const TIME_OF_MENTION: Duration = Duration::from_secs(14 * 24 * 60 * 60);

impl Controller {
    pub(super) fn restore_left_changes(&mut self) {
        let Some(restored) = self.state.project.restore(&self.state.playback) else {
            return;
        };
        self.notify(restored_text(&restored));

        if let Some(file) = restored.conflicts.first().or(restored.set_aside.first()) {
            self.panels.editor.open(file.clone());
            self.show_tab(Tab::Code);
        }
    }

    pub(super) fn discard_left_changes(&mut self) {
        let keeping = &mut self.state.project.keeping;
        keeping.discard_offer();
        if keeping.offer().is_none() && keeping.can_restore() {
            self.notify(
                "Discarded. Until you close this project, the Project menu can still restore them.",
            );
        }
    }

    pub(super) fn go_back_to(&mut self, time: SystemTime) {
        let outcome = self.state.project.go_back_to(time);
        if self.notify_on_error(outcome) == Some(true) {
            let age = wording::age(time, SystemTime::now());
            self.notify(format!(
                "This is the version from {age}. You can undo this."
            ));
        }
    }

    /// The window shows these too, but nobody may be looking at it.
    pub(super) fn say_what_awaits_an_answer(&self) {
        for left in &self.state.project.keeping.run.left {
            say(&escape_controls(&left_text(left)));
        }
    }

    pub(super) fn mention_changes_left_elsewhere(&mut self) {
        let names: Vec<String> = self
            .state
            .project
            .keeping
            .left_elsewhere
            .iter()
            .filter(|left| left.written.elapsed().unwrap_or_default() < TIME_OF_MENTION)
            .map(|left| format!("“{}”", left.origin.name()))
            .collect();
        if names.is_empty() {
            return;
        }

        let text = format!(
            "There are unsaved changes to recover in {}. The Project menu leads to them.",
            escape_controls(&wording::list(&names))
        );
        say(&text);
        if self.state.layout.shows_panels {
            self.notify(text);
        }
    }

    pub(super) fn update_journal(&mut self) {
        self.state.project.update_journal(&self.state.playback);
    }

    pub(super) fn report_journal_fault(&mut self) {
        let Some(fault) = self.state.project.keeping.take_new_fault() else {
            return;
        };
        let message = format!("a crash would lose your unsaved changes: {}", fault.message);
        let fault = Diagnostic::new(message).help("save them, or make room on that disk");
        say(&fault.to_sentence());
        self.state.notice = Some(Notice::of_faults(&[fault]));
    }
}

fn left_text(left: &LeftJournal) -> String {
    match &left.files {
        Ok(files) => format!(
            "Unsaved changes to {} were kept from {}. {} in the window restores them.",
            wording::file_names(files.iter().map(|file| &file.path)),
            wording::age(left.written, SystemTime::now()),
            keys_that_restore(),
        ),
        Err(why) => format!(
            "The unsaved changes in {} cannot be restored: {why}. The file is left as it is.",
            left.path()
        ),
    }
}

fn restored_text(restored: &Restored) -> String {
    let names = |files: &[FilePath]| wording::file_names(files.iter());
    let mut text =
        String::from("Your changes are back, and still unsaved. Undo takes them out again.");
    if !restored.conflicts.is_empty() {
        text += &format!(
            "\n{} changed on disk in the same lines.",
            names(&restored.conflicts)
        );
    }
    if !restored.set_aside.is_empty() {
        text += &format!(
            "\nWhat clashes with your newer typing is in {}.",
            names(&restored.set_aside)
        );
    }
    text
}
