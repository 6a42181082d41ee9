//! `render`, once or on every save.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use super::arguments::{Destination, RenderArguments, wrong_usage};
use super::interrupt::{INTERRUPTED, catch_interrupts};
use super::share::list_brought_in;
use super::{FAILURE, Outcome, SUCCESS, load, report};
use crate::export::{Job, Output, OutputKind};
use crate::files::{Diagnostic, FilePath, Files, has_errors};
use crate::frame::Stepping;
use crate::gpu::{Compiling, Preparer, Renderer};
use crate::live::{Cause, Live, Purpose, Reporter, Update, say};
use crate::plan::Plan;
use crate::preset::read_script;
use crate::project::{Loader, Snapshot};
use crate::share;

/// How soon a watch notices Ctrl-C.
const INTERRUPT_POLL: Duration = Duration::from_millis(50);

pub(super) fn render(arguments: &RenderArguments) -> Outcome {
    match &arguments.output {
        Destination::Frames(output) => render_frames(arguments, output),
        Destination::Page(path) => super::page::render_page(arguments, path),
    }
}

fn render_frames(arguments: &RenderArguments, output: &Output) -> Outcome {
    let mut loader = arguments.scene.loader()?;
    let output = with_options(output, arguments);
    let mut job = job(arguments, output, loader.project.snapshot())?;
    if arguments.watch {
        let reporter = Reporter::new(arguments.events.as_deref())?;
        return watch(loader, &job, reporter);
    }

    let plan = load(&mut loader)?;
    if arguments.embed {
        share::write_overrides(&mut loader, &arguments.scene.overrides())?;
        let (bundle, brought_in) = share::bundle(&mut loader, Some(job.snapshot(&plan)))?;
        list_brought_in(&brought_in);
        job.output.preset = Some(bundle.to_zip(None)?.into());
    }

    catch_interrupts(FAILURE);
    let mut renderer = build(plan, &job)?;
    Ok(run_with_progress(&job, &mut renderer)?)
}

/// An option that is given wins over the snapshot.
fn job(
    arguments: &RenderArguments,
    output: Output,
    snapshot: Option<Snapshot>,
) -> Result<Job, Vec<Diagnostic>> {
    let mut job = Job::single_frame(output, snapshot);
    job.frames = frames(arguments);
    job.size = arguments.scene.size.or(job.size);
    job.start = arguments.time.unwrap_or(job.start);
    job.fps = arguments.fps.unwrap_or(job.fps);
    job.warmup = arguments.warmup;
    job.supersample = arguments.supersample;
    job.target = arguments.target.clone();

    if let Some(mouse) = arguments.mouse {
        job.input.put_pointer_at(mouse);
    }
    if let Some(path) = &arguments.pointer {
        let file = Files::default().text(&FilePath::disk(path), None)?;
        job.script = read_script(&file)?;
    }
    Ok(job)
}

fn with_options(output: &Output, arguments: &RenderArguments) -> Output {
    let output = Output {
        sixteen_bits: arguments.bits == "16",
        alpha: arguments.alpha,
        ..output.clone()
    };
    let is_single_png = output.is_png() && output.kind == OutputKind::Still;

    if output.sixteen_bits && !output.is_png() {
        wrong_usage("--bits 16 is for PNG; an EXR always holds 32-bit floats");
    }
    if output.alpha && !output.can_keep_alpha() {
        wrong_usage("--alpha is for PNG and EXR");
    }
    if arguments.embed && !is_single_png {
        wrong_usage("--embed is for a single PNG");
    }
    if arguments.no_sources {
        wrong_usage("--no-sources is for a web page; a picture holds them only with --embed");
    }
    output
}

/// The frames to keep.
fn frames(arguments: &RenderArguments) -> Range<u32> {
    let Some(range) = arguments.range.clone() else {
        return 0..arguments.frames.unwrap_or(1);
    };
    let Some(count) = arguments.frames else {
        return range;
    };
    if range.start >= count {
        wrong_usage("--range starts after the last of --frames");
    }
    range.start..range.end.min(count)
}

/// Names each pass that keeps the driver busy for long.
fn build(plan: Plan, job: &Job) -> Result<Renderer, Vec<Diagnostic>> {
    let gpu = super::open_gpu()?;
    if let Some(warning) = gpu.capabilities.warning(&plan) {
        report(&[warning]);
    }
    let mut preparer = Preparer::precompiling(gpu.clone(), Arc::new(|| {}));
    preparer.picture = Some(job.drawn_size(&plan));
    let mut reporter = Reporter::default();
    let scene = preparer.prepare_fully(Arc::new(plan), |plan, slow| {
        reporter.compiling(&Compiling::names(slow, plan));
    })?;
    Ok(Renderer::for_scene(gpu, scene))
}

fn run_with_progress(job: &Job, renderer: &mut Renderer) -> Result<(), Diagnostic> {
    let draws_several = job.frames.end > 1 || job.warmup > 0;
    let bar = if draws_several {
        ProgressBar::no_length()
    } else {
        ProgressBar::hidden()
    };
    if let Ok(style) = ProgressStyle::with_template("{wide_bar} frame {pos} of {len}, {eta} left") {
        bar.set_style(style);
    }

    let outcome = job.run(renderer, &INTERRUPTED, |done, total| {
        bar.set_length(total);
        bar.set_position(done);
    });
    bar.finish_and_clear();
    outcome
}

/// Keeps the output up to date until interrupted. A broken edit leaves the last good one in place.
pub(super) fn watch(loader: Loader, job: &Job, mut reporter: Reporter) -> Outcome {
    let gpu = super::open_gpu()?;
    say(&format!(
        "Watching {}; each save updates {}. Ctrl-C stops.",
        loader.project.main_file(),
        job.output.path.display()
    ));

    let live = Live::start(gpu.clone(), loader, Purpose::Export, || {});
    if let Some(size) = job.size {
        live.set_picture_size(size.map(|side| side * job.supersample));
    }
    let mut renderer = Renderer::new(gpu, [1, 1], Stepping::Exact);
    catch_interrupts(SUCCESS);
    while !INTERRUPTED.load(Ordering::Relaxed) {
        if let Some(update) = live.next(INTERRUPT_POLL) {
            draw_update(update, job, &mut renderer, &mut reporter);
        }
        if renderer.gpu.is_lost() {
            let fault = Diagnostic::new("the watch has ended, since the GPU was reset");
            return Err(fault.help("start it again").into());
        }
    }
    Ok(())
}

fn draw_update(update: Update, job: &Job, renderer: &mut Renderer, reporter: &mut Reporter) {
    reporter.compiling(&update.compiling);
    if update.cause == Cause::SlowBuild {
        return;
    }
    let mut diagnostics = update.diagnostics;
    let mut rebuilt = Vec::new();
    let is_up_to_date = match update.scene {
        None => !has_errors(&diagnostics),
        Some(scene) => {
            rebuilt = update.rebuilt;
            renderer.swap(scene);
            match run_with_progress(job, renderer) {
                Ok(()) => true,
                Err(fault) => {
                    diagnostics.push(fault);
                    false
                }
            }
        }
    };
    reporter.diagnostics(&diagnostics);

    // Whoever reads the events waits for `ready`, so the first update counts even if it failed.
    let is_first = !reporter.is_ready();
    if !is_up_to_date && !is_first {
        return;
    }
    if let Some(status) = reporter.shown(&rebuilt, update.noticed) {
        say(&status);
    }
}
