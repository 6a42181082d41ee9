//! `render`, once or on every save.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::Outcome;
use super::arguments::{RenderArguments, wrong_usage};
use super::inspect::load;
use crate::export::{Job, Output};
use crate::frame::Input;
use crate::gpu::{Gpu, Renderer};
use crate::live::{Live, Reporter, say};
use crate::preset::read_script;
use crate::project::Loader;
use crate::source::{Diagnostic, FilePath, Files, has_errors};

static INTERRUPTED: AtomicBool = AtomicBool::new(false);

/// The first Ctrl-C lets unfinished files be removed; the second ends the program at once.
fn catch_interrupts() {
    ctrlc::set_handler(|| {
        if INTERRUPTED.swap(true, Ordering::Relaxed) {
            std::process::exit(130);
        }
    })
    .ok();
}

pub(super) fn render(arguments: &RenderArguments) -> Outcome {
    let job = job(arguments)?;
    let mut loader = arguments.scene.loader()?;
    if arguments.watch {
        return watch(loader, &job, arguments.events.as_deref());
    }
    let plan = load(&mut loader)?;
    let mut renderer = Renderer::for_plan(Gpu::headless()?, plan)?;
    catch_interrupts();
    Ok(run_with_progress(&job, &mut renderer)?)
}

fn job(arguments: &RenderArguments) -> Result<Job, Vec<Diagnostic>> {
    let output = Output { sixteen_bits: arguments.bits == "16", alpha: arguments.alpha, ..arguments.output.clone() };
    if output.sixteen_bits && !output.is_png() {
        wrong_usage("--bits 16 is for PNG; an EXR always holds 32-bit floats");
    }
    if output.alpha && !output.can_keep_alpha() {
        wrong_usage("--alpha is for PNG and EXR");
    }
    let frames = match (arguments.range.clone(), arguments.frames) {
        (Some(range), Some(frames)) if range.start >= frames => {
            wrong_usage("--range starts after the last of --frames")
        }
        (Some(range), frames) => range.start..range.end.min(frames.unwrap_or(u32::MAX)),
        (None, frames) => 0..frames.unwrap_or(1),
    };
    let script =
        arguments.pointer.as_ref().map(|path| read_script(&Files::default().text(&FilePath::disk(path), None)?));
    let input = Input::default();
    Ok(Job {
        size: arguments.scene.size,
        start: arguments.time,
        fps: arguments.fps,
        warmup: arguments.warmup,
        supersample: arguments.supersample,
        target: arguments.target.clone(),
        input: Input { mouse: arguments.mouse.map_or(input.mouse, Into::into), ..input },
        script: script.transpose()?.unwrap_or_default(),
        frames,
        output,
    })
}

fn run_with_progress(job: &Job, renderer: &mut Renderer) -> Result<(), Diagnostic> {
    let bar = if job.frames.end > 1 || job.warmup > 0 { ProgressBar::no_length() } else { ProgressBar::hidden() };
    bar.set_style(
        ProgressStyle::with_template("{wide_bar} frame {pos} of {len}, {eta} left")
            .unwrap_or_else(|_| ProgressStyle::default_bar()),
    );
    let outcome = job.run(renderer, &INTERRUPTED, |done, total| {
        bar.set_length(total);
        bar.set_position(done);
    });
    bar.finish_and_clear();
    outcome
}

/// Keeps the output up to date until interrupted. A broken edit leaves the last good one in place.
pub(super) fn watch(loader: Loader, job: &Job, events: Option<&Path>) -> Outcome {
    let (gpu, mut reporter) = (Gpu::headless()?, Reporter::new(events)?);
    say(&format!(
        "Watching {}; each save updates {}. Ctrl-C stops.",
        loader.project.main_file(),
        job.output.path.display()
    ));
    let live = Live::start(gpu.clone(), loader, || {});
    let mut renderer = Renderer::new(gpu, [1, 1], false);
    catch_interrupts();
    while !INTERRUPTED.load(Ordering::Relaxed) {
        let Some(mut update) = live.next(Duration::from_millis(200)) else { continue };
        let mut rebuilt = (!has_errors(&update.diagnostics) || !reporter.is_ready()).then(Vec::new);
        if let Some(scene) = update.scene {
            rebuilt = Some(scene.rebuilt_since(renderer.scene()));
            renderer.swap(scene);
            if let Err(fault) = run_with_progress(job, &mut renderer) {
                update.diagnostics.push(fault);
                rebuilt.take_if(|_| reporter.is_ready());
            }
        }
        reporter.diagnostics(&update.diagnostics);
        rebuilt.and_then(|rebuilt| reporter.shown(&rebuilt, update.noticed)).inspect(|status| say(status));
    }
    Ok(())
}
