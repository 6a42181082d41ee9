//! The versions of a project that compiled, each with a thumbnail.
//!
//! [`History`] is the handle of a thread that keeps them on a `Shelf`, one file for each. A [`Version`] has
//! the whole text of every file, so any one can be thinned out, and two windows can add to one
//! history. An [`Entry`] is what a list shows of it.
//!
//! Pictures and meshes are not kept: a version only names them.

mod changes;
mod shelf;
#[cfg(test)]
mod tests;
mod thinning;
mod version;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, SystemTime};

use super::Wake;
use crate::export::png_bytes;
use crate::files::{Diagnostic, FilePath, TextFile};
use crate::gpu::Texels;
pub(crate) use changes::{Change, LineChange};
pub(crate) use shelf::Entry;
use shelf::Shelf;
pub(crate) use version::Version;

/// The number is that of the format, so that no release thins out what it cannot read.
const FOLDER: &str = "history-1";
/// How long the end of a run waits for a version that is being written.
const STOP_PATIENCE: Duration = Duration::from_millis(if cfg!(test) { 60_000 } else { 100 });

pub(crate) struct History {
    /// The latest first. `None` until they were asked for, and have been read.
    pub entries: Option<Vec<Entry>>,
    /// Why the last version was not kept.
    pub fault: Option<Diagnostic>,
    is_listing: bool,
    folder: PathBuf,
    pipeline: FilePath,
    requests: Sender<Request>,
    news: Receiver<News>,
}

enum Request {
    Add {
        version: Version,
        time: SystemTime,
        picture: Option<Texels>,
    },
    List,
    CopyFrom(PathBuf),
    Stop(Sender<()>),
}

enum News {
    Added(Result<(), Diagnostic>),
    Listed(Vec<Entry>),
}

impl History {
    pub(super) fn start(project: &Path, pipeline: FilePath, wake: Wake) -> History {
        let folder = project.join(FOLDER);
        let (requests, inbox) = channel();
        let (outbox, news) = channel();
        let shelf = Shelf::new(folder.clone(), pipeline.clone());
        std::thread::spawn(move || serve(shelf, &inbox, &outbox, &wake));
        History {
            entries: None,
            fault: None,
            is_listing: false,
            folder,
            pipeline,
            requests,
            news,
        }
    }

    pub fn version_of(&self, files: &[Arc<TextFile>]) -> Version {
        Version::of(files, &self.pipeline)
    }

    /// Returns at once. A version that equals the latest is not added.
    pub fn add(&self, version: Version, picture: Option<Texels>) {
        let time = SystemTime::now();
        self.send(Request::Add {
            version,
            time,
            picture,
        });
    }

    /// Has `entries` follow the history. Reading them all is not worth it before someone looks.
    pub fn start_listing(&mut self) {
        if !self.is_listing {
            self.is_listing = true;
            self.send(Request::List);
        }
    }

    /// Takes in what the thread has done.
    pub fn receive(&mut self) {
        for news in self.news.try_iter() {
            match news {
                News::Added(outcome) => self.fault = outcome.err(),
                News::Listed(entries) => self.entries = Some(entries),
            }
        }
    }

    /// The files of the version that was added at this time.
    pub fn files_at(&self, time: SystemTime) -> Result<Vec<Arc<TextFile>>, Diagnostic> {
        let (version, _) = shelf::read(&self.folder, time).ok_or_else(|| {
            Diagnostic::new("this version is no longer in the history").help("choose one near it")
        })?;
        Ok(version.files(&self.pipeline))
    }

    pub(super) fn inherit(&self, earlier: &History) {
        self.send(Request::CopyFrom(earlier.folder.clone()));
    }

    fn send(&self, request: Request) {
        self.requests.send(request).ok();
    }
}

impl Drop for History {
    fn drop(&mut self) {
        let (reply, stopped) = channel();
        self.send(Request::Stop(reply));
        stopped.recv_timeout(STOP_PATIENCE).ok();
    }
}

fn serve(mut shelf: Shelf, inbox: &Receiver<Request>, outbox: &Sender<News>, wake: &Wake) {
    let mut is_listed = false;
    for request in inbox {
        match request {
            Request::Add {
                version,
                time,
                picture,
            } => {
                let thumbnail = picture.and_then(|picture| png_bytes(&picture).ok());
                let outcome = shelf.add(&version, time, thumbnail);
                outbox.send(News::Added(outcome)).ok();
            }
            Request::List => is_listed = true,
            Request::CopyFrom(folder) => shelf.copy_from(&folder),
            Request::Stop(reply) => {
                reply.send(()).ok();
                return;
            }
        }

        if is_listed {
            outbox.send(News::Listed(shelf.entries())).ok();
            wake();
        }
    }
}
