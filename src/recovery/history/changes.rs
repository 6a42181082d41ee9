//! What differs between two versions, in a form short enough for a list.

use std::sync::Arc;
use std::time::Duration;

use similar::{ChangeTag, TextDiff};

use crate::files::TextFile;

const MAX_LINES: usize = 10;
const MAX_CHARS_OF_LINE: usize = 120;
/// At most this much of a line is kept to the left of the first character that changed.
const CHARS_OF_CONTEXT: usize = 14;
/// After this long, a coarser answer will do.
const DIFF_PATIENCE: Duration = Duration::from_millis(200);

/// What changed in one file.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Change {
    pub file_name: String,
    pub added: usize,
    pub removed: usize,
    /// The first few lines that are not blank.
    pub lines: Vec<LineChange>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum LineChange {
    Added(String),
    Removed(String),
}

impl Change {
    /// One line that stands for the change, from a little before where it begins to differ.
    pub fn excerpt(&self) -> String {
        let added = self.lines.iter().find_map(LineChange::added);
        let removed = self.lines.iter().find_map(LineChange::removed);
        match (added, removed) {
            (Some(added), Some(removed)) => from_first_difference(added, removed),
            (Some(only), None) | (None, Some(only)) => only.to_owned(),
            (None, None) => String::new(),
        }
    }
}

impl LineChange {
    fn added(&self) -> Option<&str> {
        match self {
            LineChange::Added(line) => Some(line),
            LineChange::Removed(_) => None,
        }
    }

    fn removed(&self) -> Option<&str> {
        match self {
            LineChange::Removed(line) => Some(line),
            LineChange::Added(_) => None,
        }
    }
}

fn from_first_difference(new: &str, old: &str) -> String {
    let shared = new
        .chars()
        .zip(old.chars())
        .take_while(|(a, b)| a == b)
        .count();
    if shared <= CHARS_OF_CONTEXT {
        return new.to_owned();
    }

    let characters: Vec<char> = new.chars().collect();
    let earliest = shared - CHARS_OF_CONTEXT;
    let start = (earliest..shared)
        .find(|&index| characters[index - 1] == ' ')
        .unwrap_or(earliest);
    let rest: String = characters[start..].iter().collect();
    format!("… {rest}")
}

/// A file that is no longer used shows only in the file that named it.
pub(super) fn between(old: &[Arc<TextFile>], new: &[Arc<TextFile>]) -> Vec<Change> {
    let mut changes = Vec::new();
    for file in new {
        let before = old.iter().find(|before| before.path == file.path);
        let before = before.map_or("", |before| &before.text);
        if before != file.text {
            changes.push(in_file(before, file));
        }
    }
    changes
}

fn in_file(before: &str, file: &TextFile) -> Change {
    let mut change = Change {
        file_name: file.path.file_name(),
        ..Change::default()
    };
    let diff = TextDiff::configure()
        .timeout(DIFF_PATIENCE)
        .diff_lines(before, &file.text);

    for line in diff.iter_all_changes() {
        let text = || {
            line.value()
                .trim()
                .chars()
                .take(MAX_CHARS_OF_LINE)
                .collect()
        };
        let changed_line = match line.tag() {
            ChangeTag::Equal => continue,
            ChangeTag::Insert => {
                change.added += 1;
                LineChange::Added(text())
            }
            ChangeTag::Delete => {
                change.removed += 1;
                LineChange::Removed(text())
            }
        };
        if change.lines.len() < MAX_LINES && !line.value().trim().is_empty() {
            change.lines.push(changed_line);
        }
    }
    change
}
