//! A zip in memory. Reading assumes that a stranger made it.

use std::collections::{BTreeMap, HashSet};
use std::io::{Cursor, Read, Write};
use std::sync::Arc;

use zip::write::SimpleFileOptions;

const MAX_FILES: usize = 2000;
/// For the zip, and again for its contents.
pub(crate) const MAX_ARCHIVE_BYTES: u64 = 256 << 20;

/// Files by their paths, which are relative and use forward slashes.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Archive(pub BTreeMap<String, Arc<[u8]>>);

/// Whether a name stays inside the folder that it is written to, and is a plain file's on every system.
pub(crate) fn is_safe_name(name: &str) -> bool {
    let is_device = |part: &str| {
        let stem = part
            .split('.')
            .next()
            .unwrap_or("")
            .trim_end()
            .to_ascii_uppercase();
        ["CON", "PRN", "AUX", "NUL"].contains(&stem.as_str())
            || matches!(
                stem.as_bytes(),
                [b'C', b'O', b'M', b'0'..=b'9'] | [b'L', b'P', b'T', b'0'..=b'9']
            )
    };
    let is_plain = |part: &str| {
        // A `.git` folder could hold commands that git would run.
        !part.is_empty()
            && part.len() <= 255
            && !part.ends_with(['.', ' '])
            && !is_device(part)
            && !part.eq_ignore_ascii_case(".git")
            && !part.contains(|c: char| c.is_control() || r#"\:*?"<>|"#.contains(c))
    };
    name.len() <= 1024 && name.split('/').all(is_plain)
}

impl Archive {
    pub fn from_zip(bytes: &[u8]) -> Result<Archive, String> {
        let too_many = || format!("it is over the limit of {MAX_FILES} files");
        // Counted before the zip reader builds an index of them all. Folders have entries too.
        if bytes
            .windows(4)
            .filter(|window| window == b"PK\x01\x02")
            .nth(2 * MAX_FILES)
            .is_some()
        {
            return Err(too_many());
        }
        let damaged =
            |error: &dyn std::fmt::Display| format!("it is damaged or not a zip file ({error})");
        let mut zip = zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(&error))?;
        let sizes = (0..zip.len()).map(|index| zip.by_index_raw(index).map(|entry| entry.size()));
        let sizes: Vec<u64> = sizes
            .collect::<Result<_, _>>()
            .map_err(|error| damaged(&error))?;
        if sizes
            .iter()
            .fold(0_u64, |sum, size| sum.saturating_add(*size))
            > MAX_ARCHIVE_BYTES
        {
            return Err(format!(
                "its contents are over the limit of {} MiB",
                MAX_ARCHIVE_BYTES >> 20
            ));
        }
        let mut archive = Archive::default();
        for (index, size) in sizes.into_iter().enumerate() {
            let entry = zip.by_index(index).map_err(|error| damaged(&error))?;
            let name = entry
                .name()
                .map_err(|error| damaged(&error))?
                .replace('\\', "/");
            if entry.is_symlink() || !is_safe_name(name.trim_end_matches('/')) {
                return Err(format!(
                    "it holds {name:?}, which is a link, leads outside the bundle, or is no plain file name"
                ));
            }
            let mut contents = Vec::new();
            // The size that it states may be a lie.
            entry
                .take(size + 1)
                .read_to_end(&mut contents)
                .map_err(|error| damaged(&error))?;
            if contents.len() as u64 != size {
                return Err(damaged(&format!("{name:?} is not the size that it states")));
            }
            if !name.ends_with('/') {
                archive.0.insert(name, contents.into());
            }
        }
        if archive.0.len() > MAX_FILES {
            return Err(too_many());
        }
        archive.check_distinct().map(|()| archive)
    }

    /// On macOS and Windows, names that differ only in case are one file.
    fn check_distinct(&self) -> Result<(), String> {
        let mut lower: HashSet<String> = HashSet::new();
        let twin = self
            .0
            .keys()
            .find(|name| !lower.insert(name.to_lowercase()));
        let under_file = self.0.keys().find(|name| {
            name.match_indices('/')
                .any(|(at, _)| lower.contains(&name[..at].to_lowercase()))
        });
        twin.or(under_file).map_or(Ok(()), |name| {
            Err(format!(
                "it holds {name:?}, which would overwrite another of its files"
            ))
        })
    }

    /// The same files always give the same bytes: sorted, with a fixed date and permissions.
    pub fn to_zip(&self) -> Result<Vec<u8>, String> {
        if self.0.len() > MAX_FILES
            || self.0.values().map(|bytes| bytes.len() as u64).sum::<u64>() > MAX_ARCHIVE_BYTES
        {
            return Err(format!(
                "it is over the limit of {MAX_FILES} files or {} MiB",
                MAX_ARCHIVE_BYTES >> 20
            ));
        }
        let options = SimpleFileOptions::default()
            .last_modified_time(zip::DateTime::default())
            .system(zip::System::Unix)
            .unix_permissions(0o644);
        let write = || -> zip::result::ZipResult<Vec<u8>> {
            let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
            for (name, contents) in &self.0 {
                zip.start_file(name, options)?;
                zip.write_all(contents)?;
            }
            Ok(zip.finish()?.into_inner())
        };
        write().map_err(|error| error.to_string())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn zip_of(names: &[&str]) -> Vec<u8> {
        Archive(
            names
                .iter()
                .map(|name| (name.to_string(), Arc::from(&b"contents contents"[..])))
                .collect(),
        )
        .to_zip()
        .unwrap()
    }

    #[test]
    fn names_that_escape_or_collide_are_refused() {
        for name in [
            "../x",
            "a/../../x",
            "/etc/x",
            "..\\x",
            "C:x",
            "a//b",
            ".git/config",
            "aux.wgsl",
            "a\nb",
        ] {
            assert!(
                Archive::from_zip(&zip_of(&[name]))
                    .unwrap_err()
                    .contains("no plain file name"),
                "{name}"
            );
        }
        for names in [["a.wgsl", "A.wgsl"], ["a", "a/b"]] {
            assert!(
                Archive::from_zip(&zip_of(&names))
                    .unwrap_err()
                    .contains("overwrite")
            );
        }
        assert_eq!(
            Archive::from_zip(&zip_of(&["é b/c.wgsl"])).unwrap().0.len(),
            1
        );
    }

    #[test]
    fn links_are_refused() {
        let mut zip = zip::ZipWriter::new(Cursor::new(Vec::new()));
        zip.add_symlink("pipeline.ron", "../elsewhere", SimpleFileOptions::default())
            .unwrap();
        assert!(
            Archive::from_zip(&zip.finish().unwrap().into_inner())
                .unwrap_err()
                .contains("link")
        );
    }

    #[test]
    fn stated_sizes_are_limited_and_not_trusted() {
        let stating = |size: u32| {
            let mut bytes = zip_of(&["a"]);
            let entry = bytes
                .windows(4)
                .position(|window| window == b"PK\x01\x02")
                .unwrap();
            bytes[entry + 24..entry + 28].copy_from_slice(&size.to_le_bytes());
            Archive::from_zip(&bytes).unwrap_err()
        };
        assert!(stating(1 << 30).contains("limit of 256 MiB"));
        assert!(stating(3).contains("damaged"));
        assert!(
            Archive::from_zip(&b"PK\x01\x02".repeat(5000))
                .unwrap_err()
                .contains("limit of 2000 files")
        );
    }
}
