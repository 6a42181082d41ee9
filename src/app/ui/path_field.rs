//! A path that can be typed, or picked in the system's own dialog.

use std::future::Future;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, channel};

use egui::{Key, TextEdit, Ui};

use super::theme;
use crate::app::Waker;
use crate::files::Diagnostic;

#[derive(Clone, Copy)]
pub(super) enum Browse {
    File,
    NewFile,
    Folder,
}

#[derive(Default)]
pub(super) struct PathField {
    pub text: String,
    /// Why the last attempt with this path failed.
    pub fault: Option<Diagnostic>,
    picking: Option<Receiver<PathBuf>>,
    was_shown: bool,
}

impl PathField {
    pub fn holding(path: &Path) -> PathField {
        PathField {
            text: path.display().to_string(),
            ..PathField::default()
        }
    }

    /// Forgives the quotes of a copied path, and understands `~`.
    pub fn path(&self) -> PathBuf {
        let text = self.text.trim().trim_matches(['"', '\'']);
        text.strip_prefix("~/")
            .zip(dirs::home_dir())
            .map_or_else(|| text.into(), |(rest, home)| home.join(rest))
    }

    /// True when Enter was pressed, or a file to open was picked.
    pub fn show(&mut self, ui: &mut Ui, browse: Browse, wake: &Waker) -> bool {
        let picked = self
            .picking
            .as_ref()
            .and_then(|picking| picking.try_recv().ok())
            .inspect(|path| self.text = path.display().to_string());
        let row = ui.horizontal(|ui| {
            let field = ui
                .add(
                    TextEdit::singleline(&mut self.text).desired_width(ui.available_width() - 90.0),
                )
                .accessible_name("Path");
            if !std::mem::replace(&mut self.was_shown, true) {
                field.request_focus();
            }
            self.fault.take_if(|_| field.changed());
            if ui.button("Browse…").clicked() {
                self.browse(browse, wake.clone());
            }
            field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter))
        });
        if let Some(fault) = &self.fault {
            ui.colored_label(theme::ERROR, fault.to_sentence());
        }
        (row.inner && !self.text.trim().is_empty())
            || (picked.is_some() && matches!(browse, Browse::File))
    }

    /// The dialog starts on this thread, as macOS demands, and is waited for on another.
    fn browse(&mut self, browse: Browse, wake: Waker) {
        let (dialog, current) = (rfd::AsyncFileDialog::new(), self.path());
        let answer: std::pin::Pin<Box<dyn Future<Output = Option<rfd::FileHandle>> + Send>> =
            match browse {
                Browse::File => Box::pin(dialog.pick_file()),
                Browse::Folder => Box::pin(dialog.pick_folder()),
                Browse::NewFile => Box::pin(
                    dialog
                        .set_file_name(current.file_name().unwrap_or_default().to_string_lossy())
                        .save_file(),
                ),
            };
        let (sender, receiver) = channel();
        self.picking = Some(receiver);
        std::thread::spawn(move || {
            pollster::block_on(answer).map(|file| sender.send(file.path().to_owned()));
            wake();
        });
    }
}
