//! Screenshots, exports and bundles, each on a thread of its own so that the picture keeps running.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::thread::JoinHandle;

use super::Waker;
use super::notice::Notice;
use super::studio::Studio;
use crate::export::{Job, Output};
use crate::files::{Diagnostic, FilePath, write_atomically};
use crate::gpu::{BlitOptions, Capture, Renderer, Texels};
use crate::project::Snapshot;
use crate::share;

#[derive(Default)]
pub(super) struct Progress {
    pub cancel: AtomicBool,
    pub thousandths: AtomicU32,
    finished: AtomicBool,
}

pub(super) struct Task {
    /// Set for work long enough to show a bar for.
    pub label: Option<String>,
    pub progress: Arc<Progress>,
    thread: Option<JoinHandle<Notice>>,
}

impl Task {
    fn start(
        label: Option<String>,
        wake: Waker,
        work: impl FnOnce(&Progress) -> Result<Notice, Vec<Diagnostic>> + Send + 'static,
    ) -> Task {
        let progress = Arc::<Progress>::default();
        let shared = progress.clone();
        let thread = std::thread::spawn(move || {
            let notice = work(&shared).unwrap_or_else(|faults| Notice::of_faults(&faults));
            shared.finished.store(true, Ordering::Release);
            wake();
            notice
        });
        Task {
            label,
            progress,
            thread: Some(thread),
        }
    }

    pub fn take_outcome(&mut self) -> Option<Notice> {
        self.thread
            .take_if(|thread| {
                thread.is_finished() || self.progress.finished.load(Ordering::Acquire)
            })?
            .join()
            .ok()
    }

    pub fn is_over(&self) -> bool {
        self.thread.is_none()
    }
}

/// Waits, so that an unfinished file is removed before the program ends.
impl Drop for Task {
    fn drop(&mut self) {
        self.progress.cancel.store(true, Ordering::Relaxed);
        self.thread.take().map(JoinHandle::join);
    }
}

/// A screenshot with sources inside, kept so that it can be written again without them.
#[derive(Clone)]
pub(super) struct Shot {
    path: PathBuf,
    picture: Arc<Texels>,
}

impl Studio {
    fn spawn(
        &mut self,
        label: Option<String>,
        work: impl FnOnce(&Progress) -> Result<Notice, Vec<Diagnostic>> + Send + 'static,
    ) {
        self.tasks.push(Task::start(label, self.wake.clone(), work));
    }

    pub fn snapshot(&self) -> Snapshot {
        self.input.snapshot(self.clock.time, self.renderer.size())
    }

    /// A name that no file has yet, in the project's folder or else the current one.
    pub fn unused_path(&self, extension: &str) -> PathBuf {
        let beside = Some(self.workspace.project.pipeline.clone())
            .filter(|path| path.on_disk().is_some())
            .unwrap_or_else(|| FilePath::disk("here"));
        beside
            .unused_sibling(&format!("glisten-{}", self.slug()), extension, |path| {
                self.claimed_paths.contains(path)
            })
            .as_path()
            .to_owned()
    }

    /// The project's name, as a file can have it.
    pub fn slug(&self) -> String {
        self.title()
            .to_lowercase()
            .split(|c: char| !c.is_alphanumeric())
            .filter(|word| !word.is_empty())
            .take(6)
            .collect::<Vec<_>>()
            .join("-")
    }

    pub fn screenshot(&mut self) {
        let (gpu, picture, path) = (
            self.renderer.gpu.clone(),
            self.renderer.picture(),
            self.unused_path("png"),
        );
        let mut capture = Capture::new(&gpu, picture.shown_size());
        capture.start(&gpu, picture, BlitOptions::for_viewing(picture), false);
        // Files with errors are not what is on screen.
        let has_errors = crate::files::has_errors(&self.diagnostics);
        let sources = (!self.settings.screenshots_without_sources && !has_errors)
            .then(|| (self.workspace.loader(), self.snapshot()));
        self.claimed_paths.push(FilePath::disk(&path));
        self.spawn(None, move |_| {
            let picture = Arc::new(capture.wait(&gpu)?);
            let bundled = sources.map(|(mut loader, snapshot)| {
                Ok::<_, Vec<Diagnostic>>(
                    share::bundle(&mut loader, Some(snapshot))?.0.to_zip(None)?,
                )
            });
            let preset: Option<Arc<[u8]>> = bundled.and_then(Result::ok).map(Into::into);
            Output {
                preset: preset.clone(),
                ..Output::png(&path)
            }
            .save(&picture)?;
            let name = FilePath::disk(&path);
            Ok(match preset {
                Some(_) => Notice {
                    shot: Some(Shot { path, picture }),
                    ..Notice::new(format!(
                        "Saved {name}. It includes the sources: opening it brings this scene back."
                    ))
                },
                None => Notice::new(format!("Saved {name}, without sources")),
            })
        });
    }

    pub fn leave_sources_out(&mut self, shot: Shot) {
        self.settings.screenshots_without_sources = true;
        self.settings.store();
        self.spawn(None, move |_| {
            Output::png(&shot.path).save(&shot.picture)?;
            Ok(Notice::new("Sources are left out of this screenshot and later ones. The Share menu brings them back."))
        });
    }

    pub fn export(&mut self, job: Job) {
        let (gpu, plan, wake) = (
            self.renderer.gpu.clone(),
            self.renderer.scene().plan.clone(),
            self.wake.clone(),
        );
        let name = FilePath::disk(&job.output.path);
        self.spawn(
            Some(format!("Exporting {}", name.file_name())),
            move |progress| {
                // On a device of its own, so that the window's frames do not queue behind it.
                let mut renderer = Renderer::for_plan(gpu.sibling()?, plan)?;
                job.run(&mut renderer, &progress.cancel, |done, total| {
                    progress
                        .thousandths
                        .store((1000 * done / total) as u32, Ordering::Relaxed);
                    wake();
                })?;
                Ok(Notice::new(format!("Exported {name}")))
            },
        );
    }

    pub fn pack(&mut self, path: &Path) {
        let (gpu, mut loader, path) = (
            self.renderer.gpu.clone(),
            self.workspace.loader(),
            path.to_owned(),
        );
        self.spawn(None, move |_| {
            let (plan, diagnostics) = loader.plan();
            let (plan, (bundle, brought_in)) =
                (plan.ok_or(diagnostics)?, share::bundle(&mut loader, None)?);
            write_atomically(&path, &share::pack(&bundle, plan, Some(gpu))?)?;
            let outsiders: String = brought_in
                .iter()
                .map(|(file, _)| format!("\nBrought in {file}"))
                .collect();
            Ok(Notice::new(format!(
                "Packed {}{outsiders}",
                FilePath::disk(path)
            )))
        });
    }
}
