//! The work of screenshots, exports, bundles and web pages.
//!
//! Each takes what it needs from the state at once. Its `run` is slow, and goes on a thread of its own.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::state::{Notice, ParamValue, Progress, SavedScreenshot, State, TaskOutcome};
use crate::export::{Job, Output};
use crate::files::{FilePath, has_errors, write_atomically};
use crate::gpu::{BlitOptions, Capture, Gpu, Renderer};
use crate::plan::Plan;
use crate::project::{Loader, Snapshot};
use crate::share;
use crate::web::{Page, PageOptions};

pub(super) struct Screenshot {
    pub path: PathBuf,
    gpu: Gpu,
    capture: Capture,
    sources: Option<Sources>,
}

/// What brings the scene back when the screenshot is opened.
struct Sources {
    loader: Loader,
    snapshot: Snapshot,
}

impl Sources {
    fn into_zip(mut self) -> Option<Arc<[u8]>> {
        let (bundle, _) = share::bundle(&mut self.loader, Some(self.snapshot)).ok()?;
        let zip = bundle.to_zip(None).ok()?;
        Some(zip.into())
    }
}

impl Screenshot {
    pub fn of(state: &State) -> Screenshot {
        let gpu = state.playback.gpu().clone();
        let picture = state.playback.renderer.picture();
        let mut capture = Capture::new(&gpu, picture.shown_size());
        capture.start(&gpu, picture, BlitOptions::for_viewing(picture), false);

        // Files with errors are not what is on screen.
        let leaves_sources_out =
            has_errors(state.diagnostics()) || state.preferences.screenshots_without_sources;
        let sources = if leaves_sources_out {
            None
        } else {
            Some(Sources {
                loader: state.workspace().loader(),
                snapshot: state.playback.snapshot(),
            })
        };

        Screenshot {
            path: state.unused_path("png"),
            gpu,
            capture,
            sources,
        }
    }

    pub fn outside_files(&mut self) -> Vec<FilePath> {
        match &mut self.sources {
            Some(sources) => outside_files(&mut sources.loader),
            None => Vec::new(),
        }
    }

    pub fn leave_sources_out(&mut self) {
        self.sources = None;
    }

    pub fn run(mut self) -> TaskOutcome {
        let picture = self.capture.wait(&self.gpu)?;
        let preset = self.sources.and_then(Sources::into_zip);
        let has_sources = preset.is_some();
        let output = Output {
            preset,
            ..Output::png(&self.path)
        };
        output.save(&picture)?;

        let name = FilePath::disk(&self.path);
        if !has_sources {
            return Ok(Notice::new(format!("Saved {name}, without sources")));
        }
        let mut notice = Notice::new(format!(
            "Saved {name}. It includes the sources: opening it brings this scene back."
        ));
        notice.screenshot = Some(SavedScreenshot {
            path: self.path,
            picture,
        });
        Ok(notice)
    }
}

pub(super) fn save_without_sources(screenshot: &SavedScreenshot) -> TaskOutcome {
    Output::png(&screenshot.path).save(&screenshot.picture)?;
    Ok(Notice::new(
        "Sources are left out of this screenshot and later ones. The Share menu brings them back.",
    ))
}

pub(super) struct Export {
    job: Job,
    gpu: Gpu,
    plan: Arc<Plan>,
    values_ahead_of_plan: Vec<ParamValue>,
}

impl Export {
    pub fn of(state: &State, job: Job) -> Export {
        Export {
            job,
            gpu: state.playback.gpu().clone(),
            plan: state.playback.renderer.scene().plan.clone(),
            values_ahead_of_plan: state.project.values_ahead_of_plan(),
        }
    }

    pub fn label(&self) -> String {
        let file = FilePath::disk(&self.job.output.path);
        format!("Exporting {}", file.file_name())
    }

    pub fn run(self, progress: &Progress) -> TaskOutcome {
        // On a device of its own, so that the window's frames do not queue behind it.
        let mut renderer = Renderer::for_plan(self.gpu.sibling()?, self.plan)?;
        for value in &self.values_ahead_of_plan {
            renderer.set_param(&value.owner, &value.name, value.components);
        }

        self.job
            .run(&mut renderer, &progress.cancel, |done, total| {
                progress.report(done as f64 / total as f64);
            })?;

        let name = FilePath::disk(&self.job.output.path);
        Ok(Notice::new(format!("Exported {name}")))
    }
}

pub(super) struct Pack {
    path: PathBuf,
    gpu: Gpu,
    loader: Loader,
}

impl Pack {
    pub fn of(state: &State, path: PathBuf) -> Pack {
        Pack {
            path,
            gpu: state.playback.gpu().clone(),
            loader: state.workspace().loader(),
        }
    }

    pub fn outside_files(&mut self) -> Vec<FilePath> {
        outside_files(&mut self.loader)
    }

    pub fn run(mut self) -> TaskOutcome {
        let (plan, diagnostics) = self.loader.plan();
        let plan = plan.ok_or(diagnostics)?;
        let (bundle, brought_in) = share::bundle(&mut self.loader, None)?;
        let bytes = share::pack(&bundle, plan, Some(self.gpu))?;
        write_atomically(&self.path, &bytes)?;

        let mut text = format!("Packed {}", FilePath::disk(self.path));
        for (file, _) in &brought_in {
            text.push_str(&format!("\nBrought in {file}"));
        }
        Ok(Notice::new(text))
    }
}

pub(super) struct WebPage {
    path: PathBuf,
    gpu: Gpu,
    loader: Loader,
    start: Snapshot,
    with_sources: bool,
}

impl WebPage {
    pub fn of(state: &State, path: PathBuf, with_sources: bool) -> WebPage {
        WebPage {
            path,
            gpu: state.playback.gpu().clone(),
            loader: state.workspace().loader(),
            start: state.playback.snapshot(),
            with_sources,
        }
    }

    pub fn label(&self) -> String {
        format!("Making {}", FilePath::disk(&self.path).file_name())
    }

    /// They get into the page even with no sources, as its code and its pictures.
    pub fn outside_files(&mut self) -> Vec<FilePath> {
        outside_files(&mut self.loader)
    }

    pub fn run(mut self, progress: &Progress) -> TaskOutcome {
        let (plan, diagnostics) = self.loader.plan();
        let plan = plan.ok_or(diagnostics)?;
        let options = PageOptions {
            start: Some(self.start),
            target: None,
        };
        let mut page = Page::of(&mut self.loader, plan, Some(self.gpu.sibling()?), &options)?;
        progress.report(0.9);
        if self.with_sources {
            let (bundle, _) = share::bundle(&mut self.loader, options.start)?;
            page.bundle = Some(bundle.to_zip(None)?);
        }
        if progress.cancel.load(Ordering::Relaxed) {
            return Ok(Notice::new("No page was written"));
        }
        write_atomically(&self.path, page.to_html().as_bytes())?;

        let name = FilePath::disk(self.path);
        let mut text = format!("Wrote {name}. Open it in a browser, or put it on any https site.");
        for warning in &page.warnings {
            text.push_str(&format!("\n{}", warning.to_sentence()));
        }
        Ok(Notice::new(text))
    }
}

/// A lone shader has no folder of its own, so all that it includes is outside.
fn outside_files(loader: &mut Loader) -> Vec<FilePath> {
    if loader.project.implied.is_some() {
        share::lone_shader_includes(loader)
    } else {
        share::outside_files(loader)
    }
}
