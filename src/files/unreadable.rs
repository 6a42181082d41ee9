//! Why a file cannot be read, and how to mend that.

use std::fs;
use std::io::{self, ErrorKind};
use std::path::Path;

use super::typed_path::help_for_spelling;
use super::{Diagnostic, FilePath, MIB, Span, builtin, closest};

/// How many names of a folder are searched for the one that was meant.
const MAX_NEIGHBOURS: usize = 10_000;

#[derive(Clone, PartialEq)]
pub(super) enum Unreadable {
    Missing,
    Because(String),
}

impl From<io::Error> for Unreadable {
    fn from(error: io::Error) -> Unreadable {
        match error.kind() {
            ErrorKind::NotFound | ErrorKind::NotADirectory => Unreadable::Missing,
            _ => Unreadable::Because(error.to_string()),
        }
    }
}

impl Unreadable {
    pub fn too_large(limit: u64) -> Unreadable {
        Unreadable::Because(format!("it is over the limit of {} MiB", limit / MIB))
    }

    /// `asked_at` is where the path was written.
    pub fn explain(&self, path: &FilePath, asked_at: Option<&Span>) -> Diagnostic {
        let fault = |message: String| match asked_at {
            Some(span) => Diagnostic::at(span, message),
            None => Diagnostic::in_file(path, message),
        };
        let explained = match self {
            Unreadable::Missing => {
                with_help_for_missing(fault(format!("cannot find {path}")), path)
            }
            Unreadable::Because(reason) => {
                fault(format!("cannot read {path}: {reason}")).help("name a file that can be read")
            }
        };
        match asked_at.and_then(|span| help_for_spelling(path, span)) {
            Some(help) => Diagnostic {
                fixes: Box::default(),
                ..explained.help(help)
            },
            None => explained,
        }
    }
}

/// Looks for a slip in the first part of the path that does not exist.
fn with_help_for_missing(fault: Diagnostic, path: &FilePath) -> Diagnostic {
    for missing in path.as_path().ancestors() {
        let Some(folder) = missing.parent() else {
            break;
        };
        let neighbours = match path {
            FilePath::Disk(_) => names_on_disk(folder),
            FilePath::Builtin(_) => builtin::list(&folder.to_string_lossy()),
            FilePath::Bundled(..) => return fault.help("a bundle reads only the files inside it"),
        };
        let is_folder_on_disk = path.on_disk().is_some() && folder.is_dir();
        if neighbours.is_empty() && !is_folder_on_disk {
            continue;
        }

        let name = missing.file_name().unwrap_or_default().to_string_lossy();
        if let Some(meant) = likely_meant(&name, &neighbours) {
            let fault = fault.help(format!("did you mean `{meant}`?"));
            // `#include <name>` leaves the extension out.
            let is_written_whole = fault
                .span
                .as_ref()
                .is_some_and(|span| span.text().contains(&*name));
            if is_written_whole {
                return fault.respell(&name, meant);
            }
            return fault.respell(stem(&name), stem(meant));
        }
        if matches!(path, FilePath::Builtin(_)) {
            return fault.help(format!("that folder has {}", neighbours.join(", ")));
        }
        break;
    }
    fault.help("create it, or correct the path: it is relative to the file that holds it")
}

fn names_on_disk(folder: &Path) -> Vec<String> {
    let Ok(entries) = fs::read_dir(folder) else {
        return Vec::new();
    };
    entries
        .filter_map(Result::ok)
        .take(MAX_NEIGHBOURS)
        .map(|entry| entry.file_name().to_string_lossy().into_owned())
        .collect()
}

/// The same name with another extension, or else the nearest spelling.
fn likely_meant<'a>(name: &str, neighbours: &'a [String]) -> Option<&'a String> {
    let same_stem = neighbours
        .iter()
        .find(|other| *other != name && stem(other) == stem(name));
    if same_stem.is_some() {
        return same_stem;
    }

    let near_stem = closest(stem(name), neighbours.iter().map(|other| stem(other)))?;
    neighbours.iter().find(|other| stem(other) == near_stem)
}

fn stem(name: &str) -> &str {
    match name.rsplit_once('.') {
        Some((stem, _extension)) => stem,
        None => name,
    }
}
