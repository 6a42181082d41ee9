//! Makes bundles.

use super::collect::{Library, Outsider, collect};
use crate::export::png_bytes;
use crate::files::Diagnostic;
use crate::frame::{Input, Moment};
use crate::gpu::{BlitOptions, Capture, Gpu, Observer, Renderer};
use crate::plan::Plan;
use crate::preset::{self, Edit, lookup, names};
use crate::project::{BUNDLE_VERSION, Bundle, Loader, Manifest, Overrides, Snapshot};

const THUMBNAIL_SIDE: u32 = 384;
const THUMBNAIL_TIME: f64 = 2.0;
/// Enough for feedback to show something.
const THUMBNAIL_FRAMES: u32 = 8;

/// The project as a bundle, and the files that came from outside its folder.
pub(crate) fn bundle(
    loader: &mut Loader,
    snapshot: Option<Snapshot>,
) -> Result<(Bundle, Vec<Outsider>), Vec<Diagnostic>> {
    let metadata = loader.description()?.metadata.clone();
    let collected = collect(loader, Library::Copy)?;
    let manifest = Manifest {
        version: BUNDLE_VERSION,
        name: metadata.name.unwrap_or_default(),
        author: metadata.author.unwrap_or_default(),
        license: metadata.license.unwrap_or_default(),
        description: metadata.description.unwrap_or_default(),
        snapshot,
    };
    Ok((
        Bundle {
            manifest,
            files: collected.archive.into(),
        },
        collected.brought_in,
    ))
}

/// The bytes of a `.glisten` file, with a thumbnail if there is a GPU to draw one.
pub(crate) fn pack(
    bundle: &Bundle,
    plan: Plan,
    gpu: Option<Gpu>,
) -> Result<Vec<u8>, Vec<Diagnostic>> {
    Ok(bundle.to_zip(gpu.map(|gpu| thumbnail(plan, gpu)).transpose()?)?)
}

fn thumbnail(plan: Plan, gpu: Gpu) -> Result<Vec<u8>, Vec<Diagnostic>> {
    let [width, height] = plan.size();
    let size = [width, height].map(|side| (side * THUMBNAIL_SIDE / width.max(height)).max(1));
    let mut renderer = Renderer::for_plan(gpu, plan)?;
    renderer.resize(size, 1.0);
    for index in 0..THUMBNAIL_FRAMES {
        let moment = Moment {
            time: THUMBNAIL_TIME + f64::from(index) / 60.0,
            delta: 1.0 / 60.0,
            index,
        };
        renderer.draw(moment, &Input::default(), Observer::default());
    }
    let mut capture = Capture::new(&renderer.gpu, size);
    capture.start(
        &renderer.gpu,
        renderer.picture(),
        BlitOptions::for_viewing(renderer.picture()),
        true,
    );
    let picture = capture.wait(&renderer.gpu)?;
    renderer.finish()?;
    Ok(png_bytes(&picture)?)
}

/// Writes `--set` and `--look` into a draft of the pipeline file, so that a copy of it carries them.
pub(crate) fn write_overrides(
    loader: &mut Loader,
    overrides: &Overrides,
) -> Result<(), Vec<Diagnostic>> {
    let description = loader.description()?;
    let mut edits = Vec::new();
    let mut look = overrides.look.clone();
    if !overrides.settings.is_empty() {
        // A look is applied as `--set` is, so one look holds them exactly.
        let inherited = description
            .look
            .iter()
            .flat_map(|look| lookup(&description.looks, look))
            .flatten()
            .map(|(key, value)| (key, value));
        let is_replaced = |key: &str| {
            overrides
                .settings
                .iter()
                .any(|setting| setting.key.value == preset::split_key(key).1)
        };
        let asked = overrides
            .settings
            .iter()
            .map(|setting| (&setting.key, &setting.value));
        let name = (1..)
            .map(|number| format!("Render {number}"))
            .find(|name| !names(&description.looks).any(|known| known == name))
            .unwrap_or_default();
        let settings = inherited.filter(|(key, _)| !is_replaced(key)).chain(asked);
        edits.extend(settings.map(|(key, value)| Edit::SetInLook {
            look: name.clone(),
            key: key.value.clone(),
            value: value.value.clone(),
        }));
        look = Some(name);
    }
    edits.extend(look.map(|look| Edit::ChooseLook(Some(look))));
    let edited = edits
        .iter()
        .try_fold(loader.pipeline_source()?, |file, edit| edit.apply(&file))?;
    loader.files.set_draft(edited);
    Ok(())
}
