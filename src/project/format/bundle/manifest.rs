//! `bundle.ron`: a bundle's format version, whose work it is, and the instant to start at.

use serde::{Deserialize, Serialize};

use super::Refusal;
use crate::files::Encoding;
use crate::preset::MAX_SIDE;
use crate::project::Snapshot;

pub(crate) const BUNDLE_VERSION: u32 = 1;
pub(crate) const MANIFEST_FILE: &str = "bundle.ron";
const MAX_MANIFEST_BYTES: usize = 1 << 20;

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

/// Read first, since a newer manifest's other fields may have other types.
#[derive(Deserialize)]
struct VersionOnly {
    version: u32,
}

impl Manifest {
    pub(super) fn from_bytes(bytes: &[u8]) -> Result<Manifest, Refusal> {
        let length = bytes.len().min(MAX_MANIFEST_BYTES);
        let (text, _) = Encoding::decode(&bytes[..length]);

        let VersionOnly { version } = ron_options().from_str(&text).map_err(damaged)?;
        if version > BUNDLE_VERSION {
            let reason = format!(
                "it has format version {version}, and this glisten reads up to {BUNDLE_VERSION}"
            );
            return Err(Refusal::new(reason, "install a newer glisten"));
        }

        let manifest: Manifest = ron_options().from_str(&text).map_err(damaged)?;
        if let Some(snapshot) = &manifest.snapshot
            && !is_in_range(snapshot)
        {
            return Err(damaged("its snapshot is out of range"));
        }
        Ok(manifest)
    }

    pub(super) fn to_bytes(&self) -> Result<Vec<u8>, ron::Error> {
        let layout = ron::ser::PrettyConfig::new().new_line("\n");
        let text = ron_options().to_string_pretty(self, layout)?;
        Ok(text.into_bytes())
    }
}

fn ron_options() -> ron::Options {
    ron::Options::default().with_default_extension(ron::extensions::Extensions::IMPLICIT_SOME)
}

fn damaged(why: impl std::fmt::Display) -> Refusal {
    let reason = format!("its {MANIFEST_FILE} is damaged: {why}");
    Refusal::new(reason, "ask for the original file")
}

fn is_in_range(snapshot: &Snapshot) -> bool {
    let is_side = |side: &u32| (1..=MAX_SIDE).contains(side);
    snapshot.time.is_finite()
        && snapshot.size.iter().all(is_side)
        && snapshot.mouse.into_iter().all(f32::is_finite)
        && snapshot.orbit.into_iter().all(f32::is_finite)
}
