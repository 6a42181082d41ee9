//! The files of one folder, to click through where the system has no dialog for that.

use std::io;
use std::path::{Path, PathBuf};

use egui::{Button, ScrollArea, Ui};

use crate::app::ui::theme;
use crate::files::{FilePath, escape_controls};

const HEIGHT: f32 = 130.0;

/// Folders sort first, and then names with no regard to case.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Entry {
    pub is_file: bool,
    sorted_as: String,
    label: String,
    pub path: PathBuf,
}

pub(super) struct FolderList {
    entries: io::Result<Vec<Entry>>,
    folder: PathBuf,
}

impl FolderList {
    /// Lists the nearest folder that exists, at or above `path`.
    pub fn near(path: &Path) -> FolderList {
        let path = FilePath::disk(Path::new(".").join(path));
        let mut folders = path.as_path().ancestors();
        let folder = folders.find(|folder| folder.is_dir());
        let folder = folder.unwrap_or(path.as_path()).to_owned();
        FolderList {
            entries: entries(&folder),
            folder,
        }
    }

    /// Gives the entry that was clicked.
    pub fn show(&self, ui: &mut Ui) -> Option<Entry> {
        let mut clicked = None;
        if let Some(above) = self.folder.parent()
            && ui.button("Up").clicked()
        {
            clicked = Some(entry(above.to_owned()));
        }

        let entries = match &self.entries {
            Ok(entries) => entries,
            Err(error) => {
                ui.colored_label(theme::ERROR, format!("Cannot list this folder: {error}"));
                return clicked;
            }
        };
        let scroll = ScrollArea::vertical()
            .id_salt(&self.folder)
            .min_scrolled_height(HEIGHT)
            .max_height(HEIGHT)
            .auto_shrink(false);
        scroll.show_rows(ui, theme::ROW_HEIGHT, entries.len(), |ui, rows| {
            for entry in &entries[rows] {
                let button = Button::new(&entry.label).frame_when_inactive(false);
                if ui.add(button.truncate()).clicked() {
                    clicked = Some(entry.clone());
                }
            }
        });
        clicked
    }
}

/// Hidden ones are left out.
fn entries(folder: &Path) -> io::Result<Vec<Entry>> {
    let mut entries: Vec<Entry> = folder
        .read_dir()?
        .flatten()
        .map(|found| entry(found.path()))
        .filter(|entry| !entry.label.starts_with('.'))
        .collect();
    entries.sort();
    Ok(entries)
}

fn entry(path: PathBuf) -> Entry {
    let is_file = !path.is_dir();
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let mark = if is_file { "" } else { "/" };
    Entry {
        is_file,
        sorted_as: name.to_lowercase(),
        label: format!("{}{mark}", escape_controls(&name)),
        path,
    }
}
