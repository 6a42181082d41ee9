//! A bundle: a zip of a project, with a manifest and a thumbnail. A PNG or a web page can carry one.
//!
//! glisten writes this format too, so `share/` uses [`Bundle`] and its [`Manifest`]. Reading
//! assumes that a stranger made the file. Choosing the files that go in is `share/`'s job.

mod manifest;
mod page;
mod png;

use std::borrow::Cow;
use std::fs::File;
use std::io::Read;
use std::sync::Arc;

use super::{Format, OpenOptions};
use crate::files::{Archive, Diagnostic, FilePath, Files, MAX_ARCHIVE_BYTES};
use crate::project::{PIPELINE_FILE, Project};

pub(crate) use self::manifest::{BUNDLE_VERSION, MANIFEST_FILE, Manifest};
pub(crate) use self::page::BUNDLE_ELEMENT;
pub(crate) use self::png::PRESET_CHUNK;

pub(crate) const THUMBNAIL_FILE: &str = "thumbnail.png";
const PACK_AGAIN: &str = "ask for it to be made again with `glisten pack`";

pub(super) struct BundleFormat;

impl Format for BundleFormat {
    fn accepts(&self) -> &'static [&'static str] {
        &[
            "a .glisten bundle",
            "a PNG or a web page with a preset inside",
        ]
    }

    fn recognises(&self, source: &FilePath, _files: &mut Files) -> bool {
        matches!(
            source.extension().as_str(),
            "glisten" | "zip" | "png" | "html" | "htm"
        )
    }

    fn open(&self, source: &FilePath, _options: &OpenOptions) -> Result<Project, Diagnostic> {
        let bundle = Bundle::open(source)?;
        Ok(Project {
            start: bundle.manifest.snapshot,
            ..Project::in_memory(source, bundle.files)
        })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Bundle {
    pub manifest: Manifest,
    /// The project's own files, without the manifest and the thumbnail.
    pub files: Arc<Archive>,
}

/// Why a bundle does not open, and what to do about it.
#[derive(Debug)]
pub(crate) struct Refusal {
    reason: String,
    help: &'static str,
}

impl Refusal {
    fn new(reason: impl ToString, help: &'static str) -> Refusal {
        Refusal {
            reason: reason.to_string(),
            help,
        }
    }
}

impl Bundle {
    /// Opens a `.glisten` file, or a PNG or a web page with one inside.
    pub fn open(path: &FilePath) -> Result<Bundle, Diagnostic> {
        let bundle = read_within_limit(path).and_then(|bytes| Bundle::from_bytes(&bytes));
        bundle.map_err(|Refusal { reason, help }| {
            Diagnostic::new(format!("cannot open {path}: {reason}")).help(help)
        })
    }

    pub fn from_bytes(bytes: &[u8]) -> Result<Bundle, Refusal> {
        let zip = if png::is_png(bytes) {
            Cow::Borrowed(png::zip_inside(bytes)?)
        } else if page::is_page(bytes) {
            Cow::Owned(page::zip_inside(bytes)?)
        } else {
            Cow::Borrowed(bytes)
        };
        let mut files = Archive::from_zip(&zip).map_err(|why| Refusal::new(why, PACK_AGAIN))?;

        files.0.remove(THUMBNAIL_FILE);
        let manifest = match files.0.remove(MANIFEST_FILE) {
            Some(bytes) => Manifest::from_bytes(&bytes)?,
            // A project folder that someone zipped by hand is welcome too.
            None => Manifest::default(),
        };
        if !files.0.contains_key(PIPELINE_FILE) {
            let reason = format!("it holds no {PIPELINE_FILE}");
            return Err(Refusal::new(reason, PACK_AGAIN));
        }

        Ok(Bundle {
            manifest,
            files: Arc::new(files),
        })
    }

    pub fn to_zip(&self, thumbnail: Option<Vec<u8>>) -> Result<Vec<u8>, Diagnostic> {
        let manifest = self.manifest.to_bytes().map_err(cannot_make)?;

        let mut archive = Archive::clone(&self.files);
        archive.0.insert(MANIFEST_FILE.into(), manifest.into());
        if let Some(png) = thumbnail {
            archive.0.insert(THUMBNAIL_FILE.into(), png.into());
        }
        archive.to_zip().map_err(cannot_make)
    }
}

fn cannot_make(why: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::new(format!("cannot make a bundle: {why}")).help("use fewer or smaller files")
}

fn read_within_limit(path: &FilePath) -> Result<Vec<u8>, Refusal> {
    let unreadable = |error: std::io::Error| Refusal::new(error, "check the path");

    let metadata = path.as_path().metadata().map_err(unreadable)?;
    if !metadata.is_file() || metadata.len() > MAX_ARCHIVE_BYTES {
        let mebibytes = MAX_ARCHIVE_BYTES >> 20;
        return Err(Refusal::new(
            format!("it is no file, or over the limit of {mebibytes} MiB"),
            "share a project this large as a folder",
        ));
    }

    let file = File::open(path.as_path()).map_err(unreadable)?;
    let mut bytes = Vec::new();
    file.take(MAX_ARCHIVE_BYTES)
        .read_to_end(&mut bytes)
        .map_err(unreadable)?;
    Ok(bytes)
}
