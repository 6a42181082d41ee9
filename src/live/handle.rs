//! Starts the worker, talks to it, and stops it.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::thread::JoinHandle;
use std::time::Duration;

use super::Update;
use super::worker::{Links, Request, Worker};
use crate::files::TextFile;
use crate::frame::EndlessLoop;
use crate::gpu::Gpu;
use crate::preset::Size;
use crate::project::Loader;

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
    thread: Option<JoinHandle<()>>,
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
        let thread = std::thread::spawn(move || Worker::new(gpu, loader, purpose, links).run());
        Live {
            requests,
            updates,
            drafts_serial: 0,
            is_building,
            thread: Some(thread),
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

    fn send(&self, request: Request) {
        self.requests.send(request).ok();
    }
}

impl Drop for Live {
    fn drop(&mut self) {
        self.send(Request::Stop);
        // Drivers crash when a process exits while a thread is still compiling.
        if let Some(thread) = self.thread.take() {
            thread.join().ok();
        }
    }
}
