//! Tells which of a set of files may have changed.
//!
//! It watches folders, because editors that save by renaming would end a watch on a file.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use notify::event::{AccessKind, AccessMode};
use notify::{Event, EventKind, RecursiveMode, Watcher as _};

const MAX_LINKS: usize = 16;

/// A name under which the system may report a file, and the name that the project uses.
struct Alias {
    reported: PathBuf,
    file: PathBuf,
}

/// Tells a folder from another that has taken its name.
#[derive(Clone, Copy, PartialEq)]
struct Identity {
    created: Option<SystemTime>,
    inode: u64,
}

pub(super) struct Watcher {
    /// `None` where the system has no watches to spare; polling then finds the changes.
    backend: Option<notify::RecommendedWatcher>,
    aliases: Arc<Mutex<Vec<Alias>>>,
    folders: HashMap<PathBuf, Identity>,
}

impl Watcher {
    pub fn new(touched: impl Fn(Vec<PathBuf>) + Send + 'static) -> Watcher {
        let aliases = Arc::<Mutex<Vec<Alias>>>::default();
        let known = aliases.clone();
        let backend = notify::recommended_watcher(move |event: notify::Result<Event>| {
            let Ok(event) = event else {
                return;
            };
            let known = known.lock().unwrap_or_else(PoisonError::into_inner);
            let files = files_concerned(&event, &known);
            if !files.is_empty() {
                touched(files);
            }
        });
        Watcher {
            backend: backend.ok(),
            aliases,
            folders: HashMap::new(),
        }
    }

    pub fn watch<'a>(&mut self, files: impl Iterator<Item = &'a Path>) {
        let aliases: Vec<Alias> = files.flat_map(aliases_of).collect();
        let wanted: HashMap<PathBuf, Identity> = aliases
            .iter()
            .filter_map(|alias| nearest_folder(&alias.reported))
            .collect();
        *self.aliases.lock().unwrap_or_else(PoisonError::into_inner) = aliases;

        let Some(backend) = &mut self.backend else {
            return;
        };
        let is_unwanted =
            |folder: &PathBuf, known: &mut Identity| wanted.get(folder) != Some(known);
        for (folder, _) in self.folders.extract_if(is_unwanted) {
            backend.unwatch(&folder).ok();
        }
        for (folder, identity) in wanted {
            if self.folders.contains_key(&folder) {
                continue;
            }
            if backend.watch(&folder, RecursiveMode::NonRecursive).is_ok() {
                self.folders.insert(folder, identity);
            }
        }
    }
}

fn files_concerned(event: &Event, aliases: &[Alias]) -> Vec<PathBuf> {
    // Our own reads raise access events.
    if let EventKind::Access(access) = event.kind
        && access != AccessKind::Close(AccessMode::Write)
    {
        return Vec::new();
    }
    let is_concerned = |alias: &&Alias| {
        event.need_rescan()
            || event
                .paths
                .iter()
                .any(|path| alias.reported.starts_with(path))
    };
    aliases
        .iter()
        .filter(is_concerned)
        .map(|alias| alias.file.clone())
        .collect()
}

/// The file and each link that it leads through.
fn aliases_of(file: &Path) -> Vec<Alias> {
    let mut aliases = Vec::new();
    let mut next = Some(file.to_owned());
    while let Some(path) = next
        && aliases.len() < MAX_LINKS
    {
        let reported = with_folders_resolved(&path);
        next = link_target(&reported);
        aliases.push(Alias {
            reported,
            file: file.to_owned(),
        });
    }
    aliases
}

fn link_target(link: &Path) -> Option<PathBuf> {
    Some(link.parent()?.join(link.read_link().ok()?))
}

/// As the system reports it. The last part may be a link, or missing.
fn with_folders_resolved(path: &Path) -> PathBuf {
    for folder in path.ancestors().skip(1) {
        if let Ok(real) = dunce::canonicalize(folder)
            && let Ok(rest) = path.strip_prefix(folder)
        {
            return real.join(rest);
        }
    }
    path.to_owned()
}

/// A missing file is waited for in the nearest folder that exists.
fn nearest_folder(file: &Path) -> Option<(PathBuf, Identity)> {
    file.ancestors()
        .skip(1)
        .find_map(|folder| Some((folder.to_owned(), identity(folder)?)))
}

fn identity(folder: &Path) -> Option<Identity> {
    let metadata = folder.metadata().ok()?;
    if !metadata.is_dir() {
        return None;
    }
    #[cfg(unix)]
    let inode = std::os::unix::fs::MetadataExt::ino(&metadata);
    #[cfg(not(unix))]
    let inode = 0;
    Some(Identity {
        created: metadata.created().ok(),
        inode,
    })
}
