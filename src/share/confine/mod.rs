//! Keeps every path that is written in an archive's files inside the folder that they go to.
//!
//! In a bundle, no path leads out: `..` past its root names no file, and an absolute path is read
//! from the folder of the file that holds it. On disk, the same text would name the user's own
//! files. So such a path is rewritten to mean in the folder what it meant in the bundle.
//!
//! `find` looks for paths in every file, in comments and in broken text too, since any of those
//! can come into use after a small edit. `splice` changes them, and keeps every other byte.
//!
//! Nothing here looks at the disk, or asks whether the project draws.

mod find;
mod splice;
#[cfg(test)]
mod tests;

use std::path::Path;
use std::sync::Arc;

use super::names;
use crate::files::{Archive, Diagnostic, FilePath, LIBRARY_FOLDER, TextFile};
use find::{Spelling, WrittenPath};
use splice::Splice;

/// Takes the place of each `..` in a path that climbs out of the project.
const MISSING_FOLDER: &str = "missing";
/// Two readings of one text can overlap, and a round rewrites only the first of them.
const MAX_ROUNDS: usize = 4;

pub(super) struct Confined {
    pub archive: Archive,
    /// One for each file that changed, with each of its paths.
    pub warnings: Vec<Diagnostic>,
}

/// `folder` is only for messages.
pub(super) fn confine(archive: &Archive, folder: &Path) -> Result<Confined, Diagnostic> {
    let mut confined = Confined {
        archive: Archive::default(),
        warnings: Vec::new(),
    };
    for (name, original) in &archive.0 {
        let path = FilePath::disk(folder.join(name));
        let rewritten = confine_file(name, &path, original)?;
        if !rewritten.changes.is_empty() {
            if spoils_a_picture(original, &rewritten.bytes) {
                return Err(refusal(&path, "it is a picture, and that would spoil it"));
            }
            confined.warnings.push(warning(&path, &rewritten.changes));
        }
        confined.archive.0.insert(name.clone(), rewritten.bytes);
    }
    Ok(confined)
}

struct Rewritten {
    bytes: Arc<[u8]>,
    changes: Vec<Change>,
}

/// A path that was rewritten, for the user to read.
struct Change {
    line: usize,
    old: String,
    new: String,
}

fn confine_file(name: &str, path: &FilePath, bytes: &Arc<[u8]>) -> Result<Rewritten, Diagnostic> {
    let mut rewritten = Rewritten {
        bytes: bytes.clone(),
        changes: Vec::new(),
    };
    for _ in 0..MAX_ROUNDS {
        let file = TextFile::decode(path.clone(), &rewritten.bytes);
        let Some(paths) = find::paths_in(&file) else {
            break;
        };
        let splices = plan_splices(name, &file.text, &paths, &mut rewritten.changes);
        if splices.is_empty() {
            return Ok(rewritten);
        }
        rewritten.bytes = splice::in_bytes(&rewritten.bytes, &file, &splices).into();
    }
    Err(refusal(path, "its paths are too tangled"))
}

/// The splices for one file, in order and apart. Each path that they change goes into `changes`.
fn plan_splices(
    name: &str,
    text: &str,
    paths: &[WrittenPath],
    changes: &mut Vec<Change>,
) -> Vec<Splice> {
    let in_library = format!("{LIBRARY_FOLDER}/file");
    let mut splices = Vec::new();
    let mut done_up_to = 0;
    let mut line = 1;
    for WrittenPath { range, spelling } in paths {
        let as_written = &text[range.clone()];
        let (holder, path) = match spelling {
            Spelling::Plain => (name, as_written),
            Spelling::LibraryFile => (in_library.as_str(), as_written),
            Spelling::Escaped(path) => (name, path.as_str()),
        };
        let in_path = splices_to_stay_inside(holder, path);
        if in_path.is_empty() || range.start < done_up_to {
            continue;
        }

        let new_path = splice::in_text(path, &in_path);
        if let Spelling::Escaped(_) = spelling {
            let literal = format!("\"{}\"", new_path.escape_default());
            splices.push(Splice::new(range.clone(), literal));
        } else {
            splices.extend(in_path.into_iter().map(|one| one.moved_by(range.start)));
        }

        line += text[done_up_to..range.start].matches('\n').count();
        changes.push(Change {
            line,
            old: path.to_owned(),
            new: new_path,
        });
        line += as_written.matches('\n').count();
        done_up_to = range.end;
    }
    splices
}

/// What must change in a path that the file `holder` has, for it to stay inside on every system.
fn splices_to_stay_inside(holder: &str, path: &str) -> Vec<Splice> {
    let mut splices = Vec::new();
    if path.starts_with(['/', '\\']) {
        splices.push(Splice::new(0..1, "./"));
    }

    let climbs_out = names::resolve(holder, path).split('/').next() == Some("..");
    let mut start = 0;
    for part in path.split(['/', '\\']) {
        if part == ".." && climbs_out {
            splices.push(Splice::new(start..start + part.len(), MISSING_FOLDER));
        }
        // On Windows, a drive starts the path afresh wherever it stands.
        if starts_with_drive(part) {
            let colon = start + 1;
            splices.push(Splice::new(colon..colon + 1, "_"));
        }
        start += part.len() + 1;
    }
    splices
}

fn starts_with_drive(part: &str) -> bool {
    matches!(part.as_bytes(), [letter, b':', ..] if letter.is_ascii_alphabetic())
}

/// A picture's bytes can hold an `#include` too, and a shader can include the picture.
fn spoils_a_picture(original: &[u8], rewritten: &[u8]) -> bool {
    let Ok(picture) = image::load_from_memory(original) else {
        return false;
    };
    !image::load_from_memory(rewritten).is_ok_and(|after| after.as_bytes() == picture.as_bytes())
}

fn warning(path: &FilePath, changes: &[Change]) -> Diagnostic {
    let mut message = format!("paths in {path} led out of the project, and were rewritten:");
    for Change { line, old, new } in changes {
        message += &format!("\n  line {line}: `{old}` is now `{new}`");
    }
    Diagnostic::new(message)
        .help("if the project needs such a file, copy it into the folder and name it there")
        .warning()
}

fn refusal(path: &FilePath, why: &str) -> Diagnostic {
    let message = format!(
        "{path} may name a file outside the project, and cannot be rewritten: {why}; \
         nothing was written"
    );
    Diagnostic::new(message).help("ask for a copy without that file, or open it as it is")
}
