//! Starts the worker, talks to it, and stops it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;
use std::time::{Duration, Instant};

use super::Update;
use super::worker::{Links, Request, Worker};
use crate::files::TextFile;
use crate::frame::EndlessLoop;
use crate::gpu::Gpu;
use crate::preset::Size;
use crate::project::Loader;

/// How long a handle waits for its worker to stop. The tests' process cannot end as abruptly as the
/// program's, so there it waits for the driver.
const STOP_PATIENCE: Duration = Duration::from_millis(if cfg!(test) { 120_000 } else { 150 });

static WORKERS: AtomicUsize = AtomicUsize::new(0);

/// True while a worker lingers in the driver. The process must then end with no clean-up, or the
/// driver crashes as it is unloaded.
pub(crate) fn is_any_worker_running() -> bool {
    WORKERS.load(Ordering::Acquire) > 0
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Purpose {
    /// Edits must show at once and never freeze the picture.
    Window,
    /// Every scene is fully compiled, and nothing is built in advance.
    Export,
}

pub(crate) struct Live {
    requests: Sender<Request>,
    updates: Receiver<Update>,
    drafts_serial: u64,
    is_building: Arc<AtomicBool>,
    thread: JoinHandle<()>,
}

impl Live {
    /// `wake` is called on the worker after each update.
    pub fn start(
        gpu: Gpu,
        loader: Loader,
        purpose: Purpose,
        wake: impl Fn() + Send + 'static,
    ) -> Live {
        let (requests, inbox) = channel();
        let (outbox, updates) = channel();
        let is_building = Arc::new(AtomicBool::new(false));
        let links = Links {
            inbox,
            to_self: requests.clone(),
            outbox,
            wake: Box::new(wake),
            is_building: is_building.clone(),
        };
        WORKERS.fetch_add(1, Ordering::AcqRel);
        let thread = std::thread::spawn(move || {
            Worker::new(gpu, loader, purpose, links).run();
            WORKERS.fetch_sub(1, Ordering::AcqRel);
        });
        Live {
            requests,
            updates,
            drafts_serial: 0,
            is_building,
            thread,
        }
    }

    /// Builds with this unsaved text in place of the stored files.
    pub fn set_drafts(&mut self, drafts: Vec<Arc<TextFile>>) -> u64 {
        self.drafts_serial += 1;
        self.send(Request::Drafts {
            serial: self.drafts_serial,
            drafts,
        });
        self.drafts_serial
    }

    pub fn is_building(&self) -> bool {
        self.is_building.load(Ordering::Relaxed)
    }

    pub fn set_picture_size(&self, size: Size) {
        self.send(Request::PictureSize(size));
    }

    /// Treats that version of the pass as broken.
    pub fn report_endless_loop(&self, endless: EndlessLoop) {
        self.send(Request::EndlessLoop(Box::new(endless)));
    }

    /// Lets every version try again, as when time has been set back.
    pub fn forget_endless_loops(&self) {
        self.send(Request::ForgetEndlessLoops);
    }

    /// All updates so far as one, waiting up to `timeout` for the first.
    pub fn next(&self, timeout: Duration) -> Option<Update> {
        let first = self.updates.recv_timeout(timeout).ok()?;
        Some(self.updates.try_iter().fold(first, Update::followed_by))
    }

    /// Ends the worker, and drops the scenes that it has sent. No update comes after this.
    pub fn stop(&mut self) {
        self.send(Request::Stop);
        (_, self.updates) = channel();
    }

    fn send(&self, request: Request) {
        self.requests.send(request).ok();
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        self.send(Request::Stop);
        let deadline = Instant::now() + STOP_PATIENCE;
        while !self.thread.is_finished() && Instant::now() < deadline {
            std::thread::sleep(Duration::from_millis(1));
        }
    }
}
