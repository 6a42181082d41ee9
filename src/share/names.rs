//! Names of files in an archive, which must unpack alike on every system.

use std::collections::HashSet;

use crate::files::{FilePath, builtin, is_safe_name};

/// How much is kept of a name that has to change.
const MAX_CHANGED_CHARS: usize = 60;

/// The names that are in use, in lower case, as some file systems see them.
pub(super) struct TakenNames(HashSet<String>);

impl TakenNames {
    pub fn reserving(names: &[&str]) -> TakenNames {
        TakenNames(names.iter().map(|name| name.to_lowercase()).collect())
    }

    /// Takes the free and portable name that is nearest to `wanted`.
    pub fn take(&mut self, wanted: &str) -> String {
        let parts: Vec<String> = wanted.split('/').map(portable).collect();
        let name = self.first_free(&parts.join("/"));
        self.0.insert(name.to_lowercase());
        name
    }

    /// `wanted`, or else the same with `-2`, `-3`, … before its extension.
    pub fn first_free(&self, wanted: &str) -> String {
        let (stem, extension) = split_extension(wanted);
        let mut name = wanted.to_owned();
        let mut number = 1;
        while self.is_taken(&name) {
            number += 1;
            name = format!("{stem}-{number}{extension}");
        }
        name
    }

    /// Whether a file or a folder has this name.
    fn is_taken(&self, name: &str) -> bool {
        let file = name.to_lowercase();
        let folder = format!("{file}/");
        self.0.contains(&file) || self.0.iter().any(|taken| taken.starts_with(&folder))
    }
}

/// The extension keeps its dot.
fn split_extension(name: &str) -> (&str, &str) {
    match name.rfind('.') {
        Some(dot) if !name[dot..].contains('/') => name.split_at(dot),
        _ => (name, ""),
    }
}

/// A part of a path, changed if some system would refuse it.
fn portable(part: &str) -> String {
    if is_safe_name(part) {
        return part.to_owned();
    }
    let mut changed = String::from("_");
    for character in part.trim_end_matches('.').chars().take(MAX_CHANGED_CHARS) {
        let is_plain = character.is_alphanumeric() || character == '.';
        changed.push(if is_plain { character } else { '_' });
    }
    changed
}

/// The name that a path leads to, when it is written in the file `holder`.
pub(super) fn resolve(holder: &str, written: &str) -> String {
    // Built-in paths follow an archive's rules: they have one root, and no links.
    let target = FilePath::Builtin(holder.to_owned()).sibling(written);
    target.as_path().to_string_lossy().into_owned()
}

/// How the file `holder` writes the path of `target`.
pub(super) fn relative(holder: &str, target: &str) -> String {
    let mut holder_folders: Vec<&str> = holder.split('/').collect();
    holder_folders.pop();
    let target_parts: Vec<&str> = target.split('/').collect();
    let shared = holder_folders
        .iter()
        .zip(&target_parts)
        .take_while(|(a, b)| a == b)
        .count();

    let way_up = "../".repeat(holder_folders.len() - shared);
    let way_down = target_parts[shared..].join("/");
    let path = format!("{way_up}{way_down}");

    // As a `base`, a bare name could be taken for a built-in preset's.
    if builtin::preset(&path).is_some() {
        format!("./{path}")
    } else {
        path
    }
}
