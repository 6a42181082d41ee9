//! Where a file lives: on disk, in the binary, or in a bundle.

use std::ffi::OsStr;
use std::fmt;
use std::mem::discriminant;
use std::path::{Component, Path, PathBuf};

use super::escape_controls;
use super::windows_path::in_usual_spelling;

/// Normalised, so that two spellings of one path compare equal.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) enum FilePath {
    /// An absolute path.
    Disk(PathBuf),
    /// A path from the root of glisten's own source tree, with forward slashes.
    Builtin(String),
    /// A bundle's file name, and a path inside it. No path written there leads out of it.
    Bundled(String, String),
}

impl FilePath {
    pub fn disk(path: impl AsRef<Path>) -> FilePath {
        let path = path.as_ref();
        let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());

        let mut clean = PathBuf::new();
        for part in absolute.components() {
            match part {
                Component::CurDir => {}
                Component::ParentDir => {
                    // `..` leaves the folder that a link points to, not the link's own.
                    if clean.is_symlink() {
                        clean = dunce::canonicalize(&clean).unwrap_or(clean);
                    }
                    clean.pop();
                }
                other => clean.push(other),
            }
        }
        FilePath::Disk(in_usual_spelling(clean))
    }

    /// Resolves a path written inside this file. Backslashes separate folders on every system.
    pub fn sibling(&self, written: &str) -> FilePath {
        let written = written.replace('\\', "/");
        match self {
            FilePath::Disk(path) => FilePath::disk(path.parent().unwrap_or(path).join(written)),
            FilePath::Builtin(path) => FilePath::Builtin(join_within_root(path, &written)),
            FilePath::Bundled(bundle, path) => {
                FilePath::Bundled(bundle.clone(), join_within_root(path, &written))
            }
        }
    }

    /// The first of `NAME`, `NAME-2`, … beside this file that does not exist, and that `is_taken` allows.
    pub fn unused_sibling(
        &self,
        stem: &str,
        extension: &str,
        is_taken: impl Fn(&FilePath) -> bool,
    ) -> FilePath {
        let mut candidate = self.sibling(&format!("{stem}.{extension}"));
        let mut number = 1;
        while is_taken(&candidate) || candidate.exists_on_disk() {
            number += 1;
            candidate = self.sibling(&format!("{stem}-{number}.{extension}"));
        }
        candidate
    }

    /// A link counts, even one that leads nowhere.
    fn exists_on_disk(&self) -> bool {
        self.on_disk()
            .is_some_and(|path| path.symlink_metadata().is_ok())
    }

    /// Equal for a file and any link to it.
    pub fn identity(&self) -> FilePath {
        if let Some(path) = self.on_disk()
            && let Ok(real) = dunce::canonicalize(path)
        {
            return FilePath::Disk(in_usual_spelling(real));
        }
        self.clone()
    }

    pub fn on_disk(&self) -> Option<&Path> {
        match self {
            FilePath::Disk(path) => Some(path),
            FilePath::Builtin(_) | FilePath::Bundled(..) => None,
        }
    }

    pub fn as_path(&self) -> &Path {
        match self {
            FilePath::Disk(path) => path,
            FilePath::Builtin(path) | FilePath::Bundled(_, path) => Path::new(path),
        }
    }

    pub fn file_name(&self) -> String {
        text_or_empty(self.as_path().file_name())
    }

    pub fn stem(&self) -> String {
        text_or_empty(self.as_path().file_stem())
    }

    /// In lower case, without the dot.
    pub fn extension(&self) -> String {
        text_or_empty(self.as_path().extension()).to_lowercase()
    }

    /// How `holder` would write this path, if it lies in or under `holder`'s folder.
    pub fn written_in(&self, holder: &FilePath) -> Option<String> {
        if discriminant(self) != discriminant(holder) {
            return None;
        }
        let folder = holder.as_path().parent()?;
        let relative = self.as_path().strip_prefix(folder).ok()?;
        Some(relative.to_string_lossy().replace('\\', "/"))
    }

    /// How `holder` would write this path, with `..` where it must. `None` if no path leads from there.
    pub fn relative_to(&self, holder: &FilePath) -> Option<String> {
        let mut up = String::new();
        for folder in holder.as_path().ancestors().skip(1) {
            if let Ok(down) = self.as_path().strip_prefix(folder) {
                let written = format!("{up}{}", down.to_string_lossy().replace('\\', "/"));
                if holder.sibling(&written) == *self {
                    return Some(written);
                }
            }
            up += "../";
        }

        // Another drive, or a link that makes `..` lead elsewhere.
        let absolute = self.as_path().to_string_lossy().into_owned();
        (holder.sibling(&absolute) == *self).then_some(absolute)
    }
}

fn text_or_empty(part: Option<&OsStr>) -> String {
    part.unwrap_or_default().to_string_lossy().into_owned()
}

/// A `..` that would leave the root is kept, so the path names no file.
fn join_within_root(holder: &str, written: &str) -> String {
    let mut parts: Vec<&str> = holder.split('/').collect();
    parts.pop();
    for part in written.split('/') {
        let can_go_up = parts.last().is_some_and(|&last| last != "..");
        match part {
            "" | "." => {}
            ".." if can_go_up => {
                parts.pop();
            }
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

/// For people to read: from the current folder where it can be, and with control characters escaped.
impl fmt::Display for FilePath {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let text = match self {
            FilePath::Disk(path) => from_current_folder(path).display().to_string(),
            FilePath::Builtin(path) => format!("<built-in>/{path}"),
            FilePath::Bundled(bundle, path) => format!("{bundle}/{path}"),
        };
        f.pad(&escape_controls(&text))
    }
}

fn from_current_folder(path: &Path) -> &Path {
    let here = std::env::current_dir().unwrap_or_default();
    match path.strip_prefix(here) {
        Ok(short) if !short.as_os_str().is_empty() => short,
        _ => path,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn spellings_of_one_path_are_equal() {
        for holder in [
            FilePath::disk("/p/passes/a.wgsl"),
            FilePath::Builtin("passes/a.wgsl".into()),
        ] {
            let plain = holder.sibling("lib/é b.wgsl");
            assert_eq!(holder.sibling("lib\\é b.wgsl"), plain);
            assert_eq!(holder.sibling("./../passes//lib/é b.wgsl"), plain);
            assert_eq!(plain.written_in(&holder).unwrap(), "lib/é b.wgsl");
        }
    }
}
