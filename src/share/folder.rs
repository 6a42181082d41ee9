//! Writes a tree of files into a folder, and nowhere else.

use std::path::{Path, PathBuf};

use super::confine::confine;
use crate::files::{Archive, Diagnostic, FilePath, Replacement, builtin, is_safe_name};

const STARTER_FOLDER: &str = "assets/starter";
/// Each replacement holds a file open until it is committed.
const MAX_OPEN_FILES: usize = 128;
const CHOOSE_ANOTHER: &str = "choose a new or empty folder";

/// The project that `glisten new` writes.
pub(crate) fn starter() -> Archive {
    let mut archive = Archive::default();
    for name in builtin::list(STARTER_FOLDER) {
        if let Some(bytes) = builtin::read(&format!("{STARTER_FOLDER}/{name}")) {
            archive.0.insert(name, bytes.into());
        }
    }
    archive
}

/// Checks every file before it writes any.
///
/// No path in the written files leads out of the folder. The warnings list those that did.
pub(crate) fn write_folder(
    archive: &Archive,
    folder: &Path,
    overwrite: bool,
) -> Result<Vec<Diagnostic>, Diagnostic> {
    let confined = confine(archive, folder)?;

    let mut files = Vec::new();
    for (name, bytes) in &confined.archive.0 {
        let path = destination(folder, name)?;
        if path.exists() && !overwrite {
            return Err(refusal(&path, "already exists").help(CHOOSE_ANOTHER));
        }
        files.push((path, bytes));
    }

    for batch in files.chunks(MAX_OPEN_FILES) {
        let mut replacements = Vec::new();
        for (path, bytes) in batch {
            replacements.push(Replacement::with_contents(path, bytes)?);
        }
        for replacement in replacements {
            replacement.commit()?;
        }
    }
    Ok(confined.warnings)
}

/// The path for a file of this name, if that is sure to lie inside the folder.
fn destination(folder: &Path, name: &str) -> Result<PathBuf, Diagnostic> {
    let path = folder.join(name);
    if !is_safe_name(name) {
        return Err(refusal(&path, "is no plain file name").help("rename the file"));
    }

    let depth = name.split('/').count();
    if let Some(link) = path.ancestors().take(depth).find(|part| part.is_symlink()) {
        let why = "is a link, which could lead out of the folder";
        return Err(refusal(link, why).help(CHOOSE_ANOTHER));
    }
    Ok(path)
}

fn refusal(path: &Path, why: &str) -> Diagnostic {
    let path = FilePath::disk(path);
    Diagnostic::new(format!("{path} {why}; nothing was written"))
}
