//! The one way to read a project's files. It records every read, failed ones too, which tells the
//! watcher what to watch.
//!
//! An unchanged file gives the same `Arc` again, so later stages cache by pointer.

use std::collections::HashMap;
use std::fs;
use std::io::ErrorKind;
use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

use super::{Archive, Diagnostic, FilePath, Span, TextFile, builtin, closest};

/// Where a bundle, and a project unpacked from one, keeps its copy of the library.
pub(crate) const LIBRARY_FOLDER: &str = "glisten-lib";
const MAX_FILE_BYTES: u64 = 512 << 20;
const MAX_TEXT_BYTES: usize = 64 << 20;

/// Enough to notice a change without reading the file.
type Stamp = Option<(Option<SystemTime>, u64)>;

#[derive(Clone, PartialEq)]
enum Unreadable {
    Missing,
    Because(String),
}

struct Entry {
    bytes: Result<Arc<[u8]>, Unreadable>,
    /// Set once the file has been read as text.
    text: Option<Arc<TextFile>>,
    stamp: Stamp,
    used: bool,
}

#[derive(Default)]
pub(crate) struct Files {
    entries: HashMap<FilePath, Entry>,
    /// Unsaved text, read in place of the stored file.
    drafts: HashMap<FilePath, Arc<TextFile>>,
    bundle: Option<Arc<Archive>>,
    pipeline: Option<FilePath>,
}

impl Files {
    pub fn for_project(pipeline: FilePath, bundle: Option<Arc<Archive>>) -> Files {
        Files {
            pipeline: Some(pipeline),
            bundle,
            ..Files::default()
        }
    }

    /// The file that `#include <name>` means: the project's own copy, else the built-in one.
    pub fn library_file(&mut self, name: &str) -> FilePath {
        let built_in = builtin::library_file(name);
        let copy = self.pipeline.as_ref().map(|pipeline| {
            pipeline.sibling(&format!("{LIBRARY_FOLDER}/{}", built_in.file_name()))
        });
        copy.filter(|copy| self.entry(copy).bytes.is_ok())
            .unwrap_or(built_in)
    }

    pub fn set_draft(&mut self, draft: Arc<TextFile>) {
        self.drafts.insert(draft.path.clone(), draft);
    }

    pub fn replace_drafts(&mut self, drafts: Vec<Arc<TextFile>>) {
        self.drafts = drafts
            .into_iter()
            .map(|draft| (draft.path.clone(), draft))
            .collect();
    }

    /// `asked_at` is where the path was written; a failure is reported there.
    pub fn bytes(
        &mut self,
        path: &FilePath,
        asked_at: Option<&Span>,
    ) -> Result<Arc<[u8]>, Diagnostic> {
        self.entry(path)
            .bytes
            .clone()
            .map_err(|why| unreadable(path, &why, asked_at))
    }

    pub fn text(
        &mut self,
        path: &FilePath,
        asked_at: Option<&Span>,
    ) -> Result<Arc<TextFile>, Diagnostic> {
        // The stored file is read even under a draft, so that a change to it is noticed.
        let entry = self.entry(path);
        let stored = match &entry.bytes {
            Ok(bytes) if bytes.len() > MAX_TEXT_BYTES => Err(too_large(MAX_TEXT_BYTES as u64)),
            Ok(bytes) => Ok(entry
                .text
                .get_or_insert_with(|| TextFile::decode(path.clone(), bytes))
                .clone()),
            Err(why) => Err(why.clone()),
        };
        match self.drafts.get(path) {
            Some(draft) => Ok(draft.clone()),
            None => stored.map_err(|why| unreadable(path, &why, asked_at)),
        }
    }

    fn entry(&mut self, path: &FilePath) -> &mut Entry {
        let entry = self
            .entries
            .entry(path.clone())
            .or_insert_with(|| load(path, self.bundle.as_deref()));
        entry.used = true;
        entry
    }

    /// Reads again the files that are `suspect` or have a new stamp. True if any content changed.
    pub fn refresh(&mut self, suspect: impl Fn(&Path) -> bool) -> bool {
        let mut changed = false;
        for (path, entry) in &mut self.entries {
            if path
                .on_disk()
                .is_some_and(|on_disk| suspect(on_disk) || stamp(on_disk) != entry.stamp)
            {
                let fresh = load(path, None);
                if fresh.bytes == entry.bytes {
                    entry.stamp = fresh.stamp;
                } else {
                    *entry = fresh;
                    changed = true;
                }
            }
        }
        changed
    }

    /// True when a file that had content is now empty or gone, as it is in the middle of a save.
    pub fn any_mid_save(&self) -> bool {
        let has_content = |stamp: Stamp| stamp.is_some_and(|(_, length)| length > 0);
        self.entries.iter().any(|(path, entry)| {
            has_content(entry.stamp)
                && path
                    .on_disk()
                    .is_some_and(|on_disk| !has_content(stamp(on_disk)))
        })
    }

    /// Drops the files that nothing has read since the last call.
    pub fn forget_unused(&mut self) {
        self.entries
            .retain(|_, entry| std::mem::take(&mut entry.used));
    }

    pub fn paths(&self) -> impl Iterator<Item = &FilePath> {
        self.entries.keys()
    }

    /// The stored text of every file that was read as text.
    pub fn stored_texts(&self) -> Vec<Arc<TextFile>> {
        let mut texts: Vec<Arc<TextFile>> = self
            .entries
            .values()
            .filter_map(|entry| entry.text.clone())
            .collect();
        texts.sort_by(|a, b| a.path.cmp(&b.path));
        texts
    }
}

fn stamp(path: &Path) -> Stamp {
    fs::metadata(path)
        .ok()
        .map(|metadata| (metadata.modified().ok(), metadata.len()))
}

fn load(path: &FilePath, bundle: Option<&Archive>) -> Entry {
    // Stamped first: a write during the read then shows as a newer stamp.
    let stamp = path.on_disk().and_then(stamp);
    let bytes = match path {
        FilePath::Disk(path) => read_disk(path),
        FilePath::Builtin(path) => builtin::read(path)
            .map(Arc::from)
            .ok_or(Unreadable::Missing),
        FilePath::Bundled(_, path) => bundle
            .and_then(|bundle| bundle.0.get(path).cloned())
            .ok_or(Unreadable::Missing),
    };
    Entry {
        bytes,
        text: None,
        stamp,
        used: false,
    }
}

fn read_disk(path: &Path) -> Result<Arc<[u8]>, Unreadable> {
    let explain = |error: std::io::Error| match error.kind() {
        ErrorKind::NotFound | ErrorKind::NotADirectory => Unreadable::Missing,
        _ => Unreadable::Because(error.to_string()),
    };
    let metadata = fs::metadata(path).map_err(explain)?;
    if !metadata.is_file() {
        return Err(Unreadable::Because("it is not a file".into()));
    }
    if metadata.len() > MAX_FILE_BYTES {
        return Err(too_large(MAX_FILE_BYTES));
    }
    fs::read(path).map(Arc::from).map_err(explain)
}

fn too_large(limit: u64) -> Unreadable {
    Unreadable::Because(format!("it is over the limit of {} MiB", limit >> 20))
}

fn unreadable(path: &FilePath, why: &Unreadable, asked_at: Option<&Span>) -> Diagnostic {
    let (message, help) = match why {
        Unreadable::Because(reason) => (
            format!("cannot read {path}: {reason}"),
            "name a file that can be read".into(),
        ),
        Unreadable::Missing => (format!("cannot find {path}"), help_for_missing(path)),
    };
    match asked_at {
        Some(span) => Diagnostic::at(span, message),
        None => Diagnostic::in_file(path, message),
    }
    .help(help)
}

/// Looks for a slip in the first part of the path that does not exist.
fn help_for_missing(path: &FilePath) -> String {
    for missing in path.as_path().ancestors() {
        let Some(folder) = missing.parent() else {
            break;
        };
        let neighbours: Vec<String> = match path {
            FilePath::Builtin(_) => builtin::list(&folder.to_string_lossy()),
            FilePath::Bundled(..) => return "a bundle reads only the files inside it".into(),
            FilePath::Disk(_) => {
                let entries = fs::read_dir(folder).into_iter().flatten().flatten();
                entries
                    .take(10_000)
                    .map(|entry| entry.file_name().to_string_lossy().into_owned())
                    .collect()
            }
        };
        if neighbours.is_empty() {
            continue;
        }
        let name = missing.file_name().unwrap_or_default().to_string_lossy();
        let stem = |name: &str| {
            name.rsplit_once('.')
                .map_or(name, |(stem, _)| stem)
                .to_owned()
        };
        let same_stem = neighbours
            .iter()
            .find(|other| **other != name && stem(other) == stem(&name));
        let near_stem = closest(&stem(&name), neighbours.iter().map(|other| stem(other)));
        let found = same_stem.or_else(|| {
            neighbours
                .iter()
                .find(|other| Some(stem(other)) == near_stem)
        });
        match (found, path) {
            (Some(found), _) => return format!("did you mean `{found}`?"),
            (None, FilePath::Builtin(_)) => {
                return format!("that folder has {}", neighbours.join(", "));
            }
            (None, _) => break,
        }
    }
    "create it, or correct the path: it is relative to the file that holds it".into()
}
