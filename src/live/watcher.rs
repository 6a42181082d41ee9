//! Tells which of a set of files may have changed.
//!
//! It watches folders, because editors that save by renaming would end a watch on a file.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::SystemTime;

use notify::event::{AccessKind, AccessMode};
use notify::{EventKind, RecursiveMode, Watcher as _};

/// The names under which the system may report a file, each with the name that the project uses.
type Aliases = Vec<(PathBuf, PathBuf)>;
/// Tells a folder from another that has taken its name.
type Identity = (Option<SystemTime>, u64);

pub(super) struct Watcher {
    /// `None` where the system has no watches to spare; polling then finds the changes.
    backend: Option<notify::RecommendedWatcher>,
    aliases: Arc<Mutex<Aliases>>,
    folders: HashMap<PathBuf, Identity>,
}

impl Watcher {
    pub fn new(touched: impl Fn(Vec<PathBuf>) + Send + 'static) -> Watcher {
        let aliases: Arc<Mutex<Aliases>> = Arc::default();
        let known = aliases.clone();
        let backend = notify::recommended_watcher(move |event: notify::Result<notify::Event>| {
            // Our own reads raise access events.
            let is_read = |kind| matches!(kind, EventKind::Access(access) if access != AccessKind::Close(AccessMode::Write));
            let Some(event) = event.ok().filter(|event| !is_read(event.kind)) else {
                return;
            };
            let concerns = |alias: &Path| {
                event.need_rescan() || event.paths.iter().any(|path| alias.starts_with(path))
            };
            let known = known.lock().unwrap_or_else(PoisonError::into_inner);
            let files: Vec<PathBuf> = known
                .iter()
                .filter(|(alias, _)| concerns(alias))
                .map(|(_, file)| file.clone())
                .collect();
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
        let aliases: Aliases = files
            .flat_map(|file| aliases_of(file).map(|alias| (alias, file.to_owned())))
            .collect();
        // A missing file is waited for in the nearest folder that exists.
        let nearest_folder = |alias: &Path| {
            alias
                .ancestors()
                .skip(1)
                .find_map(|folder| Some((folder.to_owned(), identity(folder)?)))
        };
        let wanted: HashMap<PathBuf, Identity> = aliases
            .iter()
            .filter_map(|(alias, _)| nearest_folder(alias))
            .collect();
        *self.aliases.lock().unwrap_or_else(PoisonError::into_inner) = aliases;
        let Some(backend) = &mut self.backend else {
            return;
        };
        for (folder, _) in self
            .folders
            .extract_if(|folder, known| wanted.get(folder) != Some(known))
        {
            backend.unwatch(&folder).ok();
        }
        for (folder, identity) in wanted {
            if !self.folders.contains_key(&folder)
                && backend.watch(&folder, RecursiveMode::NonRecursive).is_ok()
            {
                self.folders.insert(folder, identity);
            }
        }
    }
}

/// The file and each link that it leads through, with folders resolved as the system reports them.
fn aliases_of(file: &Path) -> impl Iterator<Item = PathBuf> + use<> {
    const MAX_LINKS: usize = 16;
    let resolve = |path: &Path| {
        let resolved = path.ancestors().skip(1).find_map(|folder| {
            Some(
                dunce::canonicalize(folder)
                    .ok()?
                    .join(path.strip_prefix(folder).ok()?),
            )
        });
        resolved.unwrap_or_else(|| path.to_owned())
    };
    std::iter::successors(Some(resolve(file)), move |link| {
        Some(resolve(&link.parent()?.join(link.read_link().ok()?)))
    })
    .take(MAX_LINKS)
}

fn identity(folder: &Path) -> Option<Identity> {
    let metadata = folder
        .metadata()
        .ok()
        .filter(|metadata| metadata.is_dir())?;
    #[cfg(unix)]
    let number = std::os::unix::fs::MetadataExt::ino(&metadata);
    #[cfg(not(unix))]
    let number = 0;
    Some((metadata.created().ok(), number))
}
