//! The presets, effects and WGSL library that are compiled into the binary.

use include_dir::{Dir, include_dir};

use super::FilePath;

// Named one by one, since `assets/` also holds what the binary has no use for. src/build.rs lists them too.
static FOLDERS: [(&str, Dir<'_>); 4] = [
    ("passes", include_dir!("$CARGO_MANIFEST_DIR/passes")),
    (
        "assets/gallery",
        include_dir!("$CARGO_MANIFEST_DIR/assets/gallery"),
    ),
    (
        "assets/presets",
        include_dir!("$CARGO_MANIFEST_DIR/assets/presets"),
    ),
    (
        "assets/starter",
        include_dir!("$CARGO_MANIFEST_DIR/assets/starter"),
    ),
];
static FILES: [(&str, &[u8]); 2] = [
    ("pipeline.ron", include_bytes!("../../pipeline.ron")),
    (
        "assets/blue_noise.png",
        include_bytes!("../../assets/blue_noise.png"),
    ),
];

pub(crate) const DEFAULT_PRESET: &str = "ocean";

/// The embedded folder that holds a path, and the rest of the path.
fn locate(path: &str) -> Option<(&'static Dir<'static>, &str)> {
    FOLDERS
        .iter()
        .find_map(|(name, folder)| match path.strip_prefix(name)? {
            "" => Some((folder, "")),
            rest => Some((folder, rest.strip_prefix('/')?)),
        })
}

pub(crate) fn read(path: &str) -> Option<&'static [u8]> {
    if let Some((_, bytes)) = FILES.iter().find(|(name, _)| *name == path) {
        return Some(bytes);
    }
    let (root, rest) = locate(path)?;
    Some(root.get_file(rest)?.contents())
}

fn find_folder(path: &str) -> Option<&'static Dir<'static>> {
    let (root, rest) = locate(path)?;
    if rest.is_empty() {
        Some(root)
    } else {
        root.get_dir(rest)
    }
}

/// The names of the files and folders in a folder, sorted.
pub(crate) fn list(folder: &str) -> Vec<String> {
    let Some(folder) = find_folder(folder) else {
        return Vec::new();
    };
    let mut names: Vec<String> = folder
        .entries()
        .iter()
        .filter_map(|entry| Some(entry.path().file_name()?.to_str()?.to_owned()))
        .collect();
    names.sort();
    names
}

/// The file that `#include <name>` means. The `.wgsl` may be left out.
pub(crate) fn library_file(name: &str) -> FilePath {
    let name = name
        .trim()
        .trim_start_matches("lib/")
        .trim_end_matches(".wgsl");
    FilePath::Builtin(format!("passes/lib/{name}.wgsl"))
}

pub(crate) fn preset_names() -> Vec<String> {
    let mut names = vec![DEFAULT_PRESET.to_owned()];
    names.extend(list("assets/presets"));
    names
}

pub(crate) fn preset(name: &str) -> Option<FilePath> {
    let path = match name {
        DEFAULT_PRESET => "pipeline.ron".to_owned(),
        _ => format!("assets/presets/{name}/pipeline.ron"),
    };
    let exists = read(&path).is_some();
    exists.then_some(FilePath::Builtin(path))
}
