//! A zip in memory. Reading assumes that a stranger made it.

use std::collections::{BTreeMap, HashSet};
use std::fmt::Display;
use std::io::{Cursor, Read, Write};
use std::sync::Arc;

use zip::result::ZipResult;
use zip::write::SimpleFileOptions;
use zip::{ZipArchive, ZipWriter};

use super::{MIB, is_safe_name};

const MAX_FILES: usize = 2000;
/// Folders have entries too.
const MAX_ENTRIES: usize = 2 * MAX_FILES;
/// For the zip, and again for its contents.
pub(crate) const MAX_ARCHIVE_BYTES: u64 = 256 * MIB;
/// Starts each entry of a zip's index.
const ENTRY_SIGNATURE: &[u8] = b"PK\x01\x02";

type Zip<'a> = ZipArchive<Cursor<&'a [u8]>>;

/// Files by their paths, which are relative and use forward slashes.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Archive(pub BTreeMap<String, Arc<[u8]>>);

impl Archive {
    pub fn from_zip(bytes: &[u8]) -> Result<Archive, String> {
        // Counted before the zip reader builds an index of them all.
        if count_entries(bytes) > MAX_ENTRIES {
            return Err(too_many_files());
        }
        let mut zip = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        check_stated_sizes(&mut zip)?;

        let mut archive = Archive::default();
        for index in 0..zip.len() {
            let (name, contents) = read_entry(&mut zip, index)?;
            let is_folder = name.ends_with('/');
            if !is_folder {
                archive.0.insert(name, contents.into());
            }
        }

        if archive.0.len() > MAX_FILES {
            return Err(too_many_files());
        }
        if let Some(name) = archive.colliding_name() {
            return Err(format!(
                "it holds {name:?}, which would overwrite another of its files"
            ));
        }
        Ok(archive)
    }

    /// A name that repeats another, or that uses another file as its folder.
    fn colliding_name(&self) -> Option<&str> {
        // On macOS and Windows, names that differ only in case are one file.
        let mut files = HashSet::new();
        for name in self.0.keys() {
            if !files.insert(name.to_lowercase()) {
                return Some(name);
            }
        }

        for name in self.0.keys() {
            let mut folders = name.match_indices('/').map(|(slash, _)| &name[..slash]);
            if folders.any(|folder| files.contains(&folder.to_lowercase())) {
                return Some(name);
            }
        }
        None
    }

    /// The same files always give the same bytes: sorted, with a fixed date and permissions.
    pub fn to_zip(&self) -> Result<Vec<u8>, String> {
        let total: u64 = self.0.values().map(|bytes| bytes.len() as u64).sum();
        if self.0.len() > MAX_FILES || total > MAX_ARCHIVE_BYTES {
            return Err(too_large_to_pack());
        }

        // Files that do not compress make a zip larger than themselves.
        let zip = self.write_zip().map_err(|error| error.to_string())?;
        if zip.len() as u64 > MAX_ARCHIVE_BYTES {
            return Err(too_large_to_pack());
        }
        Ok(zip)
    }

    fn write_zip(&self) -> ZipResult<Vec<u8>> {
        let options = SimpleFileOptions::default()
            .last_modified_time(zip::DateTime::default())
            .system(zip::System::Unix)
            .unix_permissions(0o644);

        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        for (name, contents) in &self.0 {
            zip.start_file(name, options)?;
            zip.write_all(contents)?;
        }
        Ok(zip.finish()?.into_inner())
    }
}

fn count_entries(bytes: &[u8]) -> usize {
    bytes
        .windows(ENTRY_SIGNATURE.len())
        .filter(|window| *window == ENTRY_SIGNATURE)
        .count()
}

fn check_stated_sizes(zip: &mut Zip<'_>) -> Result<(), String> {
    let mut total: u64 = 0;
    for index in 0..zip.len() {
        let entry = zip.by_index_raw(index).map_err(damaged)?;
        total = total.saturating_add(entry.size());
    }

    if total > MAX_ARCHIVE_BYTES {
        return Err(format!(
            "its contents are over the limit of {} MiB",
            MAX_ARCHIVE_BYTES / MIB
        ));
    }
    Ok(())
}

/// An entry's name and its contents.
fn read_entry(zip: &mut Zip<'_>, index: usize) -> Result<(String, Vec<u8>), String> {
    let entry = zip.by_index(index).map_err(damaged)?;
    let name = entry.name().map_err(damaged)?.replace('\\', "/");
    if entry.is_symlink() || !is_safe_name(name.trim_end_matches('/')) {
        return Err(format!(
            "it holds {name:?}, which is a link, leads outside the bundle, or is no plain file name"
        ));
    }

    // The size that it states may be a lie.
    let stated_size = entry.size();
    let mut contents = Vec::new();
    entry
        .take(stated_size + 1)
        .read_to_end(&mut contents)
        .map_err(damaged)?;
    if contents.len() as u64 != stated_size {
        return Err(damaged(format!("{name:?} is not the size that it states")));
    }
    Ok((name, contents))
}

fn too_large_to_pack() -> String {
    let mebibytes = MAX_ARCHIVE_BYTES / MIB;
    format!("it is over the limit of {MAX_FILES} files or {mebibytes} MiB")
}

fn too_many_files() -> String {
    format!("it is over the limit of {MAX_FILES} files")
}

fn damaged(error: impl Display) -> String {
    format!("it is damaged or not a zip file ({error})")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn zip_of(names: &[&str]) -> Vec<u8> {
        let mut archive = Archive::default();
        for name in names {
            let contents = Arc::from(&b"contents contents"[..]);
            archive.0.insert(name.to_string(), contents);
        }
        archive.to_zip().unwrap()
    }

    /// A zip of one file, whose index states `size` for it.
    fn zip_stating(size: u32) -> Vec<u8> {
        const SIZE_FIELD: usize = 24;
        let mut bytes = zip_of(&["a"]);
        let entry = bytes
            .windows(ENTRY_SIGNATURE.len())
            .position(|window| window == ENTRY_SIGNATURE)
            .unwrap();
        bytes[entry + SIZE_FIELD..][..4].copy_from_slice(&size.to_le_bytes());
        bytes
    }

    fn refusal(zip: &[u8]) -> String {
        Archive::from_zip(zip).unwrap_err()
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
            "com1.wgsl",
            "a\nb",
        ] {
            let reason = refusal(&zip_of(&[name]));
            assert!(reason.contains("no plain file name"), "{name}");
        }

        for names in [["a.wgsl", "A.wgsl"], ["a", "a/b"]] {
            assert!(refusal(&zip_of(&names)).contains("overwrite"));
        }

        let accepted = Archive::from_zip(&zip_of(&["é b/c.wgsl"])).unwrap();
        assert_eq!(accepted.0.len(), 1);
    }

    #[test]
    fn links_are_refused() {
        let mut zip = ZipWriter::new(Cursor::new(Vec::new()));
        zip.add_symlink("pipeline.ron", "../elsewhere", SimpleFileOptions::default())
            .unwrap();
        let bytes = zip.finish().unwrap().into_inner();
        assert!(refusal(&bytes).contains("link"));
    }

    #[test]
    fn stated_sizes_are_limited_and_not_trusted() {
        assert!(refusal(&zip_stating(1 << 30)).contains("limit of 256 MiB"));
        assert!(refusal(&zip_stating(3)).contains("damaged"));
        assert!(refusal(&ENTRY_SIGNATURE.repeat(5000)).contains("limit of 2000 files"));
    }

    #[test]
    fn the_limits_of_a_bundle_are_exact() {
        let mut archive = Archive::default();
        for number in 0..2000 {
            archive.0.insert(number.to_string(), Arc::default());
        }
        let at_limit = archive.to_zip().unwrap();
        assert_eq!(Archive::from_zip(&at_limit).unwrap(), archive);

        archive.0.insert("one more".into(), Arc::default());
        assert!(
            archive
                .to_zip()
                .unwrap_err()
                .contains("limit of 2000 files")
        );
        assert!(refusal(&archive.write_zip().unwrap()).contains("limit of 2000 files"));

        // The first passes the limit, and is then found to have lied.
        assert!(refusal(&zip_stating(256 << 20)).contains("damaged"));
        assert!(refusal(&zip_stating((256 << 20) + 1)).contains("limit of 256 MiB"));
    }
}
