//! A path that can be typed, or picked in the system's own dialog, or else from a list.

use std::future::Future;
use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::sync::mpsc::{Receiver, channel};
use std::time::{Duration, Instant};

use egui::{Key, TextEdit, Ui};

use super::buttons::{self, Answer};
use super::folder_list::FolderList;
use crate::app::Waker;
use crate::app::ui::theme;
use crate::files::Diagnostic;

const BROWSE_BUTTON_WIDTH: f32 = 90.0;
/// rfd tells a missing dialog from a cancelled one in no other way: nobody cancels this fast.
const TOO_SOON_TO_CANCEL: Duration = Duration::from_millis(700);

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Browse {
    File,
    NewFile,
    Folder,
}

type Picking = Pin<Box<dyn Future<Output = Option<rfd::FileHandle>> + Send>>;

enum Picked {
    Path(PathBuf),
    Cancelled,
    NoDialog,
}

pub(super) struct PathField {
    pub text: String,
    /// Why the last attempt with this path failed.
    pub fault: Option<Diagnostic>,
    /// Brings the answer of the system's dialog.
    picked: Option<Receiver<Picked>>,
    /// Stands in for that dialog.
    list: Option<FolderList>,
    wants_focus: bool,
    wake: Waker,
}

impl PathField {
    pub fn new(path: &Path, wake: Waker) -> PathField {
        PathField {
            text: path.display().to_string(),
            fault: None,
            picked: None,
            list: None,
            wants_focus: true,
            wake,
        }
    }

    /// Forgives the quotes of a copied path, and understands `~`.
    pub fn path(&self) -> PathBuf {
        let text = self.text.trim().trim_matches(['"', '\'']);
        if let Ok(in_home) = Path::new(text).strip_prefix("~")
            && let Some(home) = dirs::home_dir()
        {
            return home.join(in_home);
        }
        text.into()
    }

    pub fn shows_list(&self) -> bool {
        self.list.is_some()
    }

    fn is_empty(&self) -> bool {
        self.text.trim().is_empty()
    }

    /// Shows the field over a dialog's buttons. An empty path cannot be accepted.
    pub fn ask(&mut self, ui: &mut Ui, browse: Browse, verb: &str) -> Option<Answer> {
        let entered = self.show(ui, browse);
        let clicked = buttons::accept_or_cancel(ui, verb);
        match clicked {
            Some(Answer::Accept) if self.is_empty() => None,
            None if entered => Some(Answer::Accept),
            _ => clicked,
        }
    }

    /// True when Enter was pressed, or a file to open was picked.
    pub fn show(&mut self, ui: &mut Ui, browse: Browse) -> bool {
        let mut was_picked = self.take_picked_path();
        if was_picked {
            // No event follows that would bring the next frame.
            ui.ctx().request_repaint();
        }

        let entered = ui.horizontal(|ui| self.field_and_button(ui, browse)).inner;
        if let Some(fault) = &self.fault {
            ui.colored_label(theme::ERROR, fault.to_sentence());
        }
        self.offer_list(ui);
        was_picked |= self.show_list(ui, browse);
        (entered && !self.is_empty()) || (was_picked && browse == Browse::File)
    }

    /// True if there was one.
    fn take_picked_path(&mut self) -> bool {
        let Some(Ok(picked)) = self.picked.as_ref().map(Receiver::try_recv) else {
            return false;
        };
        self.picked = None;
        match picked {
            Picked::Path(path) => {
                self.text = path.display().to_string();
                return true;
            }
            Picked::NoDialog => self.list = Some(FolderList::near(&self.path())),
            Picked::Cancelled => {}
        }
        false
    }

    /// A dialog that is broken can take half a minute to fail.
    fn offer_list(&mut self, ui: &mut Ui) {
        if self.picked.is_some() && ui.link("No dialog? Choose from a list").clicked() {
            self.picked = None;
            self.list = Some(FolderList::near(&self.path()));
        }
    }

    /// True when a file was clicked.
    fn show_list(&mut self, ui: &mut Ui, browse: Browse) -> bool {
        let Some(list) = &self.list else {
            return false;
        };
        ui.label(theme::faint(
            "The system shows no file dialog, so choose here or type the path.",
        ));
        let Some(mut clicked) = list.show(ui) else {
            return false;
        };
        if clicked.is_file && browse == Browse::Folder {
            return false;
        }

        if !clicked.is_file {
            self.list = Some(FolderList::near(&clicked.path));
            // What is to be made keeps its name, and moves into that folder.
            let typed = self.path();
            if browse != Browse::File && !typed.is_dir() {
                clicked.path.extend(typed.file_name());
            }
        }
        self.text = clicked.path.display().to_string();
        self.fault = None;
        clicked.is_file
    }

    /// True when Enter was pressed.
    fn field_and_button(&mut self, ui: &mut Ui, browse: Browse) -> bool {
        let width = ui.available_width() - BROWSE_BUTTON_WIDTH;
        let field = TextEdit::singleline(&mut self.text).desired_width(width);
        let field = ui.add(field).accessible_name("Path");
        if self.wants_focus {
            self.wants_focus = false;
            field.request_focus();
        }
        if field.changed() {
            self.fault = None;
        }

        if ui.button("Browse…").clicked() {
            self.browse(browse);
        }
        field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
    }

    /// The dialog starts on this thread, as macOS demands, and is waited for on another.
    fn browse(&mut self, browse: Browse) {
        let dialog = rfd::AsyncFileDialog::new();
        let picking: Picking = match browse {
            Browse::File => Box::pin(dialog.pick_file()),
            Browse::Folder => Box::pin(dialog.pick_folder()),
            Browse::NewFile => {
                let path = self.path();
                let name = path.file_name().unwrap_or_default().to_string_lossy();
                Box::pin(dialog.set_file_name(name).save_file())
            }
        };
        self.wait_for(picking);
    }

    fn wait_for(&mut self, picking: Picking) {
        let (sender, receiver) = channel();
        self.picked = Some(receiver);
        self.list = None;
        let wake = self.wake.clone();
        std::thread::spawn(move || {
            let start = Instant::now();
            let picked = match pollster::block_on(picking) {
                Some(file) => Picked::Path(file.path().to_owned()),
                None if start.elapsed() < TOO_SOON_TO_CANCEL => Picked::NoDialog,
                None => Picked::Cancelled,
            };
            // The field may be gone by then.
            sender.send(picked).ok();
            wake();
        });
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use egui_kittest::Harness;
    use egui_kittest::kittest::Queryable;

    use super::*;

    /// A field that starts at `typed`, after "Browse…" on a system with no dialog. The flag says whether
    /// its path has been accepted.
    fn with_no_dialog(typed: &Path, browse: Browse) -> Harness<'static, (PathField, bool)> {
        let (wakes, woken) = channel();
        let mut field = PathField::new(typed, Arc::new(move || wakes.send(()).unwrap()));
        field.wait_for(Box::pin(std::future::ready(None)));
        woken.recv().unwrap();

        let show = move |ui: &mut Ui, (field, is_accepted): &mut (PathField, bool)| {
            *is_accepted |= field.show(ui, browse);
        };
        Harness::new_ui_state(show, (field, false))
    }

    fn click(harness: &mut Harness<'_, (PathField, bool)>, label: &str) -> (PathBuf, bool) {
        harness.get_by_label(label).click();
        harness.run_steps(3);
        let (field, is_accepted) = harness.state();
        (field.path(), *is_accepted)
    }

    #[test]
    fn with_no_dialog_files_and_folders_are_chosen_from_a_list() {
        let folder = tempfile::tempdir().unwrap();
        let path = |name: &str| folder.path().join(name);
        std::fs::create_dir(path("mer")).unwrap();
        std::fs::write(path("mer/marée.wgsl"), "").unwrap();

        let mut open = with_no_dialog(folder.path(), Browse::File);
        assert_eq!(click(&mut open, "mer/"), (path("mer"), false));
        assert_eq!(
            click(&mut open, "marée.wgsl"),
            (path("mer/marée.wgsl"), true)
        );

        let mut export = with_no_dialog(&path("mer/new.png"), Browse::NewFile);
        assert_eq!(click(&mut export, "Up"), (path("new.png"), false));
    }
}
