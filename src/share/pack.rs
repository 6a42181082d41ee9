//! Makes bundles.

use super::collect::{Library, OutsideFile, collect};
use crate::export::png_bytes;
use crate::files::Diagnostic;
use crate::frame::{Input, Moment};
use crate::gpu::{BlitOptions, Capture, Gpu, Observer, Renderer};
use crate::plan::Plan;
use crate::project::{BUNDLE_VERSION, Bundle, Loader, Manifest, Snapshot};

const THUMBNAIL_SIDE: u32 = 384;
const THUMBNAIL_TIME: f64 = 2.0;
const THUMBNAIL_FPS: f64 = 60.0;
/// Enough for feedback to show something.
const THUMBNAIL_FRAMES: u32 = 8;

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
    let thumbnail = match gpu {
        Some(gpu) => Some(draw_thumbnail(plan, gpu)?),
        None => None,
    };
    Ok(bundle.to_zip(thumbnail)?)
}

/// The bytes of a PNG.
fn draw_thumbnail(plan: Plan, gpu: Gpu) -> Result<Vec<u8>, Vec<Diagnostic>> {
    let [width, height] = plan.size();
    let longer_side = width.max(height);
    let size = [width, height].map(|side| (side * THUMBNAIL_SIDE / longer_side).max(1));

    let mut renderer = Renderer::for_plan(gpu, plan)?;
    renderer.resize(size, 1.0);
    for index in 0..THUMBNAIL_FRAMES {
        let moment = Moment {
            time: THUMBNAIL_TIME + f64::from(index) / THUMBNAIL_FPS,
            delta: 1.0 / THUMBNAIL_FPS,
            index,
        };
        renderer.draw(moment, &Input::default(), Observer::default());
    }

    let options = BlitOptions::for_viewing(renderer.picture());
    let smooth = true;
    let mut capture = Capture::new(&renderer.gpu, size);
    capture.start(&renderer.gpu, renderer.picture(), options, smooth);
    let picture = capture.wait(&renderer.gpu)?;
    renderer.finish()?;
    Ok(png_bytes(&picture)?)
}
