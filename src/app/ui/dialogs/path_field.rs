//! A path that can be typed, or picked in the system's own dialog.

use std::future::Future;
use std::path::{Path, PathBuf};
use std::pin::Pin;
use std::sync::mpsc::{Receiver, channel};

use egui::{Key, TextEdit, Ui};

use super::buttons::{self, Answer};
use crate::app::Waker;
use crate::app::ui::theme;
use crate::files::Diagnostic;

const BROWSE_BUTTON_WIDTH: f32 = 90.0;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Browse {
    File,
    NewFile,
    Folder,
}

type Picking = Pin<Box<dyn Future<Output = Option<rfd::FileHandle>> + Send>>;

pub(super) struct PathField {
    pub text: String,
    /// Why the last attempt with this path failed.
    pub fault: Option<Diagnostic>,
    /// Brings the answer of the system's dialog.
    picked: Option<Receiver<PathBuf>>,
    wants_focus: bool,
    wake: Waker,
}

impl PathField {
    pub fn new(path: &Path, wake: Waker) -> PathField {
        PathField {
            text: path.display().to_string(),
            fault: None,
            picked: None,
            wants_focus: true,
            wake,
        }
    }

    /// Forgives the quotes of a copied path, and understands `~`.
    pub fn path(&self) -> PathBuf {
        let text = self.text.trim().trim_matches(['"', '\'']);
        if let Some(in_home) = text.strip_prefix("~/")
            && let Some(home) = dirs::home_dir()
        {
            return home.join(in_home);
        }
        text.into()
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
        let was_picked = self.take_picked_path();
        if was_picked {
            // No event follows that would bring the next frame.
            ui.ctx().request_repaint();
        }

        let entered = ui.horizontal(|ui| self.field_and_button(ui, browse)).inner;
        if let Some(fault) = &self.fault {
            ui.colored_label(theme::ERROR, fault.to_sentence());
        }
        (entered && !self.is_empty()) || (was_picked && browse == Browse::File)
    }

    /// True if there was one.
    fn take_picked_path(&mut self) -> bool {
        let Some(Ok(path)) = self.picked.as_ref().map(Receiver::try_recv) else {
            return false;
        };
        self.text = path.display().to_string();
        true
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

        let (sender, receiver) = channel();
        self.picked = Some(receiver);
        let wake = self.wake.clone();
        std::thread::spawn(move || {
            if let Some(file) = pollster::block_on(picking) {
                // The field may be gone by then.
                sender.send(file.path().to_owned()).ok();
            }
            wake();
        });
    }
}
