//! Windows has two spellings of every path, and uses the verbatim one for shares and long paths.

use std::path::PathBuf;

/// Takes `\\?\` off, so that paths compare equal. The standard library puts it back where it is needed.
pub(super) fn in_usual_spelling(path: PathBuf) -> PathBuf {
    if cfg!(windows)
        && let Some(usual) = path.to_str().and_then(without_verbatim_prefix)
    {
        return usual.into();
    }
    path
}

/// `None` if there is no such prefix, or if the rest would name another file.
fn without_verbatim_prefix(path: &str) -> Option<String> {
    let rest = path.strip_prefix(r"\\?\")?;
    let would_be_trimmed = |name: &str| name.ends_with(['.', ' ']);
    if rest.split('\\').any(would_be_trimmed) {
        return None;
    }

    if let Some(share) = rest.strip_prefix(r"UNC\") {
        return Some(format!(r"\\{share}"));
    }
    let is_on_drive = rest.get(1..3) == Some(r":\");
    is_on_drive.then(|| rest.to_owned())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::files::{FilePath, write_atomically};

    #[test]
    fn drives_and_shares_lose_the_prefix() {
        for (verbatim, usual) in [
            (r"\\?\C:\art\a.ron", Some(r"C:\art\a.ron")),
            (r"\\?\UNC\nas\art\a.ron", Some(r"\\nas\art\a.ron")),
            (r"\\?\C:\art.\a.ron", None),
            (r"\\?\Volume{1b3b}\a.ron", None),
            (r"\\nas\art\a.ron", None),
        ] {
            assert_eq!(without_verbatim_prefix(verbatim).as_deref(), usual);
        }
    }

    #[test]
    fn a_file_with_a_long_path_is_written_and_lies_in_its_project() {
        let folder = tempfile::tempdir().unwrap();
        let pipeline = FilePath::disk(folder.path().join("pipeline.ron"));
        let written = format!("{}a.wgsl", "a folder with a long name/".repeat(12));
        let file = pipeline.sibling(&written);
        write_atomically(pipeline.as_path(), b"").unwrap();
        write_atomically(file.as_path(), b"first").unwrap();
        write_atomically(file.as_path(), b"second").unwrap();

        assert_eq!(std::fs::read(file.as_path()).unwrap(), b"second");
        assert_eq!(
            file.identity().written_in(&pipeline.identity()),
            Some(written)
        );
    }
}
