//! Makes bundles.

use super::Preview;
use super::collect::{Library, OutsideFile, collect};
use crate::export::png_bytes;
use crate::files::Diagnostic;
use crate::gpu::Gpu;
use crate::plan::Plan;
use crate::project::{BUNDLE_VERSION, Bundle, Loader, Manifest, Snapshot};

const THUMBNAIL_SIDE: u32 = 384;

/// The project as a bundle, and the files that came from outside its folder.
pub(crate) fn bundle(
    loader: &mut Loader,
    snapshot: Option<Snapshot>,
) -> Result<(Bundle, Vec<OutsideFile>), Vec<Diagnostic>> {
    let metadata = loader.description()?.metadata.clone();
    let manifest = Manifest {
        version: BUNDLE_VERSION,
        name: metadata.name.unwrap_or_default(),
        author: metadata.author.unwrap_or_default(),
        license: metadata.license.unwrap_or_default(),
        description: metadata.description.unwrap_or_default(),
        snapshot,
    };

    let collected = collect(loader, Library::Copy)?;
    let bundle = Bundle {
        manifest,
        files: collected.archive.into(),
    };
    Ok((bundle, collected.brought_in))
}

/// The bytes of a `.glisten` file, with a thumbnail if there is a GPU to draw one.
pub(crate) fn pack(
    bundle: &Bundle,
    plan: Plan,
    gpu: Option<Gpu>,
) -> Result<Vec<u8>, Vec<Diagnostic>> {
    let preview = Preview {
        longer_side: THUMBNAIL_SIDE,
        start: None,
        target: None,
    };
    let thumbnail = match gpu {
        Some(gpu) => Some(png_bytes(&preview.draw(plan, gpu)?)?),
        None => None,
    };
    Ok(bundle.to_zip(thumbnail)?)
}
