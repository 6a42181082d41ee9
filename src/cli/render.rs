//! `render`, once or on every save.

use std::path::Path;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::Outcome;
use super::arguments::{RenderArguments, WindowArguments, wrong_usage};
use super::inspect::load;
use crate::export::{Job, Output, OutputKind};
use crate::files::{Diagnostic, FilePath, Files, has_errors};
use crate::frame::Input;
use crate::gpu::{Gpu, Renderer};
use crate::live::{Live, Purpose, Reporter, say};
use crate::preset::read_script;
use crate::project::{Loader, OpenOptions, Project, Snapshot, shader_titles};
use crate::{app, share};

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

/// Opens the window. With no display, keeps a picture up to date in its place.
pub(super) fn window_or_preview(arguments: &WindowArguments) -> Outcome {
    const PREVIEW_FILE: &str = "glisten-preview.png";
    /// Lets passes that fade in, or feed on themselves, show something.
    const PREVIEW_WARMUP: u32 = 3;
    let (source, open_options) = (
        arguments.source.as_written(),
        arguments.source.open_options(),
    );
    let display = app::Display::connect();
    // In the window, the user picks from an account export's shaders, with the first one running.
    let asks = display.is_ok()
        && open_options.shader.is_none()
        && source
            .as_deref()
            .map_or(Ok(Vec::new()), shader_titles)?
            .len()
            > 1;
    let project = Project::locate_with(
        source.as_deref(),
        &OpenOptions {
            shader: open_options.shader.or(asks.then(|| "1".into())),
            media: open_options.media.clone(),
        },
    )?;
    let reporter = Reporter::new(arguments.events.as_deref())?;
    match display {
        Ok(display) => {
            return Ok(display.run(app::Launch {
                project,
                source,
                asks_which_shader: asks,
                media: open_options.media,
                size: arguments.size,
                panels: !arguments.no_ui,
                reporter,
            })?);
        }
        Err(why) => say(&format!(
            "There is no display ({why}), so glisten opens no window."
        )),
    }
    let job = Job::single_frame(Output::png(Path::new(PREVIEW_FILE)), project.snapshot());
    watch(
        Loader::new(project, Default::default()),
        &Job {
            size: arguments.size.or(job.size),
            warmup: PREVIEW_WARMUP,
            ..job
        },
        reporter,
    )
}

pub(super) fn render(arguments: &RenderArguments) -> Outcome {
    let mut loader = arguments.scene.loader()?;
    let mut job = job(arguments, loader.project.snapshot())?;
    if arguments.watch {
        return watch(loader, &job, Reporter::new(arguments.events.as_deref())?);
    }
    let plan = load(&mut loader)?;
    if arguments.embed {
        share::write_overrides(&mut loader, &arguments.scene.overrides())?;
        job.output.preset = Some(
            share::bundle(&mut loader, Some(job.snapshot(&plan)))?
                .0
                .to_zip(None)?
                .into(),
        );
    }
    let mut renderer = Renderer::for_plan(Gpu::headless()?, plan)?;
    catch_interrupts();
    Ok(run_with_progress(&job, &mut renderer)?)
}

fn job(arguments: &RenderArguments, snapshot: Option<Snapshot>) -> Result<Job, Vec<Diagnostic>> {
    let output = Output {
        sixteen_bits: arguments.bits == "16",
        alpha: arguments.alpha,
        ..arguments.output.clone()
    };
    if output.sixteen_bits && !output.is_png() {
        wrong_usage("--bits 16 is for PNG; an EXR always holds 32-bit floats");
    }
    if output.alpha && !output.can_keep_alpha() {
        wrong_usage("--alpha is for PNG and EXR");
    }
    if arguments.embed && !(output.is_png() && output.kind == OutputKind::Still) {
        wrong_usage("--embed is for a single PNG");
    }
    let frames = match (arguments.range.clone(), arguments.frames) {
        (Some(range), Some(frames)) if range.start >= frames => {
            wrong_usage("--range starts after the last of --frames")
        }
        (Some(range), frames) => range.start..range.end.min(frames.unwrap_or(u32::MAX)),
        (None, frames) => 0..frames.unwrap_or(1),
    };
    let script = arguments
        .pointer
        .as_ref()
        .map(|path| read_script(&Files::default().text(&FilePath::disk(path), None)?));
    let plain = Job::single_frame(output, snapshot);
    Ok(Job {
        size: arguments.scene.size.or(plain.size),
        start: arguments.time.unwrap_or(plain.start),
        fps: arguments.fps,
        warmup: arguments.warmup,
        supersample: arguments.supersample,
        target: arguments.target.clone(),
        input: arguments
            .mouse
            .map(Into::into)
            .map_or(plain.input, |mouse| Input {
                mouse,
                press: mouse,
                grip: Some(mouse),
                ..plain.input
            }),
        script: script.transpose()?.unwrap_or_default(),
        frames,
        ..plain
    })
}

fn run_with_progress(job: &Job, renderer: &mut Renderer) -> Result<(), Diagnostic> {
    let bar = if job.frames.end > 1 || job.warmup > 0 {
        ProgressBar::no_length()
    } else {
        ProgressBar::hidden()
    };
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
fn watch(loader: Loader, job: &Job, mut reporter: Reporter) -> Outcome {
    let gpu = Gpu::headless()?;
    say(&format!(
        "Watching {}; each save updates {}. Ctrl-C stops.",
        loader.project.main_file(),
        job.output.path.display()
    ));
    let live = Live::start(gpu.clone(), loader, Purpose::Export, || {});
    let mut renderer = Renderer::new(gpu, [1, 1], false);
    catch_interrupts();
    while !INTERRUPTED.load(Ordering::Relaxed) {
        let Some(mut update) = live.next(Duration::from_millis(200)) else {
            continue;
        };
        let mut rebuilt = (!has_errors(&update.diagnostics) || !reporter.is_ready()).then(Vec::new);
        if let Some(scene) = update.scene {
            rebuilt = Some(update.rebuilt);
            renderer.swap(scene);
            if let Err(fault) = run_with_progress(job, &mut renderer) {
                update.diagnostics.push(fault);
                rebuilt.take_if(|_| reporter.is_ready());
            }
        }
        reporter.diagnostics(&update.diagnostics);
        rebuilt
            .and_then(|rebuilt| reporter.shown(&rebuilt, update.noticed))
            .inspect(|status| say(status));
    }
    Ok(())
}
