//! The one way to read a project's files. It records every read, failed ones too, which tells the
//! watcher what to watch.
//!
//! An unchanged file gives the same `Arc` again, so later stages cache by pointer.

use std::collections::HashMap;
use std::fs;
use std::path::Path;
use std::sync::Arc;
use std::time::SystemTime;

use super::unreadable::Unreadable;
use super::{Archive, Diagnostic, FilePath, MIB, Span, TextFile, builtin};

/// Where a bundle, and a project unpacked from one, keeps its copy of the library.
pub(crate) const LIBRARY_FOLDER: &str = "glisten-lib";
const MAX_FILE_BYTES: u64 = 512 * MIB;
const MAX_TEXT_BYTES: u64 = 64 * MIB;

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
        let Some(pipeline) = &self.pipeline else {
            return built_in;
        };

        let copy = pipeline.sibling(&format!("{LIBRARY_FOLDER}/{}", built_in.file_name()));
        let has_copy = self.entry(&copy).bytes.is_ok();
        if has_copy { copy } else { built_in }
    }

    pub fn set_draft(&mut self, draft: Arc<TextFile>) {
        self.drafts.insert(draft.path.clone(), draft);
    }

    pub fn replace_drafts(&mut self, drafts: Vec<Arc<TextFile>>) {
        self.drafts.clear();
        for draft in drafts {
            self.set_draft(draft);
        }
    }

    /// `asked_at` is where the path was written; a failure is reported there.
    pub fn bytes(
        &mut self,
        path: &FilePath,
        asked_at: Option<&Span>,
    ) -> Result<Arc<[u8]>, Diagnostic> {
        let bytes = self.entry(path).bytes.clone();
        bytes.map_err(|why| why.explain(path, asked_at))
    }

    pub fn text(
        &mut self,
        path: &FilePath,
        asked_at: Option<&Span>,
    ) -> Result<Arc<TextFile>, Diagnostic> {
        // The stored file is read even under a draft, so that a change to it is noticed.
        let stored = self.entry(path).decode(path);
        match self.drafts.get(path) {
            Some(draft) => Ok(draft.clone()),
            None => stored.map_err(|why| why.explain(path, asked_at)),
        }
    }

    /// Loads the file if this is its first read, and marks it as used.
    fn entry(&mut self, path: &FilePath) -> &mut Entry {
        let entry = self
            .entries
            .entry(path.clone())
            .or_insert_with(|| Entry::load(path, self.bundle.as_deref()));
        entry.used = true;
        entry
    }

    /// Reads again the files that are `suspect` or have a new stamp. True if any content changed.
    pub fn refresh(&mut self, suspect: impl Fn(&Path) -> bool) -> bool {
        let mut changed = false;
        for (path, entry) in &mut self.entries {
            let Some(on_disk) = path.on_disk() else {
                continue;
            };
            if !suspect(on_disk) && Stamp::of(path) == entry.stamp {
                continue;
            }

            let fresh = Entry::load(path, None);
            if fresh.bytes == entry.bytes {
                entry.stamp = fresh.stamp;
            } else {
                *entry = fresh;
                changed = true;
            }
        }
        changed
    }

    /// True when a file that had content is now empty or gone, as it is in the middle of a save.
    pub fn any_mid_save(&self) -> bool {
        let has_content = |stamp: Option<Stamp>| stamp.is_some_and(|stamp| stamp.length > 0);
        self.entries
            .iter()
            .any(|(path, entry)| has_content(entry.stamp) && !has_content(Stamp::of(path)))
    }

    /// Drops the files that nothing has read since the last call.
    pub fn forget_unused(&mut self) {
        self.entries.retain(|_, entry| entry.used);
        for entry in self.entries.values_mut() {
            entry.used = false;
        }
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

/// Enough to notice a change without reading the file.
#[derive(Clone, Copy, PartialEq)]
struct Stamp {
    modified: Option<SystemTime>,
    length: u64,
}

impl Stamp {
    /// `None` for a file that is missing, or that does not live on disk.
    fn of(path: &FilePath) -> Option<Stamp> {
        let metadata = fs::metadata(path.on_disk()?).ok()?;
        Some(Stamp {
            modified: metadata.modified().ok(),
            length: metadata.len(),
        })
    }
}

/// One file, as it was when it was last read.
struct Entry {
    bytes: Result<Arc<[u8]>, Unreadable>,
    /// Set once the file has been read as text.
    text: Option<Arc<TextFile>>,
    stamp: Option<Stamp>,
    used: bool,
}

impl Entry {
    fn load(path: &FilePath, bundle: Option<&Archive>) -> Entry {
        // Stamped first: a write during the read then shows as a newer stamp.
        let stamp = Stamp::of(path);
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

    fn decode(&mut self, path: &FilePath) -> Result<Arc<TextFile>, Unreadable> {
        let bytes = self.bytes.clone()?;
        // A mesh that is within its limit of triangles can be far larger than any other text.
        let is_mesh = path.extension() == "obj";
        if !is_mesh && bytes.len() as u64 > MAX_TEXT_BYTES {
            return Err(Unreadable::too_large(MAX_TEXT_BYTES));
        }
        let text = self
            .text
            .get_or_insert_with(|| TextFile::decode(path.clone(), &bytes));
        Ok(text.clone())
    }
}

fn read_disk(path: &Path) -> Result<Arc<[u8]>, Unreadable> {
    let metadata = fs::metadata(path)?;
    if !metadata.is_file() {
        return Err(Unreadable::Because("it is not a file".into()));
    }
    if metadata.len() > MAX_FILE_BYTES {
        return Err(Unreadable::too_large(MAX_FILE_BYTES));
    }
    Ok(fs::read(path)?.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Reads a file of zeros as text, and gives the fault's message.
    fn refusal(name: &str, length: u64) -> Option<String> {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(name);
        fs::File::create(&path).unwrap().set_len(length).unwrap();
        let text = Files::default().text(&FilePath::disk(path), None);
        text.err().map(|fault| fault.message)
    }

    #[test]
    fn only_a_mesh_may_be_a_text_of_more_than_64_mib() {
        assert_eq!(refusal("a.json", 64 * MIB), None);
        assert!(
            refusal("a.json", 64 * MIB + 1)
                .unwrap()
                .contains("limit of 64 MiB")
        );

        assert_eq!(refusal("a.obj", 64 * MIB + 1), None);
        assert!(
            refusal("a.obj", 512 * MIB + 1)
                .unwrap()
                .contains("limit of 512 MiB")
        );
    }
}
