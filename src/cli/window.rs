//! `glisten` with no command: the window, or a picture that is kept up to date in its place.

use std::path::Path;

use super::arguments::WindowArguments;
use super::{Outcome, render};
use crate::app::{Display, Launch};
use crate::export::{Job, Output};
use crate::files::Diagnostic;
use crate::live::{Reporter, say};
use crate::project::{Loader, Overrides, Project, shader_titles};

const PREVIEW_FILE: &str = "glisten-preview.png";
/// Lets passes that fade in, or feed on themselves, show something.
const PREVIEW_WARMUP: u32 = 3;

pub(super) fn window_or_preview(arguments: &WindowArguments) -> Outcome {
    match Display::connect() {
        Ok(display) => Ok(display.run(launch(arguments)?)?),
        Err(why) => preview(arguments, &why),
    }
}

fn launch(arguments: &WindowArguments) -> Result<Launch, Diagnostic> {
    let source = arguments.source.as_written();
    let mut options = arguments.source.open_options();

    // The user picks from a source's several shaders, with the first one running.
    let asks_which_shader = match &source {
        Some(source) if options.shader.is_none() => shader_titles(source)?.len() > 1,
        _ => false,
    };
    if asks_which_shader {
        options.shader = Some("1".into());
    }

    let project = Project::locate_with(source.as_deref(), &options)?;
    let reporter = Reporter::new(arguments.events.as_deref())?;
    Ok(Launch {
        project,
        source,
        asks_which_shader,
        media: options.media,
        size: arguments.size,
        panels: !arguments.no_ui,
        reporter,
    })
}

fn preview(arguments: &WindowArguments, why_no_display: &str) -> Outcome {
    let project = arguments.source.project()?;
    let reporter = Reporter::new(arguments.events.as_deref())?;
    say(&format!(
        "There is no display ({why_no_display}), so glisten opens no window."
    ));

    let output = Output::png(Path::new(PREVIEW_FILE));
    let mut job = Job::single_frame(output, project.snapshot());
    job.size = arguments.size.or(job.size);
    job.warmup = PREVIEW_WARMUP;

    let loader = Loader::new(project, Overrides::default());
    render::watch(loader, &job, reporter)
}
