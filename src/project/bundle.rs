//! A bundle: a zip of a project, with a manifest and a thumbnail. A PNG can carry one in a chunk.

use std::io::Read;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::locate::PIPELINE_FILE;
use crate::files::{Archive, Diagnostic, Encoding, FilePath, MAX_ARCHIVE_BYTES};
use crate::preset::{MAX_SIDE, Size};

pub(crate) const BUNDLE_VERSION: u32 = 1;
pub(crate) const MANIFEST_FILE: &str = "bundle.ron";
pub(crate) const THUMBNAIL_FILE: &str = "thumbnail.png";
/// A private, optional PNG chunk, which viewers pass over.
pub(crate) const PRESET_CHUNK: [u8; 4] = *b"glSt";
const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";

/// The instant that a picture was taken at.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Snapshot {
    pub time: f64,
    pub size: Size,
    pub mouse: [f32; 2],
    pub grip: Option<[f32; 2]>,
    /// Yaw, pitch and the logarithm of the zoom, from the pipeline's camera.
    pub orbit: [f32; 3],
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(crate) struct Manifest {
    pub version: u32,
    pub name: String,
    pub author: String,
    pub license: String,
    pub description: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub snapshot: Option<Snapshot>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Bundle {
    pub manifest: Manifest,
    /// The project's own files, without the manifest and the thumbnail.
    pub files: Arc<Archive>,
}

fn ron_options() -> ron::Options {
    ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
}

impl Bundle {
    /// Opens a `.glisten` file, or a PNG with one inside.
    pub fn open(path: &FilePath) -> Result<Bundle, Diagnostic> {
        let refuse = |why: String, help: &str| {
            Diagnostic::new(format!("cannot open {path}: {why}")).help(help)
        };
        let unreadable = |error: std::io::Error| refuse(error.to_string(), "check the path");
        let metadata = path.as_path().metadata().map_err(unreadable)?;
        if !metadata.is_file() || metadata.len() > MAX_ARCHIVE_BYTES {
            return Err(refuse(
                format!(
                    "it is no file, or over the limit of {} MiB",
                    MAX_ARCHIVE_BYTES >> 20
                ),
                "share a project this large as a folder",
            ));
        }
        let mut bytes = Vec::new();
        std::fs::File::open(path.as_path())
            .and_then(|file| file.take(MAX_ARCHIVE_BYTES).read_to_end(&mut bytes))
            .map_err(unreadable)?;
        Bundle::from_bytes(&bytes).map_err(|(why, help)| refuse(why, help))
    }

    /// `Err` says why not, and what to do.
    pub fn from_bytes(bytes: &[u8]) -> Result<Bundle, (String, &'static str)> {
        const AGAIN: &str = "ask for it to be made again with `glisten pack`";
        const ORIGINAL: &str = "only a glisten screenshot or `render --embed` holds one, and editors and websites often strip it: ask for the original file";
        let zip = match bytes.strip_prefix(PNG_SIGNATURE) {
            Some(chunks) => find_preset_chunk(chunks)
                .ok_or(("this picture has no preset inside".to_owned(), ORIGINAL))?,
            None => bytes,
        };
        let mut files = Archive::from_zip(zip).map_err(|why| (why, AGAIN))?;
        files.0.remove(THUMBNAIL_FILE);
        // A project folder that someone zipped by hand is welcome too.
        let manifest = files
            .0
            .remove(MANIFEST_FILE)
            .map_or(Ok(Manifest::default()), |bytes| read_manifest(&bytes))?;
        if !files.0.contains_key(PIPELINE_FILE) {
            return Err((format!("it holds no {PIPELINE_FILE}"), AGAIN));
        }
        Ok(Bundle {
            manifest,
            files: Arc::new(files),
        })
    }

    pub fn to_zip(&self, thumbnail: Option<Vec<u8>>) -> Result<Vec<u8>, Diagnostic> {
        let failed = |why: String| {
            Diagnostic::new(format!("cannot make a bundle: {why}"))
                .help("use fewer or smaller files")
        };
        let manifest = ron_options()
            .to_string_pretty(&self.manifest, ron::ser::PrettyConfig::new().new_line("\n"));
        let mut archive = Archive::clone(&self.files);
        archive.0.insert(
            MANIFEST_FILE.into(),
            manifest
                .map_err(|error| failed(error.to_string()))?
                .into_bytes()
                .into(),
        );
        archive
            .0
            .extend(thumbnail.map(|png| (THUMBNAIL_FILE.into(), png.into())));
        archive.to_zip().map_err(failed)
    }
}

fn read_manifest(bytes: &[u8]) -> Result<Manifest, (String, &'static str)> {
    #[derive(Deserialize)]
    struct VersionOnly {
        version: u32,
    }
    const MAX_BYTES: usize = 1 << 20;
    let text = Encoding::decode(&bytes[..bytes.len().min(MAX_BYTES)]).0;
    let damaged = |why: String| {
        (
            format!("its {MANIFEST_FILE} is damaged: {why}"),
            "ask for the original file",
        )
    };
    let VersionOnly { version } = ron_options()
        .from_str(&text)
        .map_err(|error| damaged(error.to_string()))?;
    if version > BUNDLE_VERSION {
        return Err((
            format!(
                "it has format version {version}, and this glisten reads up to {BUNDLE_VERSION}"
            ),
            "install a newer glisten",
        ));
    }
    let manifest: Manifest = ron_options()
        .from_str(&text)
        .map_err(|error| damaged(error.to_string()))?;
    let is_sane = |shot: Snapshot| {
        shot.time.is_finite()
            && shot.size.iter().all(|side| (1..=MAX_SIDE).contains(side))
            && shot
                .mouse
                .iter()
                .chain(&shot.orbit)
                .all(|part| part.is_finite())
    };
    if manifest.snapshot.is_none_or(is_sane) {
        Ok(manifest)
    } else {
        Err(damaged("its snapshot is out of range".into()))
    }
}

/// Each chunk is a length, a name, the data and a checksum. The zip inside has checksums of its own.
fn find_preset_chunk(mut chunks: &[u8]) -> Option<&[u8]> {
    loop {
        let (length, rest) = chunks.split_first_chunk::<4>()?;
        let (name, rest) = rest.split_first_chunk::<4>()?;
        let (data, rest) = rest.split_at_checked(u32::from_be_bytes(*length) as usize)?;
        if *name == PRESET_CHUNK {
            return Some(data);
        }
        chunks = rest.get(4..)?;
    }
}
