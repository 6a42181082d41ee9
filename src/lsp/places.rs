//! Paths as `file:` URIs. A built-in file gets a read-only copy on disk, so that an editor can open it.

use std::fs;
use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::files::{FilePath, TextFile, state_folder, write_atomically};

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC
    .remove(b'/')
    .remove(b':')
    .remove(b'-')
    .remove(b'.')
    .remove(b'_')
    .remove(b'~');

fn copies_folder() -> PathBuf {
    let folder = state_folder()
        .join("built-in")
        .join(env!("CARGO_PKG_VERSION"));
    FilePath::disk(folder).as_path().to_owned()
}

/// `None` for anything but a file. The copy of a built-in file stands for that file.
pub(super) fn path_of(uri: &str) -> Option<FilePath> {
    let path = FilePath::disk(written_path(uri, cfg!(windows))?);
    Some(match path.as_path().strip_prefix(copies_folder()) {
        Ok(below) => FilePath::Builtin(below.to_string_lossy().replace('\\', "/")),
        Err(_) => path,
    })
}

fn written_path(uri: &str, is_windows: bool) -> Option<String> {
    let decoded = percent_decode_str(uri.strip_prefix("file:")?)
        .decode_utf8()
        .ok()?;
    let (host, path) = match decoded.strip_prefix("//") {
        Some(rest) => rest.split_at(rest.find('/')?),
        None => ("", &*decoded),
    };
    match (host, path.as_bytes()) {
        ("" | "localhost", [b'/', _, b':', ..]) if is_windows => Some(path[1..].to_owned()),
        ("" | "localhost", _) => Some(path.to_owned()),
        _ => is_windows.then(|| format!("//{host}{path}")),
    }
}

/// `None` if a built-in file's copy cannot be written.
pub(super) fn uri_of(file: &TextFile) -> Option<String> {
    let path = match &file.path {
        FilePath::Disk(path) => path.clone(),
        FilePath::Builtin(path) => copy(&file.text, copies_folder().join(path))?,
        FilePath::Bundled(..) => return None,
    };
    Some(written_uri(&path.to_string_lossy(), cfg!(windows)))
}

fn written_uri(path: &str, is_windows: bool) -> String {
    let path = if is_windows {
        path.replace('\\', "/")
    } else {
        path.to_owned()
    };
    let scheme = match path.as_bytes() {
        [b'/', b'/', ..] if is_windows => "file:",
        [b'/', ..] => "file://",
        _ => "file:///",
    };
    format!("{scheme}{}", utf8_percent_encode(&path, ESCAPED))
}

fn copy(text: &str, path: PathBuf) -> Option<PathBuf> {
    if !fs::read(&path).is_ok_and(|stored| stored == text.as_bytes()) {
        fs::create_dir_all(path.parent()?).ok()?;
        fs::remove_file(&path).ok();
        write_atomically(&path, text.as_bytes()).ok()?;
        make_read_only(&path);
    }
    Some(path)
}

fn make_read_only(path: &Path) {
    if let Ok(metadata) = fs::metadata(path) {
        let mut permissions = metadata.permissions();
        permissions.set_readonly(true);
        fs::set_permissions(path, permissions).ok();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_of_each_system_go_there_and_back() {
        for (is_windows, path, uri) in [
            (false, "/a b/é#%.wgsl", "file:///a%20b/%C3%A9%23%25.wgsl"),
            (true, "C:/a b/x.ron", "file:///C:/a%20b/x.ron"),
            (true, "//studio/art/x.ron", "file://studio/art/x.ron"),
        ] {
            assert_eq!(written_uri(path, is_windows), uri);
            assert_eq!(written_path(uri, is_windows).unwrap(), path);
        }
        assert_eq!(written_uri(r"C:\a\x.ron", true), "file:///C:/a/x.ron");
    }

    #[test]
    fn other_spellings_are_read_and_other_schemes_are_not() {
        assert_eq!(written_path("file:///c%3A/x", true).unwrap(), "c:/x");
        assert_eq!(written_path("file://localhost/x", false).unwrap(), "/x");
        assert_eq!(written_path("file:/x", false).unwrap(), "/x");
        assert_eq!(written_path("untitled:Untitled-1", false), None);
    }
}
