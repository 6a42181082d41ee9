//! The commands that copy a project somewhere. One that would take in a file from outside the
//! project's folder lists it first, and waits for the user's consent.

use std::path::PathBuf;

use super::Controller;
use super::save_as::ProjectCopy;
use crate::app::command::{Destination, Dialog, Leaving};
use crate::app::sharing::{self, Export, Pack, Screenshot, WebPage};
use crate::app::state::Notice;
use crate::export::Job;
use crate::files::FilePath;
use crate::project::is_refusal;

/// Each holds what it read of the project when it was asked for, so it takes in what was listed.
pub(super) enum Copying {
    Screenshot(Box<Screenshot>),
    Pack(Box<Pack>),
    Page(Box<WebPage>),
    SaveAs(ProjectCopy, Option<Leaving>),
}

pub(super) struct AwaitingConsent {
    copying: Copying,
    files: Vec<FilePath>,
}

impl Controller {
    pub(super) fn screenshot(&mut self) {
        let mut screenshot = Screenshot::of(&self.state);
        let mut outside = screenshot.outside_files();
        if outside
            .iter()
            .all(|file| self.allowed_in_screenshots.contains(file))
        {
            outside.clear();
        }
        self.ask_then_copy(Copying::Screenshot(Box::new(screenshot)), outside);
    }

    pub(super) fn pack(&mut self, path: PathBuf) {
        if self.tell_of_held_back_version() {
            return;
        }
        let mut pack = Pack::of(&self.state, path);
        let outside = pack.outside_files();
        self.ask_then_copy(Copying::Pack(Box::new(pack)), outside);
    }

    pub(super) fn make_page(&mut self, path: PathBuf, with_sources: bool) {
        if self.tell_of_held_back_version() {
            return;
        }
        let mut page = WebPage::of(&self.state, path, with_sources);
        let outside = page.outside_files();
        self.ask_then_copy(Copying::Page(Box::new(page)), outside);
    }

    /// True if there is one. A preview is drawn from the files, and would run it.
    fn tell_of_held_back_version(&mut self) -> bool {
        let diagnostics = self.state.diagnostics();
        let Some(refusal) = diagnostics.iter().find(|fault| is_refusal(fault)) else {
            return false;
        };
        self.state.notice = Some(Notice::of_faults(std::slice::from_ref(refusal)));
        true
    }

    pub(super) fn ask_then_copy(&mut self, copying: Copying, files: Vec<FilePath>) {
        if files.is_empty() {
            self.copy(copying);
            return;
        }

        let destination = match copying {
            Copying::Screenshot(_) => Destination::Screenshot,
            Copying::Pack(_) => Destination::Bundle,
            Copying::Page(_) => Destination::Page,
            Copying::SaveAs(..) => Destination::Folder,
        };
        self.show_dialog(Dialog::OutsideFiles {
            files: files.clone(),
            destination,
        });
        self.awaiting_consent = Some(AwaitingConsent { copying, files });
    }

    pub(super) fn include_outside_files(&mut self) {
        let Some(AwaitingConsent { copying, files }) = self.awaiting_consent.take() else {
            return;
        };
        if matches!(copying, Copying::Screenshot(_)) {
            self.allowed_in_screenshots = files;
        }
        self.copy(copying);
    }

    pub(super) fn take_screenshot_without_sources(&mut self) {
        if let Some(awaiting) = self.awaiting_consent.take()
            && let Copying::Screenshot(mut screenshot) = awaiting.copying
        {
            screenshot.leave_sources_out();
            self.copy(Copying::Screenshot(screenshot));
        }
    }

    fn copy(&mut self, copying: Copying) {
        let tasks = &mut self.state.tasks;
        match copying {
            Copying::Screenshot(screenshot) => {
                tasks.claim(FilePath::disk(&screenshot.path));
                tasks.start(None, |_| screenshot.run());
            }
            Copying::Pack(pack) => tasks.start(None, |_| pack.run()),
            Copying::Page(page) => tasks.start(Some(page.label()), |progress| page.run(progress)),
            Copying::SaveAs(copy, then) => self.write_copy(copy, then),
        }
    }

    pub(super) fn leave_sources_out(&mut self) {
        let Some(notice) = &mut self.state.notice else {
            return;
        };
        let Some(screenshot) = notice.screenshot.take() else {
            return;
        };
        self.state.preferences.include_sources_in_screenshots(false);
        self.state
            .tasks
            .start(None, move |_| sharing::save_without_sources(&screenshot));
    }

    pub(super) fn export(&mut self, job: Job) {
        let export = Export::of(&self.state, job);
        self.state
            .tasks
            .start(Some(export.label()), |progress| export.run(progress));
    }
}
