//! Looks into folders: to complete a path, and to find the pipelines and shaders near a file.

use std::collections::{BTreeSet, HashSet, VecDeque};
use std::fs;
use std::path::{Path, PathBuf};

use super::pipeline::is_ron;
use super::{Completion, Completions, Kind};
use crate::files::{Archive, FilePath, LIBRARY_FOLDER, builtin};
use crate::shader::Language;

/// A root may be someone's whole home folder, so a search is bounded in every way.
const MAX_LEVELS: usize = 6;
const MAX_ENTRIES: usize = 20_000;
const MAX_SOURCES: usize = 1000;
const MAX_SOURCE_BYTES: u64 = 2 << 20;
const SKIPPED_FOLDERS: [&str; 3] = ["target", "node_modules", LIBRARY_FOLDER];

/// `typed` is a path in the file `holder`, up to the caret. Its last part is completed.
pub(super) fn completions(
    holder: &FilePath,
    archive: Option<&Archive>,
    typed: &str,
    caret: usize,
    is_wanted: impl Fn(&FilePath) -> bool,
) -> Completions {
    let (folder, name) = typed.split_at(typed.rfind(['/', '\\']).map_or(0, |slash| slash + 1));
    let mut items = Vec::new();
    for (is_folder, entry) in list(&holder.sibling(&format!("{folder}.")), archive) {
        let path = holder.sibling(&format!("{folder}{entry}"));
        if entry.starts_with('.') || path == *holder {
            continue;
        }
        if is_folder {
            items.push(Completion::new(format!("{entry}/"), Kind::Folder));
        } else if is_wanted(&path) {
            items.push(Completion::new(entry, Kind::File));
        }
    }
    Completions {
        range: caret - name.len()..caret,
        items,
    }
}

/// Whether each entry is a folder, and its name.
fn list(folder: &FilePath, archive: Option<&Archive>) -> BTreeSet<(bool, String)> {
    let mut entries = BTreeSet::new();
    match folder {
        FilePath::Disk(folder) => {
            for path in paths_in(folder) {
                entries.insert((path.is_dir(), FilePath::Disk(path).file_name()));
            }
        }
        FilePath::Builtin(folder) => {
            for name in builtin::list(folder) {
                entries.insert((builtin::read(&format!("{folder}/{name}")).is_none(), name));
            }
        }
        FilePath::Bundled(_, folder) => {
            for path in archive.iter().flat_map(|archive| archive.0.keys()) {
                let Ok(below) = Path::new(path).strip_prefix(folder) else {
                    continue;
                };
                let mut parts = below.iter();
                if let Some(name) = parts.next() {
                    entries.insert((parts.next().is_some(), name.to_string_lossy().into()));
                }
            }
        }
    }
    entries
}

fn paths_in(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).into_iter().flatten().flatten();
    let mut paths: Vec<PathBuf> = entries.take(MAX_ENTRIES).map(|one| one.path()).collect();
    paths.sort();
    paths
}

fn source(path: &Path) -> Option<FilePath> {
    let file = FilePath::Disk(path.to_owned());
    if !is_ron(&file) && Language::recognise(&file).is_none() {
        return None;
    }
    let metadata = fs::metadata(path).ok()?;
    (metadata.is_file() && metadata.len() <= MAX_SOURCE_BYTES).then_some(file)
}

/// The RON files and shaders beside a file and in the folders above it, the nearest first.
pub(super) fn sources_above(file: &FilePath) -> Vec<FilePath> {
    let ancestors = file.on_disk().into_iter().flat_map(Path::ancestors);
    let paths = ancestors.skip(1).take(MAX_LEVELS).flat_map(paths_in);
    paths
        .filter_map(|path| source(&path))
        .take(MAX_SOURCES)
        .collect()
}

/// The RON files and shaders in some folders and below, the shallowest first.
pub(super) fn sources_under(roots: &[PathBuf]) -> Vec<FilePath> {
    let mut pending: VecDeque<_> = roots.iter().map(|root| (root.clone(), 1)).collect();
    let mut visited = HashSet::new();
    let mut found = Vec::new();
    let mut entries = 0;
    while let Some((folder, level)) = pending.pop_front()
        && entries < MAX_ENTRIES
    {
        if !visited.insert(folder.clone()) {
            continue;
        }
        for path in paths_in(&folder) {
            entries += 1;
            if let Some(file) = source(&path) {
                found.push(file);
            } else if level < MAX_LEVELS && is_worth_entering(&path) {
                pending.push_back((path, level + 1));
            }
        }
    }
    found.truncate(MAX_SOURCES);
    found
}

/// A link is not followed, since it would give the same files a second path.
fn is_worth_entering(path: &Path) -> bool {
    let name = path.file_name().unwrap_or_default().to_string_lossy();
    let is_skipped = name.starts_with('.') || SKIPPED_FOLDERS.contains(&&*name);
    !is_skipped && path.symlink_metadata().is_ok_and(|found| found.is_dir())
}
