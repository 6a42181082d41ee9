//! Writes a tree of files into a folder, and nowhere else.

use std::path::{Path, PathBuf};

use crate::files::{Archive, Diagnostic, FilePath, Replacement, builtin, is_safe_name};

const STARTER_FOLDER: &str = "assets/starter";

/// The project that `glisten new` writes.
pub(crate) fn starter() -> Archive {
    let file = |name: String| {
        Some((
            name.clone(),
            builtin::read(&format!("{STARTER_FOLDER}/{name}"))?.into(),
        ))
    };
    Archive(
        builtin::list(STARTER_FOLDER)
            .into_iter()
            .filter_map(file)
            .collect(),
    )
}

/// Checks every file before it writes any.
pub(crate) fn write_folder(
    archive: &Archive,
    folder: &Path,
    overwrite: bool,
) -> Result<(), Diagnostic> {
    let destinations: Vec<PathBuf> = archive
        .0
        .keys()
        .map(|name| destination(folder, name, overwrite))
        .collect::<Result<_, _>>()?;
    let draft =
        |(path, bytes): (&PathBuf, &std::sync::Arc<[u8]>)| Replacement::with_contents(path, bytes);
    // In batches, since each draft holds a file open.
    let files: Vec<_> = destinations.iter().zip(archive.0.values()).collect();
    files.chunks(128).try_for_each(|batch| {
        batch
            .iter()
            .copied()
            .map(draft)
            .collect::<Result<Vec<_>, _>>()?
            .into_iter()
            .try_for_each(Replacement::commit)
    })
}

fn destination(folder: &Path, name: &str, overwrite: bool) -> Result<PathBuf, Diagnostic> {
    let path = folder.join(name);
    let refuse = |path: &Path, why: &str, help: &str| {
        Err(Diagnostic::new(format!(
            "{} {why}; nothing was written",
            FilePath::disk(path)
        ))
        .help(help))
    };
    if !is_safe_name(name) {
        return refuse(&path, "is no plain file name", "rename the file");
    }
    if let Some(link) = path
        .ancestors()
        .take(name.split('/').count())
        .find(|part| part.is_symlink())
    {
        return refuse(
            link,
            "is a link, which could lead out of the folder",
            "choose a new or empty folder",
        );
    }
    if path.exists() && !overwrite {
        return refuse(&path, "already exists", "choose a new or empty folder");
    }
    Ok(path)
}
